// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { isDeepStrictEqual } from "node:util";
import { type DCRCredentials, secretsOfDCRCredentials } from "../generated/index.js";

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

/** Whether both are one client with one expiry. Either may have had its secrets rotated since. */
export function isSameTerm(a: DCRCredentials, b: DCRCredentials): boolean {
  return a.clientId === b.clientId && expiryOf(a) === expiryOf(b);
}

/** Not a comparison of whole records: a store may give back another shape than it was given. */
export function isSameIssue(a: DCRCredentials, b: DCRCredentials): boolean {
  return (
    isSameTerm(a, b) &&
    isDeepStrictEqual(secretsOfDCRCredentials(a).sort(), secretsOfDCRCredentials(b).sort())
  );
}
