// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { refusal } from "../support/diagnostics.js";
import { loadPackage } from "../support/package-files.js";
import type { Document } from "./document.js";

// The package's ESM build only loads in bundlers.
const { printParseErrorCode, visit }: typeof import("jsonc-parser") = loadPackage("jsonc-parser");

const CAUSES: Record<string, [cause: string, mend: string]> = {
  InvalidSymbol: [
    "this is not a JSON value",
    "Put text and keys in straight double quotes, and use plain spaces.",
  ],
  InvalidNumberFormat: ["this number is malformed", "Write it like 12 or 1.5e3."],
  PropertyNameExpected: ["a key is missing", "Add one in double quotes, or remove the comma."],
  ValueExpected: ["a value is missing", "Add one, or remove the comma."],
  ColonExpected: ["a colon is missing", 'Add ":" after the key.'],
  CommaExpected: ["a comma is missing", 'Add "," before this.'],
  CloseBraceExpected: ["an object is not closed", 'Add "}".'],
  CloseBracketExpected: ["an array is not closed", 'Add "]".'],
  EndOfFileExpected: ["text follows the schema", "Keep one schema in a file."],
  UnexpectedEndOfComment: ["this comment is not closed", 'Add "*/".'],
  UnexpectedEndOfString: ["this string is not closed", "Close it on the same line."],
  UnexpectedEndOfNumber: ["this number is cut short", "Write it like 12 or 1.5e3."],
  InvalidUnicode: ["this string has a malformed \\u escape", "Give it four hex digits."],
  InvalidEscapeCharacter: ["this string has an unknown escape", "Double the backslash."],
  InvalidCharacter: ["this string has a control character", "Escape it, as in \\t."],
};

/** Parses JSON, with comments and trailing commas allowed, into `document.value`. */
export function parseJson(document: Document): void {
  const open: object[] = [];
  let key = { name: "", offset: 0 };

  function place(value: unknown, offset: number): void {
    const owner = open.at(-1);
    if (owner === undefined) document.value = value;
    else if (Array.isArray(owner)) document.add(owner, String(owner.length), value, offset);
    else document.add(owner, key.name, value, key.offset);
  }

  function begin(container: object, offset: number): void {
    document.checkNesting(open.length, offset);
    place(container, offset);
    open.push(container);
  }

  visit(
    document.text,
    {
      onObjectBegin: (offset) => begin({}, offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onObjectProperty: (name, offset) => {
        key = { name, offset };
      },
      onLiteralValue: place,
      // Whatever a parser reports after a syntax error is mostly that error's echo.
      onError: (code, offset) => {
        const [cause, mend] = CAUSES[printParseErrorCode(code)] ?? ["bad syntax", "Mend it."];
        throw refusal(document.positionAt(offset), `invalid JSON: ${cause}`, mend);
      },
    },
    { allowTrailingComma: true },
  );
}
