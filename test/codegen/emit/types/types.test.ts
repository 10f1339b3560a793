// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { beforeAll, expect, it } from "vitest";
import { buildCases } from "../../../support/project.js";
import {
  closed,
  DRAFT_04,
  DRAFT_06,
  DRAFT_07,
  DRAFT_2019,
  date,
  listOf,
  mapOf,
  number,
  numbered,
  open,
  ref,
  secret,
  text,
} from "../../../support/schemas.js";

/** `valid` values must pass tsc and isRoot, `mistyped` ones must fail both, `invalid` ones only isRoot. */
const CASES = {
  "named members beside a map of another type": {
    schema: open({ count: number }, { additionalProperties: text }),
    valid: [{ count: 1, a: "x" }, {}],
    mistyped: [{ count: "1" }, { a: true }],
  },
  "properties beside oneOf": {
    schema: open(
      { id: text },
      {
        required: ["id"],
        oneOf: [{ properties: { a: number }, required: ["a"] }, { required: ["b"] }],
      },
    ),
    valid: [
      { id: "", a: 1 },
      { id: "", b: 1 },
    ],
    mistyped: [{ a: 1 }, { id: "" }, { id: "", a: "1" }],
    invalid: [{ id: "", a: 1, b: 1 }],
  },
  "keywords with no type": {
    schema: { properties: { a: text }, required: ["b"], items: number },
    valid: [{ b: 1 }, "text", null, [1]],
    mistyped: [{ a: 1, b: 1 }, {}, ["1"]],
  },
  "many parts with no type": {
    schema: {
      allOf: Object.values(numbered(12, "", (index) => ({ properties: { [`p${index}`]: text } }))),
    },
    valid: [{ p0: "", p11: "" }, 1],
    mistyped: [{ p11: 1 }],
  },
  "many unions at once": {
    schema: {
      type: "object",
      allOf: Object.values(
        numbered(30, "", (index) => ({
          anyOf: [{ properties: { [`p${index}`]: text } }, { required: ["q"] }],
        })),
      ),
    },
    valid: [{ p0: "" }],
    mistyped: [{ p0: 1 }],
  },
  "an enum beside a pattern": {
    schema: closed({
      a: { ...text, anyOf: [{ enum: ["auto"] }, { pattern: "^\\d+$" }] },
      b: { ...text, enum: ["x", "y", 1], pattern: "." },
    }),
    valid: [{ a: "auto", b: "x" }, { a: "12" }],
    mistyped: [{ a: 1 }, { b: "z" }, { b: 1 }],
    invalid: [{ a: "x" }],
  },
  "literals of every kind": {
    schema: {
      enum: [null, -1.5, 'q"', [1], { $ref: "https://schemas.example/never", valueOf: 1 }],
    },
    valid: [null, -1.5, 'q"', [1], { $ref: "https://schemas.example/never", valueOf: 1 }],
    mistyped: [1, [2], { valueOf: 2 }],
  },
  tuples: {
    schema: { type: "array", prefixItems: [text, number], minItems: 1, items: false },
    valid: [[""], ["", 1]],
    mistyped: [[], [1], ["", 1, 1]],
  },
  "an open tuple in draft-06": {
    schema: { $schema: DRAFT_06, type: "array", items: [text], additionalItems: number },
    valid: [[], ["", 1, 2]],
    mistyped: [["", ""]],
  },
  "deeply nested minimum lengths": {
    schema: Object.keys(numbered(40, "", () => 0)).reduce(
      (items) => ({ type: ["array", "null"], items, minItems: 2 }),
      text,
    ),
    valid: [[null, [null, null]]],
    mistyped: [[null]],
  },
  "a default says nothing about the type": {
    schema: closed({ a: { default: true } }),
    valid: [{ a: "x" }],
    mistyped: [{ b: 1 }],
  },
  "an empty closed object": { schema: closed({}), valid: [{}], mistyped: [{ a: 1 }, 1] },
  "unevaluatedProperties closes a combination": {
    schema: {
      $schema: DRAFT_2019,
      ...ref("base"),
      properties: { b: number },
      if: { required: ["b"] },
      then: { properties: { c: text } },
      unevaluatedProperties: false,
      $defs: { base: open({ a: text }) },
    },
    valid: [{ a: "", b: 1, c: "" }, { a: "" }],
    mistyped: [{ typo: 1 }, { a: 1 }],
    invalid: [{ c: "" }],
  },
  "what one item evaluates says nothing of the next": {
    schema: listOf({
      anyOf: [{ properties: { a: text }, required: ["a"] }, true],
      unevaluatedProperties: false,
    }),
    valid: [[{ a: "" }, {}]],
    invalid: [[{ a: "" }, { a: 1 }]],
  },
  "a union of thousands": {
    schema: {
      oneOf: [...Object.values(numbered(3000, "", (index) => ({ const: index }))), { const: 7 }],
    },
    valid: [0, 2999],
    mistyped: [3000],
    invalid: [7],
  },
  "a lone if evaluates members only when it holds": {
    schema: { type: "object", if: { properties: { a: text } }, unevaluatedProperties: false },
    valid: [{ a: "" }],
    invalid: [{ a: 1 }],
  },
  "unevaluatedItems after anyOf and contains": {
    schema: { anyOf: [{ items: text }, true], contains: { const: "a" }, unevaluatedItems: number },
    valid: [
      ["a", "b"],
      ["a", 1],
    ],
    invalid: [["a", "b", 1]],
  },
  "patterns after a branch, with unevaluatedProperties": {
    schema: {
      type: "object",
      anyOf: [
        { properties: { a: text }, required: ["a"] },
        { additionalProperties: true, required: ["all"] },
        {},
      ],
      patternProperties: { "^x": number },
      unevaluatedProperties: false,
    },
    valid: [{ x: 1 }, { x: 1, a: "" }, { x: 1, all: 1, b: 1 }],
    invalid: [{ x: 1, b: 1 }, { constructor: 1 }],
  },
  "inherited names": {
    schema: closed({ toString: text, constructor: number }, { required: ["constructor"] }),
    valid: [{ constructor: 1 }, { constructor: 1, toString: "" }],
    mistyped: [{}, { constructor: 1, toString: 1 }],
  },
  "draft-04": {
    schema: {
      $schema: DRAFT_04,
      ...closed({ a: { $ref: "#n" } }),
      definitions: { n: { id: "#n", ...number, minimum: 0, exclusiveMinimum: true } },
    },
    valid: [{ a: 1 }],
    mistyped: [{ a: "" }],
    invalid: [{ a: 0 }],
  },
  "draft-07 ignores the siblings of $ref": {
    schema: {
      $schema: DRAFT_07,
      ...closed({ a: { ...ref("text"), maxLength: 1 } }),
      $defs: { text },
    },
    valid: [{ a: "long" }],
    mistyped: [{ a: 1 }],
  },
  "anchors, ids and escaped pointers": {
    schema: closed(
      { a: { $ref: "#t" }, b: { $ref: "urn:example:n" }, c: { $ref: "#/components/a~1b%20c" } },
      {
        $defs: { t: { $anchor: "t", ...text }, n: { $id: "urn:example:n", ...number } },
        components: { "a/b c": { type: "null" } },
      },
    ),
    valid: [{ a: "", b: 1, c: null }],
    mistyped: [{ a: 1 }, { b: "" }, { c: 1 }],
  },
  "other files, in other drafts, that refer back": {
    schema: {
      $id: "https://schemas.example/root.json",
      ...closed({ a: { $ref: "sub/other.yaml" } }),
    },
    files: {
      "sub/other.yaml": `$schema: "${DRAFT_07}"\ntype: array\nitems: [{ $ref: "../schema.json" }]`,
    },
    valid: [{ a: [{ a: [] }] }],
    mistyped: [{ a: [1] }],
  },
  $recursiveRef: {
    schema: {
      $schema: DRAFT_2019,
      $id: "https://schemas.example/strict",
      $recursiveAnchor: true,
      $ref: "tree",
      required: ["id"],
      $defs: {
        tree: { $id: "tree", $recursiveAnchor: true, ...open({ next: { $recursiveRef: "#" } }) },
      },
    },
    valid: [{ id: 1, next: { id: 2 } }],
    mistyped: [{ id: 1, next: {} }],
  },
  "the official meta-schema, from the installed copy": {
    schema: closed({ a: { $ref: DRAFT_07 } }),
    valid: [{ a: { type: "string" } }],
    mistyped: [{ a: { type: 1 } }],
  },
  "vendor keywords, unknown formats and lax patterns": {
    schema: closed({
      a: {
        ...text,
        format: "postcode",
        pattern: "^\\w\\:\\-$",
        $async: true,
        id: 1,
        tsType: "any; throw 1",
        nullable: true,
      },
    }),
    valid: [{ a: "a:-" }, { a: null }],
    mistyped: [{ a: 1 }],
    invalid: [{ a: "a" }],
  },
  "decimal multiples and astral lengths": {
    schema: closed({ price: { multipleOf: 0.01 }, icon: { maxLength: 1 } }),
    valid: [{ price: 19.99, icon: "🔑" }],
    invalid: [{ price: 19.991 }, { icon: "ab" }],
  },
  "names that clash": (() => {
    const names = [
      "Date",
      "Object",
      "Root",
      "root",
      "ValidationError",
      "Members",
      "Data",
      "Text",
      "a_b",
      "aB",
      "2fa",
      "-",
      "名前",
    ];
    const members = (make) =>
      Object.fromEntries(names.map((name, index) => [name, make(name, index)]));
    return {
      schema: closed(members(ref), {
        $defs: members((_, index) => closed({ at: date, n: { const: index } })),
      }),
      valid: [members((_, n) => ({ n }))],
      mistyped: [{ aB: { n: 8 } }],
    };
  })(),
  "text that looks like code": {
    schema: closed({
      '"*/\u2028`': {
        const: 'require("formats") $& {{x}}',
        description: "*/ throw 1 /*\n@secret\n// @ts-nocheck",
      },
    }),
    valid: [{ '"*/\u2028`': 'require("formats") $& {{x}}' }],
    mistyped: [{ '"*/\u2028`': "" }],
  },
  "more members than TypeScript can follow in one function": {
    schema: closed(numbered(2500, "p", () => text)),
    valid: [{ p0: "", p2499: "" }],
    mistyped: [{ p2499: 1 }],
  },
};

const DOCUMENTED = {
  schema: open(
    {
      pin: { ...secret, description: "Four digits." },
      pins: listOf(secret),
      byName: mapOf(secret),
      later: text,
      at: text,
      old: { deprecated: true },
    },
    {
      description: "A card.",
      if: { required: ["pin"] },
      then: { properties: { later: secret, only: secret } },
      allOf: [{ properties: { at: date } }],
    },
  ),
  usage: "export const card: Root = { at: new Date() };",
};

let built: Record<string, never>;
beforeAll(async () => {
  const assign = (value, index) =>
    `export const v${index}: Root = ${JSON.stringify(value).replaceAll("\u2028", "\\u2028")};`;
  const withUsage = ([title, { valid, mistyped = [], ...rest }]) => {
    const lines = [...valid, ...mistyped]
      .map(assign)
      .map((line, index) => (index < valid.length ? line : `// @ts-expect-error\n${line}`));
    return [title, { ...rest, usage: lines.join("\n") }];
  };
  built = await buildCases({
    ...Object.fromEntries(Object.entries(CASES).map(withUsage)),
    documented: DOCUMENTED,
  });
});

it.each(Object.keys(CASES))("types and validates: %s", (title) => {
  const { errors, isRoot, cloneRoot } = built[title];
  const { valid, mistyped = [], invalid = [] } = CASES[title];
  expect(errors).toEqual([]);
  expect(valid.filter((value) => !isRoot(value))).toEqual([]);
  expect([...mistyped, ...invalid].filter(isRoot)).toEqual([]);
  expect(JSON.parse(JSON.stringify(valid.map(cloneRoot)))).toEqual(valid);
});

it("documents types and tags every secret", () => {
  expect(built.documented.errors).toEqual([]);
  const types = built.documented
    .read("types.ts")
    .replace(/\s*\n\s*(\*(?!\/))?/g, " ")
    .replace(/ +/g, " ");
  expect(types).toContain("/** A card. */ export type Root");
  expect(types).toContain("/** Four digits. @secret */ pin?: string;");
  expect(types).toContain("/** @deprecated */ old?: unknown;");
  for (const member of [
    "pins?: string[]",
    "[k: string]: string",
    "later?: string",
    "only?: unknown",
  ]) {
    expect(types).toContain(`/** @secret */ ${member}`);
  }
});

it("lets no description pose as a tag", () => {
  expect(built["text that looks like code"].read("types.ts")).toContain("* \\@secret");
});
