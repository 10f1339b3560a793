// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { isDate, isObject, type Members, setMember } from "./objects.js";
import { formatTimestamp, parseTimestamp } from "./timestamps.js";

/** Converts what stands at a date's place. `mayBeText` says that plain text is allowed there too. */
export type ConvertDate = (value: unknown, mayBeText?: boolean) => unknown;

/** Something in a value that would not come back from JSON as it went in. */
export interface Stray {
  path: string[];
  message: string;
}

const NOT_A_DATE = Symbol("not a date");

/** A private copy to convert and check, with own members only and without `undefined` ones. */
export function snapshot(value: unknown): unknown {
  if (Array.isArray(value)) return Array.from(value, snapshot);
  if (!isObject(value)) return value;

  const copy: Members = {};
  for (const name of Object.keys(value)) {
    const member = value[name];
    if (member !== undefined) setMember(copy, name, snapshot(member));
  }
  return copy;
}

export function dateToText(value: unknown, mayBeText = false): unknown {
  if (isDate(value)) return formatTimestamp(value) ?? NOT_A_DATE;
  const standsInForDate = !mayBeText && typeof value === "string" && parseTimestamp(value);
  return standsInForDate ? NOT_A_DATE : value;
}

export function textToDate(value: unknown): unknown {
  return (typeof value === "string" ? parseTimestamp(value) : undefined) ?? value;
}

export function findStrays(value: unknown, path: string[] = [], found: Stray[] = []): Stray[] {
  if (Array.isArray(value) || isObject(value)) {
    for (const [name, member] of Object.entries(value)) {
      path.push(name);
      findStrays(member, path, found);
      path.pop();
    }
  } else if (!isJsonScalar(value)) {
    const message = value === NOT_A_DATE ? "must be a valid Date" : "must be JSON data";
    found.push({ path: [...path], message });
  }
  return found;
}

function isJsonScalar(value: unknown): boolean {
  const type = typeof value;
  return value === null || type === "string" || type === "boolean" || Number.isFinite(value);
}
