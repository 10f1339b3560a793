// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { isDate, isObject, type Members, setMember } from "../core/objects.js";
import { formatTimestamp, parseTimestamp } from "../core/timestamps.js";

/** Converts what stands at a date's place. `mayBeText` says that plain text is allowed there too. */
export type ConvertDate = (value: unknown, mayBeText?: boolean) => unknown;

/** Something in a value that would not come back from JSON as it went in. */
export interface Stray {
  path: string[];
  message: string;
}

interface Tagged {
  readonly [Symbol.toStringTag]?: unknown;
}

const NOT_A_DATE = /* @__PURE__ */ Symbol("not a date");

/** A private copy to convert and check, with own members only and without `undefined` ones. */
export function snapshot(value: unknown): unknown {
  if (Array.isArray(value)) return Array.from(value, snapshot);
  return isObject(value) ? presentMembers(value, snapshot) : value;
}

export function presentMembers(
  value: Members,
  convert = (member: unknown): unknown => member,
): Members {
  const copy: Members = {};
  for (const name of Object.keys(value)) {
    const member = value[name];
    if (member !== undefined) setMember(copy, name, convert(member));
  }
  return copy;
}

/**
 * A plain object or Date with the same contents, or a plain array of such copies. Anything else comes
 * back as it is.
 */
export function shallowCopy(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (isPlain(value)) return { ...value };
  if (Array.isArray(value)) return copyOfList(value);
  if (isDate(value)) return new Date(value.getTime());
  return isObject(value) ? { ...value } : value;
}

/** Asking for the prototype takes longer than the copy. */
export function isPlain(value: object): boolean {
  return value.constructor === Object && (value as Tagged)[Symbol.toStringTag] === undefined;
}

/** Not `map` or `slice`, which run code of the array's class and leave holes. */
function copyOfList(list: readonly unknown[]): unknown[] {
  // A spread is one copy of memory, but it would follow an iterator of the list's own.
  const copy =
    list[Symbol.iterator] === Array.prototype.values
      ? [...list]
      : Array.from({ length: list.length }, (_, index) => list[index]);
  for (let index = 0; index < copy.length; index++) {
    const item = copy[index];
    // The usual item is copied here, since the engine cannot inline a recursion.
    if (typeof item === "object" && item !== null)
      copy[index] = isPlain(item) ? { ...item } : shallowCopy(item);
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
    found.push({ path: [...path], message: describeStray(value) });
  }
  return found;
}

function describeStray(value: unknown): string {
  if (value === NOT_A_DATE) return "must be a valid Date";
  if (!isDate(value)) return "must be JSON data";
  return 'must be JSON data, and may only be a Date where the schema says "tsType": "Date"';
}

export function isJsonScalar(value: unknown): boolean {
  const type = typeof value;
  return value === null || type === "string" || type === "boolean" || Number.isFinite(value);
}
