// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import {
  createDCRCredentialStore,
  type DCRCredentialStore,
  type DCRCredentials,
  type DCRKey,
  type ListOptions,
  type ManagedStore,
  type StoreOptions,
} from "../generated/index.js";
import type { Lease } from "../registration-lock.js";
import { type RedisStorageOptions, redisBackend } from "./redis-backend.js";

/** `createDCRCredentialStore(redisBackend(options))` as a class. */
export class RedisStorage implements DCRCredentialStore, ManagedStore<DCRKey, DCRCredentials> {
  readonly #store: ReturnType<typeof createDCRCredentialStore>;

  constructor(options: RedisStorageOptions) {
    this.#store = createDCRCredentialStore(redisBackend(options));
  }

  getDCRCredentials(key: DCRKey, options?: StoreOptions): Promise<DCRCredentials> {
    return this.#store.getDCRCredentials(key, options);
  }

  storeDCRCredentials(value: DCRCredentials, options?: StoreOptions): Promise<void> {
    return this.#store.storeDCRCredentials(value, options);
  }

  delete(key: DCRKey, options?: StoreOptions): Promise<boolean> {
    return this.#store.delete(key, options);
  }

  list(options?: ListOptions): AsyncIterableIterator<DCRCredentials> {
    return this.#store.list(options);
  }

  reseal(options?: ListOptions): Promise<number> {
    return this.#store.reseal(options);
  }

  tryLock(key: DCRKey, leaseMs: number, options?: StoreOptions): Promise<Lease | undefined> {
    return this.#store.tryLock(key, leaseMs, options);
  }
}
