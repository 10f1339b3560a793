// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import fc from "fast-check";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { fickle } from "../../support/fickle.js";
import { expectNoLeak, thrownBy } from "../../support/leaks.js";
import { buildCases } from "../../support/project.js";
import { memoryValues, rules } from "../../support/random-rules.js";
import { closed, date, listOf, number, open, ref, secret, text } from "../../support/schemas.js";

const seed = Number(process.env.SEED ?? 7591);
const memberRules = fc.sample(rules({ withDates: true, withUnevaluated: true }), {
  seed,
  numRuns: 50,
});
/** With `minItems`, which changes no verdict, the list has no outline. */
const rowsOf = (rule, more) => listOf(closed({ a: rule, b: true }, { required: ["a"] }), more);

const ODD_NAME = 'a "b"\n';
const item = closed(
  {
    name: text,
    pin: secret,
    count: number,
    isGift: { type: "boolean" },
    at: date,
    extra: open({ times: listOf(date) }),
    parts: listOf(ref("Item")),
    ["__proto__"]: text,
    [ODD_NAME]: text,
  },
  { required: ["name"] },
);
const order = closed({ items: listOf(ref("Item")) }, { $defs: { Item: item } });

// An engine that has this leaves outlines unused.
const newerFeature = Object.getOwnPropertyDescriptor(Uint8Array, "fromBase64");
afterAll(() => {
  if (newerFeature) Object.defineProperty(Uint8Array, "fromBase64", newerFeature);
});

let gen: Record<string, never>;
let flat: Record<string, never>;
let random: Record<string, never>;
beforeAll(async () => {
  delete Uint8Array.fromBase64;
  const files = Object.fromEntries(
    memberRules.flatMap((rule, index) => [
      [`in/outlined${index}.json`, rowsOf(rule)],
      [`in/copied${index}.json`, rowsOf(rule, { minItems: 0 })],
    ]),
  );
  ({ gen, flat, random } = await buildCases({
    gen: { schema: order },
    flat: { schema: closed({ auth: closed({ pin: secret }), names: listOf(text) }) },
    random: { files, inputs: ["in/*.json"], options: { emit: ["codec"] } },
  }));
  expect([...gen.errors, ...random.errors]).toEqual([]);
});

it("gives an outline only to a type with a list of closed objects", () => {
  expect(gen.read("codec.ts")).toContain("outlineOfRoot");
  expect(flat.read("checks.ts")).not.toMatch(/outline/i);
  expect(random.read("codec.ts")).not.toContain("outlineOfCopied");
  expect(random.read("checks.ts").match(/export const outlineOf/g).length).toBeGreaterThan(30);
});

it("writes the text of JSON.stringify, in the value's own order", () => {
  const items = [
    { isGift: false, count: -0, name: 'a "b" \\ \n \ud800 😀 é' },
    { name: "x".repeat(200), count: 1e21, isGift: true, pin: undefined, [ODD_NAME]: "" },
    { name: "", ["__proto__"]: "own", parts: [{ name: "inner", at: new Date(1), parts: [] }] },
    { name: "a", at: new Date(-1), extra: { times: [new Date(2)], other: [null] } },
  ];
  for (const value of [{}, { items: [] }, { items }])
    expect(gen.encodeRoot(value)).toBe(JSON.stringify(value));
});

it("encodes what it checked, whatever a getter, a proxy or toJSON does", () => {
  const inherits = Object.assign(Object.create({ toJSON: () => 1, count: 1 }), { name: "a" });
  const items = [fickle(), new Proxy(fickle(), {}), inherits];
  expect(gen.encodeRoot({ items: Object.assign(items, { toJSON: () => 1 }) })).toBe(
    '{"items":[{"name":"a"},{"name":"a"},{"name":"a"}]}',
  );
});

it("writes dates in its own way, and leaves the caller's as they are", () => {
  const extra = Object.freeze({ times: Object.freeze([new Date(0)]) });
  const patched = vi.spyOn(Date.prototype, "toJSON").mockReturnValue("today");
  const written = gen.encodeRoot({ items: [{ name: "a", at: new Date(0), extra }] });
  patched.mockRestore();
  expect(written.match(/1970-01-01T00:00:00.000Z/g)).toHaveLength(2);
});

it.each([
  ["a missing member", { pin: "LEAK" }, "/items/0/name"],
  ["a wrong type", { name: "a", pin: ["LEAK"] }, "/items/0/pin"],
  ["an unknown member", { name: "a", LEAK: 1 }, "/items/0"],
  ["a hole", undefined, "/items/0"],
  ["a number that JSON lacks", { name: "a", count: Number.NaN }, "/items/0/count"],
])("names the place of %s", (_, wrong, place) => {
  const error = thrownBy(() => gen.encodeRoot({ items: [wrong] }));
  expect(error.issues[0].path).toContain(place);
  expectNoLeak(error);
});

it("gives the text or the issues that a checked copy gives", () => {
  const values = fc.sample(memoryValues, { seed, numRuns: 100 });
  const outcome = (encode, value) => {
    try {
      return encode(value);
    } catch (error) {
      return error.issues;
    }
  };
  let written = 0;
  for (const index of memberRules.keys()) {
    for (const value of values.flatMap((each) => [each, [each], [{ b: each, a: each }]])) {
      const expected = outcome(random[`encodeCopied${index}`], value);
      expect(outcome(random[`encodeOutlined${index}`], value)).toEqual(expected);
      if (typeof expected === "string" && expected !== "[]") written++;
    }
  }
  expect(written).toBeGreaterThan(500);
});
