// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { randomUUID } from "node:crypto";
import { checkDuration } from "../durations.js";
import type { StoreLease } from "../generated/index.js";
import { StorageError } from "./storage-error.js";
import type { Entry, TextBackend } from "./text-backend.js";

/** Takes the lock of the record called `name`. The lock is an entry that holds a random token. */
export async function takeLease<Value>(
  backend: TextBackend,
  name: string,
  leaseMs: number,
  toEntry: (value: Value) => Entry,
  signal: AbortSignal | undefined,
): Promise<StoreLease<Value> | undefined> {
  const token = randomUUID();
  const expiry = { afterMs: checkDuration("leaseMs", leaseMs) };
  const lock = { name: `${name}:lock`, value: token, expiry };
  const onlyIf = { name: lock.name, values: [token] };
  const lease: StoreLease<Value> = {
    renew: async () => void (await backend.set(lock, { onlyIf, isLock: true })),
    release: async () => void (await backend.delete(lock.name, { onlyIf, isLock: true })),
    async store(value) {
      const entry = toEntry(value);
      if (entry.name !== name) throw new TypeError("The record has another key than the lock");
      return backend.set(entry, { onlyIf });
    },
  };

  signal?.throwIfAborted();
  try {
    // Our own token counts as free, for a backend that repeats a write whose answer was lost. And
    // one that cannot write on a condition fails here, before the holder has done any work.
    const isFree = { name: lock.name, values: [null, token] };
    return (await backend.set(lock, { onlyIf: isFree, isLock: true, signal })) ? lease : undefined;
  } catch (error) {
    // The lock may have been taken all the same, and would block everyone for a whole lease.
    if (!(error instanceof StorageError) || error.code === "TIMEOUT")
      lease.release().catch(() => {});
    throw error;
  }
}
