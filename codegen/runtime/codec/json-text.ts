// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** For a longer text, a call of `JSON.stringify` costs less than looking at each character. */
const LONGEST_TO_SEARCH = 64;
const SPACE = 0x20;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const FIRST_SURROGATE = 0xd800;

/** Whether `text` is short, and surely needs nothing but its quotes to be JSON. */
export function needsOnlyQuotes(text: string): boolean {
  if (text.length > LONGEST_TO_SEARCH) return false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < SPACE || code === QUOTE || code === BACKSLASH || code >= FIRST_SURROGATE)
      return false;
  }
  return true;
}

/** `JSON.stringify` of a scalar, but faster for the short texts of a key or a binding. */
export function scalarText(value: unknown): string {
  return typeof value === "string" && needsOnlyQuotes(value) ? `"${value}"` : JSON.stringify(value);
}
