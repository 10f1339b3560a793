// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { DCRCredentials, DCRKey } from "./generated/index.js";
import type { StoreOptions } from "./generated/store.js";

/** Lets one process at a time register for a key. The resolver uses it when its store has it. */
export interface RegistrationLock {
  /** Takes the key's lock for `leaseMs`, or returns `undefined` if another holder has it. */
  tryLock(key: DCRKey, leaseMs: number, options?: StoreOptions): Promise<Lease | undefined>;
}

/** A lock that is held for now. It runs out by itself, so that a dead holder blocks nobody for long. */
export interface Lease {
  /** Starts the lease anew, unless it has already run out. */
  renew(): Promise<void>;
  /** Stores the record only if the lease still holds, in one atomic step, and says whether it did. */
  store(value: DCRCredentials): Promise<boolean>;
  /** Frees the lock, unless it has passed to another holder. */
  release(): Promise<void>;
}
