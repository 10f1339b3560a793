// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** A JSON object whose members are not known yet. */
export type Members = Record<string, unknown>;

export function isObject(value: unknown): value is Members {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function parseObject(text: string): Members | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** A deep copy, if `value` is an object that JSON can hold. */
export function copyObject(value: unknown): Members | undefined {
  try {
    return parseObject(JSON.stringify(value));
  } catch {
    return undefined;
  }
}

/** Servers write an absent member as `null` or `""` too. */
export function withoutBlanks(members: Members): Members {
  return Object.fromEntries(
    Object.entries(members).filter(([, value]) => value !== null && value !== ""),
  );
}

/** The items of a list, which servers write as an array or as words with spaces between. */
export function wordsOf(value: unknown): string[] | undefined {
  const items = typeof value === "string" ? [value] : value;
  if (!Array.isArray(items)) return undefined;
  return items.flatMap((item) => (typeof item === "string" ? (item.match(/\S+/g) ?? []) : []));
}
