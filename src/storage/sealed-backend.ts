// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { RecordKind, StoreBackend, StoreOptions } from "../generated/index.js";
import { type Encryption, Envelope } from "./envelope.js";
import { guarded } from "./guarded.js";
import { takeLease } from "./leases.js";
import { RecordFormat } from "./record-format.js";
import { StorageError } from "./storage-error.js";
import type { TextBackend } from "./text-backend.js";
import { walk } from "./walk.js";

/** How often `reseal` tries a record that others keep writing with an old key. */
const MAX_RESEAL_ATTEMPTS = 20;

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
          const record = await read(format.nameOf(key), options ?? {});
          if (record === undefined) throw kind.notFound();
          return record;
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

/** The text is sealed anew as it is, so that members which only a newer schema knows are kept. */
async function resealEntry(
  backend: TextBackend,
  envelope: Envelope,
  name: string,
  { signal }: StoreOptions,
): Promise<{ stored: string | null; isResealed: boolean }> {
  for (let attempt = 0; attempt < MAX_RESEAL_ATTEMPTS; attempt++) {
    const stored = await backend.get(name, { signal });
    if (stored === null || envelope.isCurrent(stored)) return { stored, isResealed: false };

    const value = envelope.wrap(name, envelope.unwrap(name, stored));
    // The new value too, for a backend that repeats a write whose answer was lost.
    const onlyIf = { name, values: [stored, value] };
    if (await backend.set({ name, value, expiry: "kept" }, { onlyIf, signal }))
      return { stored, isResealed: true };
  }
  throw new StorageError(
    "UNAVAILABLE",
    `The value at ${name} keeps being written with an old key; put the new key first everywhere`,
  );
}
