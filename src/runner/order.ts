// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { DCRCredentialStore, DCRKey } from "../generated/index.js";
import type { RegistrationLock } from "../registration-lock.js";
import type { HttpSettings } from "./http.js";
import type { Log } from "./log.js";
import type { Pauses } from "./pauses.js";
import type { ResolveRequest } from "./request.js";

export interface Settings extends HttpSettings {
  readonly store: DCRCredentialStore & Partial<RegistrationLock>;
  readonly leaseMs: number;
  readonly lockWaitMs: number;
  /** 0 is never. */
  readonly renewBeforeMs: number;
  readonly pauses: Pauses;
}

/** What one call asks for. */
export interface Order {
  readonly settings: Settings;
  readonly request: ResolveRequest;
  readonly key: DCRKey;
  /** The key as text. */
  readonly id: string;
  readonly log: Log;
}
