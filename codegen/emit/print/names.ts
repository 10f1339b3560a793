// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { toWords } from "../../support/identifiers.js";

const MAX_NAME_LENGTH = 60;

/** A name for something inside `parent`, such as `ApiKeyOwner`. Deep nesting drops the parent. */
export function innerName(parent: string, step: string): string {
  const words = toWords(step) || "Member";
  const own =
    words.length <= MAX_NAME_LENGTH ? words : [...words].slice(0, MAX_NAME_LENGTH).join("");
  return (parent + own).length > MAX_NAME_LENGTH ? `Nested${own}` : parent + own;
}

/** `DCRKey` gives `dcrKey`. */
export function toValueName(typeName: string): string {
  return typeName.replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}|\P{Lu}|$)/u, (start) => start.toLowerCase());
}
