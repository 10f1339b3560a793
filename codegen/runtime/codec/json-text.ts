// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** Any but these may need an escape: from the space up to the surrogates, less `"` and `\`. */
const MAY_NEED_ESCAPE = /[^ !#-[\]-\ud7ff]/;

export function needsOnlyQuotes(text: string): boolean {
  return !MAY_NEED_ESCAPE.test(text);
}

/** `JSON.stringify` of a scalar. Calling that costs more than the test, for the short texts of a binding. */
export function scalarText(value: unknown): string {
  return typeof value === "string" && needsOnlyQuotes(value) ? `"${value}"` : JSON.stringify(value);
}
