// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** Flags as other languages write them, such as `(?i)`, at the start of a pattern. */
const LEADING_FLAGS = /^(\^?)((?:\(\?[imsu]+\))+)/;

/** Compiles a schema's pattern. Many real ones, such as `\:`, are only valid without `u`. */
export function compilePattern(pattern: string): RegExp {
  const flags = [...new Set(LEADING_FLAGS.exec(pattern)?.[2]?.match(/[ims]/g))].join("");
  const source = pattern.replace(LEADING_FLAGS, "$1");
  try {
    return new RegExp(source, `${flags}u`);
  } catch {
    return new RegExp(source, flags);
  }
}

/** A pattern for just this text. */
export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

export function matchesSeveral(name: string, patterns: readonly RegExp[]): boolean {
  return patterns.filter((pattern) => pattern.test(name)).length > 1;
}
