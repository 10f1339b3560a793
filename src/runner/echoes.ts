// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { unescape as decodeLeniently } from "node:querystring";
import { createLogGuard } from "../generated/guard.js";
import type { Members } from "./json.js";

export const REDACTED = "[REDACTED]";
const MAX_QUOTED_LENGTH = 300;

/** Masks text from a server if it repeats a secret, which the schema's marks cannot foresee. */
export function withoutEchoes(text: string, secrets: readonly unknown[]): string {
  const readings = [text, decodeLeniently(text)];
  const isEchoed = (secret: string): boolean =>
    readings.some((reading) => reading.includes(secret));
  return textsIn(secrets).some(isEchoed) ? REDACTED : text;
}

/** A server's words for a message: without secrets, on one line, cut short and in quotes. */
export function quoted(text: string, secrets: readonly unknown[]): string {
  const guard = createLogGuard();
  guard.remember(textsIn(secrets));
  // Masked before the cut, which could leave a part of a secret. The guard passes over short ones.
  const masked = withoutEchoes(guard.scrubText(text), secrets);
  const line = masked.replace(/[\s\p{C}]+/gu, " ").trim();
  return JSON.stringify(
    line.length > MAX_QUOTED_LENGTH ? `${line.slice(0, MAX_QUOTED_LENGTH)}…` : line,
  );
}

/** The same for a URL, without the parts that can hold a credential of its own. */
export function quotedUrl(url: string, secrets: readonly unknown[]): string {
  const masked = url.includes("@") ? REDACTED : withoutEchoes(url, secrets);
  return quoted(masked.replace(/(?<=[?#]).+/s, REDACTED), []);
}

/** The secrets that client metadata can hold, in a request or a response (RFC 7591 and 7592). */
export function secretsIn(metadata: Members | undefined): unknown[] {
  const { client_secret, registration_access_token, software_statement } = metadata ?? {};
  return [client_secret, registration_access_token, software_statement];
}

function textsIn(values: readonly unknown[]): string[] {
  return values.filter((value): value is string => typeof value === "string" && value !== "");
}
