// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** Compiles a schema's pattern. Many real ones, such as `\:`, are only valid without `u`. */
export function compilePattern(source: string): RegExp {
  try {
    return new RegExp(source, "u");
  } catch {
    return new RegExp(source);
  }
}

export function matchesSeveral(name: string, patterns: readonly RegExp[]): boolean {
  return patterns.filter((pattern) => pattern.test(name)).length > 1;
}
