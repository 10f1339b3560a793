// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { DCRCredentials, DCRKey, ManagedStore, StoreLease } from "./generated/index.js";

/** Lets one process at a time register for a key. The resolver uses it when its store has it. */
export interface RegistrationLock extends Pick<ManagedStore<DCRKey, DCRCredentials>, "tryLock"> {}

export interface Lease extends StoreLease<DCRCredentials> {}
