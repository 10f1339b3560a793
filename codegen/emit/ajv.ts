// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { CodeKeywordDefinition, KeywordCxt } from "ajv";
import type { Ajv2020 } from "ajv/dist/2020.js";
import { loadPackage } from "../package-files.js";
import { isMultipleOf } from "../runtime/multiples.js";
import { compilePattern } from "../runtime/patterns.js";

const ajvModule: typeof import("ajv/dist/2020.js") = loadPackage("ajv/dist/2020.js");
const { _, Name, str } = ajvModule;

/** An ajv that compiles bundles to source code. checks.ts turns each `require` into an import. */
export function createAjv(formats: object, tracksEvaluation: boolean): Ajv2020 {
  const regExp = Object.assign((source: string) => compilePattern(source), {
    code: 'require("compilePattern")',
  });
  const ajv = new ajvModule.Ajv2020({
    allErrors: true,
    // Inlining repeats a definition at each use, which can grow exponentially.
    inlineRefs: false,
    ownProperties: true,
    strict: false,
    strictNumbers: true,
    meta: false,
    validateSchema: false,
    logger: false,
    formats: formats as Record<string, RegExp>,
    code: { source: true, esm: true, lines: true, regExp, formats: _`require("formats")` },
  });
  // The class turns both on, and each adds bookkeeping to every function.
  ajv.opts.dynamicRef = false;
  ajv.opts.unevaluated = tracksEvaluation;

  const keywords: CodeKeywordDefinition[] = [
    {
      keyword: "date",
      error: { message: "must be a date" },
      code: (context) => context.fail(_`typeof ${context.data} !== "string"`),
    },
    {
      keyword: "multipleOf",
      type: "number",
      error: { message: ({ schemaCode }) => str`must be multiple of ${schemaCode}` },
      code(context) {
        const test = context.gen.scopeValue("func", {
          ref: isMultipleOf,
          code: _`require("isMultipleOf")`,
        });
        context.pass(_`${test}(${context.data}, ${context.schemaCode})`);
      },
    },
  ];
  ajv.removeKeyword("multipleOf").addVocabulary(keywords);
  if (tracksEvaluation) mendTracking(ajv);
  return ajv;
}

/** After a branch, ajv's record of what is evaluated can be `true` or unset, which it forgets in two places. */
function mendTracking(ajv: Ajv2020): void {
  function wrap(
    keyword: string,
    around: (context: KeywordCxt, original: () => void) => void,
    before?: string,
  ): void {
    const definition = ajv.getKeyword(keyword) as CodeKeywordDefinition;
    ajv.removeKeyword(keyword).addKeyword({
      ...definition,
      ...(before ? { before } : {}),
      code: (context) => around(context, () => definition.code(context)),
    });
  }

  wrap("unevaluatedItems", ({ gen, it }, original) => {
    if (it.items instanceof Name) {
      it.items = gen.const("seen", _`${it.items} === true ? Infinity : ${it.items} ?? 0`);
    }
    original();
  });
  wrap(
    "patternProperties",
    (context, original) => {
      const { it } = context;
      const earlier = { ...it };
      if (!(it.props instanceof Name)) return original();
      delete it.props;
      original();
      delete earlier.items;
      context.mergeEvaluated(earlier, Name);
    },
    "unevaluatedProperties",
  );
}
