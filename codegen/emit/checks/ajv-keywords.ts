// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { CodeKeywordDefinition, KeywordCxt, SchemaCxt } from "ajv";
import type { Ajv2020 } from "ajv/dist/2020.js";
import { isMultipleOf } from "../../runtime/multiples.js";
import { loadPackage } from "../../support/package-files.js";

const { _, Name, str }: typeof import("ajv/dist/2020.js") = loadPackage("ajv/dist/2020.js");

export function addOwnKeywords(ajv: Ajv2020): void {
  for (const keyword of ["multipleOf", "anyOf", "oneOf"]) ajv.removeKeyword(keyword);
  ajv.addVocabulary([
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
    flatUnion("anyOf", "must match a schema in anyOf"),
    flatUnion("oneOf", "must match exactly one schema in oneOf"),
  ]);
}

/** ajv nests each branch in the one before, so a list of a few thousand overflows the stack. */
function flatUnion(keyword: "anyOf" | "oneOf", message: string): CodeKeywordDefinition {
  return {
    keyword,
    before: "allOf",
    trackErrors: true,
    error: { message },
    code(context) {
      const { gen, it } = context;
      const passing = gen.let("passing", 0);
      const isValid = gen.name("_valid");
      // What a later branch evaluates counts even when an earlier one has passed.
      const goOn =
        keyword === "oneOf" ? _`${passing} < 2` : it.opts.unevaluated || _`${passing} === 0`;
      for (const index of (context.schema as unknown[]).keys()) {
        gen.if(goOn, () => {
          const branch = context.subschema(
            { keyword, schemaProp: index, compositeRule: true },
            isValid,
          );
          gen.if(isValid, () => {
            gen.code(_`${passing}++`);
            context.mergeEvaluated(branch, Name);
          });
        });
      }
      const holds = keyword === "oneOf" ? _`${passing} === 1` : _`${passing} > 0`;
      context.result(
        holds,
        () => context.reset(),
        () => context.error(true),
      );
    },
  };
}

/** Mends ajv's record of which members and items are evaluated. */
export function mendTracking(ajv: Ajv2020): void {
  function wrap(
    keyword: string,
    around: (context: KeywordCxt, original: () => void) => void,
  ): void {
    // ajv keeps its own copy of a definition, so this changes nothing for other instances.
    const definition = ajv.getKeyword(keyword) as CodeKeywordDefinition;
    const { code } = definition;
    definition.code = (context) => around(context, () => code(context));
  }

  // Left alone, ajv starts the record inside a branch. If that is skipped, all that was evaluated
  // before is forgotten, or the record of the previous item is used.
  for (const keyword of ["anyOf", "oneOf", "if", "dependentSchemas", "unevaluatedProperties"]) {
    wrap(keyword, (context, original) => {
      context.mergeEvaluated({ props: {}, items: 0 } as SchemaCxt, Name);
      original();
    });
  }

  // These two forget that the record can be `true`, for "everything".
  wrap("unevaluatedItems", ({ gen, it }, original) => {
    if (it.items instanceof Name) {
      it.items = gen.const("seen", _`${it.items} === true ? Infinity : ${it.items} ?? 0`);
    }
    original();
  });
  wrap("patternProperties", (context, original) => {
    const { props } = context.it;
    if (props instanceof Name) delete context.it.props;
    original();
    if (props instanceof Name) context.mergeEvaluated({ props } as SchemaCxt, Name);
  });
}
