// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { type DCRCredentials, redactDCRCredentials } from "../generated/index.js";
import { REDACTED } from "./echoes.js";

/** When the secret expires, in milliseconds since 1970. Never is `Infinity`. */
export function expiryOf({ clientSecretExpiresAt }: DCRCredentials): number {
  return clientSecretExpiresAt?.getTime() ?? Number.POSITIVE_INFINITY;
}

export function hasExpired(record: DCRCredentials): boolean {
  return expiryOf(record) <= Date.now();
}

/** Whether a secret that lives this long would be due for renewal as soon as it was issued, or nearly. */
export function isShortLived(lifeMs: number, renewBeforeMs: number): boolean {
  return renewBeforeMs > 0.9 * lifeMs;
}

/** Whether it is time to renew. A short-lived secret is left alone for half of its life. */
export function isDue(record: DCRCredentials, renewBeforeMs: number): boolean {
  const lifeMs = expiryOf(record) - record.createdAt.getTime();
  const windowMs = isShortLived(lifeMs, renewBeforeMs) ? lifeMs / 2 : renewBeforeMs;
  return expiryOf(record) - Date.now() <= windowMs;
}

export function secretsOfRecord(record: DCRCredentials): unknown[] {
  return hiddenValues(record, redactDCRCredentials(record));
}

function hiddenValues(value: unknown, view: unknown): unknown[] {
  if (typeof value !== "object" || value === null) return view === REDACTED ? [value] : [];
  return Object.entries(value).flatMap(([name, member]) =>
    hiddenValues(member, view === REDACTED ? view : Object(view)[name]),
  );
}
