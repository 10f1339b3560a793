// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import {
  assertDCRCredentials,
  cloneDCRCredentials,
  type DCRCredentialStore,
  type DCRCredentials,
  type DCRKey,
  NotFoundError,
  type StoreOptions,
} from "../generated/index.js";
import { dcrCredentialsKeyParts } from "../generated/keys.js";
import { PartsIndex } from "./parts-index.js";

/**
 * Keeps credentials in this process, for a single replica. It has no timer and no clean-up: an
 * expired record is returned as stored, and the caller checks the expiry.
 */
export class MemoryStorage implements DCRCredentialStore {
  // A private field, so that printing the store shows no record.
  readonly #records = new PartsIndex<DCRCredentials>(({ key }) => dcrCredentialsKeyParts(key));

  async getDCRCredentials(key: DCRKey, options?: StoreOptions): Promise<DCRCredentials> {
    options?.signal?.throwIfAborted();
    const record = this.#records.get(dcrCredentialsKeyParts(key));
    if (record === undefined) throw new NotFoundError();
    return cloneDCRCredentials(record);
  }

  async storeDCRCredentials(value: DCRCredentials, options?: StoreOptions): Promise<void> {
    options?.signal?.throwIfAborted();
    assertDCRCredentials(value);
    this.#records.set(cloneDCRCredentials(value));
  }
}
