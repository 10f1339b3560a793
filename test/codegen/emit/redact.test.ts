// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { beforeAll, expect, it } from "vitest";
import { expectDisjoint, expectNoLeak } from "../../support/leaks.js";
import { buildCases } from "../../support/project.js";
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
} from "../../support/schemas.js";

const X = "[REDACTED]";
const mark = { "x-secret": true };
const reviewed = { ...text, "x-secret": false };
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
  "text of any format, as a value and as a name": [
    mapOf({ anyOf: [text, number] }),
    [{ "a://u:LEAK@b": "a://b?page=2&token=LEAK" }, { [`a://${X}@b`]: `a://b?page=2&token=${X}` }],
  ],
  "vendors' formats": [
    open(
      Object.fromEntries(
        ["multi-host-uri", "postgres_dsn", "HttpUrl", "jwt", "duration", "curl"].map((format) => [
          format,
          { ...text, format },
        ]),
      ),
    ),
    [
      { "multi-host-uri": "a?LEAK", postgres_dsn: "a;LEAK", HttpUrl: "a#LEAK", jwt: "LEAK" },
      { "multi-host-uri": `a?${X}`, postgres_dsn: `a;${X}`, HttpUrl: `a#${X}`, jwt: X },
    ],
    [
      { duration: "a?b", curl: "a?b" },
      { duration: "a?b", curl: "a?b" },
    ],
  ],
  "keys of a map that are named like secrets": [
    mapOf({ type: ["string", "number", "boolean"] }, { properties: { "x-shop-pin": secret } }),
    [
      { "X-Shop-Pin": "LEAK", Cookie: "LEAK", DB_PASSWORD: 1234, PWD: "LEAK" },
      { "X-Shop-Pin": X, Cookie: X, DB_PASSWORD: X, PWD: X },
    ],
    Array(2).fill({ Accept: "a", tokens: 5, secret: true, REFRESH_TOKEN: "false", PWD: "/app" }),
  ],
  "a reviewed map, where only a mark counts": [
    mapOf(reviewed, { properties: { pin: secret } }),
    [
      { PIN: "LEAK", nextToken: "a" },
      { PIN: X, nextToken: "a" },
    ],
  ],
  "pairs of a name and a value": [
    open({
      env: listOf(open({ name: text, value: text })),
      tags: listOf(open({ Key: text, Value: text })),
      plain: listOf(open({ name: text, value: reviewed })),
      headers: listOf(listOf(text)),
    }),
    [
      { env: [{ name: "DB_PASSWORD", value: "LEAK" }], tags: [{ Key: "token", Value: "LEAK" }] },
      { env: [{ name: "DB_PASSWORD", value: X }], tags: [{ Key: "token", Value: X }] },
    ],
    [
      {
        headers: [
          ["token", "LEAK"],
          ["a", "b"],
        ],
      },
      {
        headers: [
          ["token", X],
          ["a", "b"],
        ],
      },
    ],
    Array(2).fill({ env: [{ name: "LEVEL", value: "a" }], plain: [{ name: "token", value: "a" }] }),
  ],
  "items that follow a flag or a header's name": [
    listOf(text),
    [
      ["--token", "LEAK", "Authorization", "LEAK"],
      ["--token", X, "Authorization", X],
    ],
    Array(2).fill(["password", "email", "--token", "--verbose"]),
  ],
  "members named like the generated code's own variables": [
    open({ hide: secret, shown: text, showText: text, class: text, isObject: mapOf(text) }),
    [
      { hide: "LEAK", shown: "a", showText: "b", class: "c", isObject: { a: "d" } },
      { hide: X, shown: "a", showText: "b", class: "c", isObject: { a: "d" } },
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

const ACCOUNT = open(
  {
    user: text,
    pin: { ...number, ...mark },
    since: date,
    vault: open({ a: text, b: listOf(text) }, mark),
    spares: listOf(open({ slot: number, value: secret }, { required: ["slot"] })),
    server: uri,
    dsn: text,
    env: mapOf(text),
    byKey: mapOf(text, { propertyNames: mark }),
    anything: listOf(true),
    parent: { $ref: "#" },
  },
  { required: ["user", "since", "spares"] },
);

const USAGE = `
import { pino } from "pino";
import { redactRoot } from "./out/index.js";
import type { Redacted } from "./out/runtime/redact.js";

export function read(account: Root, loose: any) {
  const shown = redactRoot(account);
  const texts: (string | undefined)[] = [shown.user, shown.since, shown.parent?.spares[0]?.value];
  const slots: number[] = shown.spares.map(({ slot }) => slot);
  // @ts-expect-error A secret that is not text turns into text.
  shown.vault?.a;
  // @ts-expect-error
  const pin: number | undefined = shown.pin;

  // What a program could do while the result was always a Redacted.
  const again = redactRoot(account);
  if (typeof again === "string") again.trim();
  const results: Redacted[] = [shown, redactRoot(null), ...[account].map(redactRoot)];
  const result: ReturnType<typeof redactRoot> = "text";
  const redactor: (value: unknown) => Redacted = redactRoot;
  const casts = [shown as Record<string, unknown>, shown as { user: string }, shown as string];
  if (typeof shown === "object" && shown !== null && !Array.isArray(shown)) shown.undeclared;
  if (redactRoot(loose) === "[REDACTED]") return undefined;
  pino({ serializers: { account: redactRoot } }).info(shown);
  return { ...shown, texts, slots, pin, results, result, redactor, casts };
}`;

let built: Record<string, never>;
beforeAll(async () => {
  const options = { secretKeywords: ["vendor"] };
  built = await buildCases({
    ...Object.fromEntries(
      Object.entries(CASES).map(([title, [schema]]) => [title, { schema, options }]),
    ),
    account: { schema: ACCOUNT, usage: USAGE },
  });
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

it("gives a result whose members can be read and spread", () => {
  expect(built.account.errors).toEqual([]);
});

it("lists every secret text in a value, and nothing else", () => {
  const account = {
    user: "ssh://deployer@host",
    pin: 1234,
    since: "of the wrong kind",
    vault: { a: "LEAK1", b: ["LEAK2", "", "LEAK1"] },
    spares: [{ slot: 1, value: "LEAK3" }],
    server: "https://app:LEAK%2F4@host/?page=2",
    dsn: "host=db password='LEAK 5'",
    env: { LEVEL: "info", DB_PASSWORD: "LEAK6" },
    byKey: { LEAK7: "" },
    anything: ["undeclared"],
  };
  account.parent = account;
  account.vault.self = account.vault;
  expect(built.account.secretsOfRoot(account).sort()).toEqual(
    ["1234", "LEAK1", "LEAK2", "LEAK3", "LEAK%2F4", "LEAK/4", "LEAK 5", "LEAK6", "LEAK7"].sort(),
  );
  expect(built.account.secretsOfRoot(undefined)).toEqual([]);
  expect(built["a secret root"].secretsOfRoot(login)).toEqual(["me", "LEAK"]);
});
