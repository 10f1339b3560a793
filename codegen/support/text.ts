// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** The words of a list that is written as running text. */
export function words(list: string): Set<string> {
  return new Set(list.split(/\s+/));
}

/** Not `localeCompare`: the output must not depend on the machine. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
