// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { unescape as decodeLeniently } from "node:querystring";
import { REDACTED } from "../generated/runtime/mask-uri.js";
import type { Members } from "../generated/runtime/objects.js";

/** Masks text from a server if it repeats a secret, which the schema's marks cannot foresee. */
export function withoutEchoes(text: string, secrets: readonly unknown[]): string {
  const readings = [text, decodeLeniently(text)];
  const isEchoed = (secret: unknown): boolean =>
    typeof secret === "string" &&
    secret !== "" &&
    readings.some((reading) => reading.includes(secret));
  return secrets.some(isEchoed) ? REDACTED : text;
}

/** The secrets of a registration response (RFC 7591 and 7592). */
export function secretsIn(body: Members | undefined): unknown[] {
  return [body?.client_secret, body?.registration_access_token];
}
