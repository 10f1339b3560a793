// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { RecordKind, StoreBackend, StoreOptions } from "../generated/index.js";
import { type Encryption, Envelope } from "./envelope.js";
import { guarded } from "./guarded.js";
import { takeLease } from "./leases.js";
import { RecordFormat } from "./record-format.js";
import { resealEntry } from "./reseal.js";
import type { TextBackend } from "./text-backend.js";
import { walk } from "./walk.js";

export interface SealingOptions {
  encryption: Encryption;
  /** Put before every name. By default none. */
  keyPrefix?: string | undefined;
}

/** Adds sealing, locks, `list`, `reseal` and safe errors to a table of texts. */
export function sealedBackend(
  textBackend: TextBackend,
  { encryption, keyPrefix = "" }: SealingOptions,
): StoreBackend {
  // Held in closures, so that printing a backend or a store shows neither keys nor a password.
  const backend = guarded(textBackend);
  const envelope = new Envelope(encryption);

  return {
    open<Key, Value>(kind: RecordKind<Key, Value>) {
      const format = new RecordFormat(kind, envelope, keyPrefix);

      async function read(name: string, { signal }: StoreOptions): Promise<Value | undefined> {
        const stored = await backend.get(name, { signal });
        return stored === null ? undefined : format.toRecord(name, stored);
      }

      async function* recordNames({ signal }: StoreOptions): AsyncIterable<string[]> {
        for await (const page of backend.names(format.prefix, { signal })) {
          yield page.filter((name) => format.isRecordName(name));
        }
      }

      return {
        async get(key: Key, options) {
          const name = format.nameOf(key);
          const stored = await backend.get(name, { signal: options?.signal });
          if (stored === null) throw kind.notFound();
          return format.toRecord(name, stored);
        },
        async store(value: Value, options) {
          options?.signal?.throwIfAborted();
          await backend.set(format.toEntry(value), { signal: options?.signal });
        },
        delete: async (key: Key, options) =>
          backend.delete(format.nameOf(key), { signal: options?.signal }),
        list: (options = {}) => walk(recordNames(options), (name) => read(name, options), options),
        async reseal(options = {}) {
          let count = 0;
          const visit = async (name: string): Promise<Value | undefined> => {
            const { stored, isResealed } = await resealEntry(backend, envelope, name, options);
            count += Number(isResealed);
            // Judged last, so that even an invalid record outlives the old key.
            return stored === null ? undefined : format.toRecord(name, stored);
          };
          for await (const _ of walk(recordNames(options), visit, options));
          return count;
        },
        tryLock: async (key: Key, leaseMs, options) =>
          takeLease(
            backend,
            format.nameOf(key),
            leaseMs,
            (value: Value) => format.toEntry(value),
            options?.signal,
          ),
      };
    },
  };
}
