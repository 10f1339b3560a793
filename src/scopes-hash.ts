// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { createHash } from "node:crypto";

/**
 * The `scopesHash` of a key: SHA-256, in lower-case hex, of the distinct scopes sorted by their
 * UTF-8 bytes and joined with newlines. Bytes, not UTF-16 units, so other languages can agree.
 */
export function scopesHash(scopes: readonly string[]): string {
  // A string would be hashed letter by letter without complaint.
  if (!Array.isArray(scopes)) throw new TypeError("scopes must be an array of strings");
  const sorted = [...new Set(scopes)].sort((a, b) =>
    Buffer.compare(Buffer.from(a), Buffer.from(b)),
  );
  return createHash("sha256").update(sorted.join("\n")).digest("hex");
}
