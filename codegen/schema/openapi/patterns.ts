// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

const POSIX_CLASSES: Record<string, string> = {
  alnum: "a-zA-Z0-9",
  alpha: "a-zA-Z",
  ascii: "\\x00-\\x7f",
  blank: " \\t",
  cntrl: "\\x00-\\x1f\\x7f",
  digit: "0-9",
  graph: "\\x21-\\x7e",
  lower: "a-z",
  print: "\\x20-\\x7e",
  punct: "\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e",
  space: " \\t-\\r",
  upper: "A-Z",
  word: "\\w",
  xdigit: "0-9a-fA-F",
};

const ANCHORS: Record<string, string> = { "\\A": "^", "\\z": "$", "\\Z": "$" };
const TOKEN = /\\p\{[A-Z][A-Za-z]+\}|\\.|\[:[a-z]+:\]|\(\?P<|[[\]]/gs;

/**
 * Descriptions take their patterns from the server's own language. JavaScript would run most of these
 * spellings of Go, Python, Ruby and Java without a word, and match something else.
 */
export function translatePattern(source: string): string {
  let isInClass = false;
  return source.replace(TOKEN, (token) => {
    if (token === "[" || token === "]") isInClass = token === "[";
    const isPosix = token.startsWith("\\p{") || (isInClass && token.startsWith("[:"));
    const name = token
      .slice(token.startsWith("[") ? 2 : 3)
      .replace(/\W/g, "")
      .toLowerCase();
    if (isPosix && Object.hasOwn(POSIX_CLASSES, name)) {
      return isInClass ? `${POSIX_CLASSES[name]}` : `[${POSIX_CLASSES[name]}]`;
    }
    if (isInClass) return token;
    return token === "(?P<" ? "(?<" : (ANCHORS[token] ?? token);
  });
}
