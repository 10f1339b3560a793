// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { scalarText } from "../codec/json-text.js";
import { isObject } from "../core/objects.js";

/** JSON text with members sorted by name, so that equal values give equal text. */
export function canonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(",")}]`;
  if (!isObject(value)) return scalarText(value);

  let members = "";
  for (const { name, label } of inOrder(Object.keys(value))) {
    const member = value[name];
    if (member !== undefined) members += `${members && ","}${label}${canonicalJson(member)}`;
  }
  return `{${members}}`;
}

interface Member {
  readonly name: string;
  /** The text before its value. */
  readonly label: string;
}

let lastNames: readonly string[] = [];
let lastOrder: readonly Member[] = [];

/** The keys of a store are alike, so the last order is nearly always the next one too. */
function inOrder(names: readonly string[]): readonly Member[] {
  if (names.length !== lastNames.length || names.some((name, at) => name !== lastNames[at])) {
    lastNames = names;
    lastOrder = [...names].sort().map((name) => ({ name, label: `${scalarText(name)}:` }));
  }
  return lastOrder;
}
