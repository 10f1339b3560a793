// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Answer } from "./http.js";

/** `name=token` or `name="quoted text"` (RFC 9110, section 11.2). Servers leave URLs unquoted too. */
const PARAMETER = /(?<![^\s,])([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*))/g;

/** The first parameter with this name in an answer's `WWW-Authenticate`. */
export function challengeParameter({ headers }: Answer, wanted: string): string | undefined {
  const challenge = headers.get("www-authenticate") ?? "";
  for (const [, name, text, token] of challenge.matchAll(PARAMETER)) {
    if (name?.toLowerCase() === wanted) return text?.replace(/\\(.)/g, "$1") ?? token;
  }
  return undefined;
}
