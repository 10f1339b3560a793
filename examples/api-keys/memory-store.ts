// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import {
  type ApiKey,
  type ApiKeyStore,
  assertApiKey,
  cloneApiKey,
  NotFoundError,
  type StoreOptions,
} from "./generated/index.js";

/** A store written by hand. It names no field but the key, so the schema can grow without it. */
export class MemoryApiKeyStore implements ApiKeyStore {
  readonly #records = new Map<string, ApiKey>();

  async getApiKey(id: string, options?: StoreOptions): Promise<ApiKey> {
    options?.signal?.throwIfAborted();
    const record = this.#records.get(id);
    if (record === undefined) throw new NotFoundError();
    return cloneApiKey(record);
  }

  async storeApiKey(value: ApiKey, options?: StoreOptions): Promise<void> {
    options?.signal?.throwIfAborted();
    assertApiKey(value);
    this.#records.set(value.id, cloneApiKey(value));
  }
}
