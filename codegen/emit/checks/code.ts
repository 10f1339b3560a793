// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Code, CodeKeywordDefinition, KeywordCxt } from "ajv";
import type { Ajv2020 } from "ajv/dist/2020.js";
import { loadPackage } from "../../support/package-files.js";

const codegen: typeof import("ajv/dist/compile/codegen/code.js") = loadPackage(
  "ajv/dist/compile/codegen/code.js",
);
export const { _, Name } = codegen;

/** Code as it is. Text from a schema must come escaped from literals.ts. */
export function raw(code: string): Code {
  return new codegen._Code(code);
}

/** Runs `around` in place of a keyword's code. ajv keeps its own copy, so other instances see nothing. */
export function wrapKeyword(
  ajv: Ajv2020,
  keyword: string,
  around: (context: KeywordCxt, original: () => void) => void,
): void {
  const definition = ajv.getKeyword(keyword) as CodeKeywordDefinition;
  const { code } = definition;
  definition.code = (context, type) => around(context, () => code(context, type));
}
