// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Span } from "./spans.js";

// Each repeat that could pass the start of another match is bounded, which keeps the time linear.

/** After `name:`, unless a port follows, the password may hold a raw `/`, `?` or `#`. */
const USER_INFO =
  /(?<=:\/\/)([^\s/?#:[",;]*:(?!\d+[/?#;,"'])[^\s@]{0,255}(?=@)|(?!@))[^\s/?#",;]*(?=@)/g;

/** `--flag ` or `name=`, unless a count or a switch follows. */
const NAME =
  /(?<![\w.-])(?!tokens=\d)(-[\w.-]+ +(?![ -])|[\w.-]+]? *=(?![=>]+ ) *(?! ))(?!(true|false|null)\b)/g;

/**
 * In quotes; in ODBC's braces; up to ADO's `;`, spaces included; or else up to the next pair, the
 * end of a quotation or a space.
 */
const VALUE =
  /(["'])(\\.|\1\1|.)*?(\1(?!\1)|$)|{.*?(}(?!})|$)|[^;=&\n]{0,99}(?=;([\w ]+=|$))|(Bearer |Basic )?\S*?(?=[&;,][\w.%[\]-]+=|"[,}\]]|["';,]?(\s|$))/sy;

/** The user info of URLs in `text`, and the value of each pair or flag that has a secret name. */
export function findInText(text: string, isSecret: (name: string) => boolean): Span[] {
  const spans: Span[] = [];
  const add = ({ 0: found, index }: RegExpExecArray): number => {
    if (found) spans.push([index, index + found.length]);
    return index + found.length;
  };
  for (let match = USER_INFO.exec(text); match; match = USER_INFO.exec(text)) add(match);
  for (let match = NAME.exec(text); match; match = NAME.exec(text)) {
    VALUE.lastIndex = NAME.lastIndex;
    const value = isSecret(match[0]) && VALUE.exec(text);
    if (value) NAME.lastIndex = add(value);
  }
  return spans;
}
