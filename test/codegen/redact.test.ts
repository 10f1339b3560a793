// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { beforeAll, expect, it } from "vitest";
import { expectDisjoint, expectNoLeak } from "../support/leaks.js";
import { buildCases } from "../support/project.js";
import {
  closed,
  DRAFT_07,
  date,
  listOf,
  mapOf,
  number,
  numbered,
  open,
  ref,
  secret,
  text,
  uri,
} from "../support/schemas.js";

const X = "[REDACTED]";
const mark = { "x-secret": true };
const login = { user: "me", pin: "LEAK" };
const hiddenLogin = { user: "me", pin: X };
const plainLogin = open({ user: text, pin: text });
const marksPin = { properties: { pin: mark } };

/** By title: the schema, then pairs of a value and what its log line shows. */
const CASES = {
  "each kind of mark": [
    open({
      a: { writeOnly: true },
      b: { format: "password" },
      c: { "x-secret": "yes" },
      d: { vendor: 0 },
      e: { "x-secret": false },
    }),
    [
      { a: "LEAK", b: null, c: ["LEAK"], d: "LEAK", e: "shown" },
      { a: X, b: X, c: X, d: X, e: "shown" },
    ],
    [{ a: undefined }, {}],
  ],
  "false never overrides a mark": [
    open({ a: { ...ref("s"), "x-secret": false } }, { $defs: { s: secret } }),
    [{ a: "LEAK" }, { a: X }],
  ],
  "a secret root": [{ ...plainLogin, ...mark }, [login, X]],
  "siblings of $ref in draft-07": [
    { $schema: DRAFT_07, ...ref("login"), ...marksPin, $defs: { login: plainLogin } },
    [login, hiddenLogin],
  ],
  "a keyword of a later draft": [
    { $schema: DRAFT_07, ...plainLogin, dependentSchemas: { user: marksPin } },
    [login, hiddenLogin],
  ],
  ...Object.fromEntries(
    Object.entries({
      allOf: { allOf: [marksPin] },
      anyOf: { anyOf: [{}, marksPin] },
      oneOf: { oneOf: [{ required: ["other"] }, marksPin] },
      if: { if: marksPin },
      "a then branch": { if: false, then: marksPin },
      else: { if: true, else: marksPin },
      not: { not: { ...marksPin, required: ["other"] } },
      dependencies: { dependencies: { other: marksPin } },
      "a pattern": { patternProperties: { "^p": mark } },
      "another part's additionalProperties": {
        allOf: [{ properties: { user: true }, additionalProperties: mark }],
      },
    }).map(([title, more]) => [
      `a mark under ${title}`,
      [{ ...plainLogin, ...more }, [login, hiddenLogin]],
    ]),
  ),
  "unevaluated members, also those that only a branch declares": [
    {
      allOf: [open({ user: text })],
      anyOf: [open({ pin: text }), {}],
      unevaluatedProperties: mark,
    },
    [
      { ...login, more: "LEAK" },
      { ...hiddenLogin, more: X },
    ],
  ],
  "overlapping patterns": [
    { patternProperties: { "^a": plainLogin, z$: marksPin } },
    [
      { az: login, a: { pin: "shown" }, other: "LEAK" },
      { az: hiddenLogin, a: { pin: "shown" } },
    ],
  ],
  "many overlapping patterns": [
    {
      patternProperties: { ...numbered(5, "^", () => plainLogin), z$: marksPin },
      additionalProperties: text,
    },
    [
      { "1z": login, 2: { pin: "shown" }, other: "shown" },
      { "1z": hiddenLogin, 2: { pin: "shown" }, other: "shown" },
    ],
  ],
  tuples: [
    { prefixItems: [text, secret] },
    [
      ["me", "LEAK", "LEAK"],
      ["me", X, X],
    ],
  ],
  "old tuples": [
    { $schema: DRAFT_07, items: [secret], additionalItems: text },
    [
      ["LEAK", "me"],
      [X, "me"],
    ],
  ],
  contains: [listOf(plainLogin, { contains: marksPin }), [[login], [hiddenLogin]]],
  "contains alone declares nothing": [{ contains: text }, [["LEAK"], [X]]],
  unevaluatedItems: [
    { allOf: [{ prefixItems: [text] }], unevaluatedItems: mark },
    [
      ["me", "LEAK"],
      ["me", X],
    ],
  ],
  "an embedded document": [
    open({ a: { ...text, contentSchema: marksPin } }),
    [{ a: '{"pin":"LEAK"}' }, { a: X }],
  ],
  "undeclared members and items": [
    open({ any: {}, map: mapOf({}), list: listOf(true) }),
    [
      { any: { LEAK: 1 }, map: { LEAK: 1 }, list: ["LEAK"], LEAK: 1 },
      { any: {}, map: {}, list: [X] },
    ],
  ],
  "secret names": [
    open({ map: mapOf(text, { propertyNames: mark }) }),
    [{ map: { LEAK: "" } }, { map: X }],
  ],
  "URIs as values and as names": [
    mapOf({ anyOf: [uri, number] }, { propertyNames: uri }),
    [
      { "a://b?LEAK": "a://u:LEAK@b", "a://c": 1 },
      { [`a://b?${X}`]: `a://${X}@b`, "a://c": 1 },
    ],
  ],
  "values of the wrong kind": [
    closed({ text, number, date, map: mapOf(number), list: listOf(text) }),
    [
      { text: ["LEAK"], number: "LEAK", date: "LEAK", map: Buffer.from("LEAK"), list: "LEAK" },
      { text: X, number: X, date: X, map: X, list: X },
    ],
    [
      { text: null, number: Number.NaN, date: new Date(Number.NaN), list: [1n, undefined] },
      { text: X, number: X, date: X, list: [X, X] },
    ],
    [null, X],
    [undefined, X],
  ],
  "a refinement without a type allows no more kinds": [
    {
      oneOf: [
        { allOf: [open({ auth: plainLogin }), { properties: { auth: { required: ["user"] } } }] },
        { required: ["other"] },
      ],
    },
    [{ auth: "LEAK" }, { auth: X }],
  ],
  "a conditional type forbids no other kinds": [
    open({ a: {} }, { if: { required: ["b"] }, then: { properties: { a: number } } }),
    [{ a: "shown" }, { a: "shown" }],
  ],
  "inherited names": [
    JSON.parse(
      '{"properties":{"__proto__":{"type":"string"},"toString":{"x-secret":true}},"additionalProperties":{"type":"number"}}',
    ),
    [{}, {}],
    [
      JSON.parse('{"__proto__":"a","toString":"LEAK","valueOf":1}'),
      JSON.parse(`{"__proto__":"a","toString":"${X}","valueOf":1}`),
    ],
  ],
  "a dynamic reference": [
    {
      $id: "https://schemas.example/a",
      $ref: "list",
      $defs: {
        item: { $dynamicAnchor: "item", ...secret },
        list: {
          $id: "list",
          items: { $dynamicRef: "#item" },
          $defs: { item: { $dynamicAnchor: "item", ...text } },
        },
      },
    },
    [["LEAK"], [X]],
  ],
  recursion: [
    open({ pin: secret, left: { $ref: "#" }, right: { $ref: "#" } }),
    [{ left: { right: { pin: "LEAK" } } }, { left: { right: { pin: X } } }],
  ],
};

let built: Record<string, never>;
beforeAll(async () => {
  const options = { secretKeywords: ["vendor"] };
  built = await buildCases(
    Object.fromEntries(
      Object.entries(CASES).map(([title, [schema]]) => [title, { schema, options }]),
    ),
  );
});

it.each(Object.keys(CASES))("redacts: %s", (title) => {
  const { redactRoot, errors } = built[title];
  expect(errors).toEqual([]);
  for (const [value, expected] of CASES[title].slice(1)) {
    const shown = redactRoot(value);
    expectNoLeak(shown);
    expect(JSON.parse(JSON.stringify(shown))).toEqual(expected);
    expectDisjoint(value, shown);
  }
});

it("cuts a cycle, but prints an object that is merely shared", () => {
  const shared = { pin: "LEAK" };
  const cyclic = { right: { left: shared, right: shared } };
  cyclic.left = cyclic;
  expect(built.recursion.redactRoot(cyclic)).toEqual({
    left: X,
    right: { left: { pin: X }, right: { pin: X } },
  });
});

it("ends on very deep data, and on data that doubles at each level", () => {
  let [deep, doubling] = [{}, {}];
  for (let level = 0; level < 100_000; level++) deep = { left: deep };
  for (let level = 0; level < 90; level++) doubling = { left: doubling, right: doubling };
  expect(JSON.stringify(built.recursion.redactRoot(deep)).match(/left/g)).toHaveLength(100);
  expect(JSON.stringify(built.recursion.redactRoot(doubling))).toContain(X);
});

it("survives a getter that throws", () => {
  const value = Object.defineProperty({}, "left", { get: () => JSON.parse("LEAK") });
  expect(built.recursion.redactRoot(value)).toBe(X);
});
