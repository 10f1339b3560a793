// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { maskUri, REDACTED } from "./mask-uri.js";
import { isDate } from "./objects.js";
import { formatTimestamp } from "./timestamps.js";

/** Plain JSON that is safe to log. */
export type Redacted = null | boolean | number | string | Redacted[] | RedactedMembers;
export type RedactedMembers = { [name: string]: Redacted };

export function showText(value: unknown): string {
  return typeof value === "string" ? value : REDACTED;
}

export function showUri(value: unknown): string {
  return typeof value === "string" ? maskUri(value) : REDACTED;
}

export function showNumber(value: unknown): Redacted {
  return typeof value === "number" && Number.isFinite(value) ? value : REDACTED;
}

export function showBoolean(value: unknown): Redacted {
  return typeof value === "boolean" ? value : REDACTED;
}

export function showDate(value: unknown): string {
  return (isDate(value) ? formatTimestamp(value) : undefined) ?? REDACTED;
}

/** Unlike `map`, this visits holes and returns a plain array whatever the class of `list`. */
export function showItems(
  list: unknown,
  showItem: (item: unknown, index: number) => Redacted,
): Redacted {
  if (!Array.isArray(list)) return REDACTED;
  const shown: Redacted[] = [];
  for (let index = 0; index < list.length; index++) shown.push(showItem(list[index], index));
  return shown;
}
