// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { REDACTED } from "../generated/runtime/mask-uri.js";

/** Masks text from a server if it repeats a secret, which the schema's marks cannot foresee. */
export function withoutEchoes(text: string, secrets: readonly unknown[]): string {
  const spellings = secrets
    .filter((secret): secret is string => typeof secret === "string" && secret !== "")
    .flatMap((secret) => [secret, new URLSearchParams({ "": secret }).toString().slice(1)]);
  return spellings.some((spelling) => text.includes(spelling)) ? REDACTED : text;
}
