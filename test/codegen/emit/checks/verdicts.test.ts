// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { inspect, isDeepStrictEqual } from "node:util";
import { Ajv2020 } from "ajv/dist/2020.js";
import { fullFormats } from "ajv-formats/dist/formats.js";
import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import { OWN_FORMATS } from "../../../../codegen/emit/checks/formats.js";
import * as formats from "../../../../codegen/runtime/codec/formats.js";
import { buildCases } from "../../../support/project.js";
import { jsonValues, memoryValues, rules } from "../../../support/random-rules.js";

const seed = Number(process.env.SEED ?? 7591);
const plain = fc.sample(rules(), { seed, numRuns: 120 });
const dated = fc.sample(rules({ withDates: true, withUnevaluated: true }), { seed, numRuns: 120 });

// Each schema is a root of one run, so that all share one compilation.
let gen: Record<string, never>;
beforeAll(async () => {
  const files = Object.fromEntries(
    [...plain, ...dated].map((schema, index) => [`in/t${index}.json`, schema]),
  );
  ({ gen } = await buildCases({
    gen: { files, inputs: ["in/*.json"], options: { emit: ["codec"] } },
  }));
  expect(gen.errors).toEqual([]);
});

const attempt = (action) => {
  try {
    return action() ?? true;
  } catch (error) {
    if (!error.issues?.length || error.issues.some(({ rule }) => rule === "schema")) throw error;
    return false;
  }
};

it("gives ajv's verdict on JSON, in memory and as text", () => {
  const values = fc.sample(jsonValues, { seed, numRuns: 150 });
  const ajv = new Ajv2020({ strict: false, allErrors: true, formats: fullFormats });
  // Its record of evaluated members has faults of its own, and these schemas need none.
  ajv.opts.unevaluated = false;
  let validCount = 0;
  for (const [index, schema] of plain.entries()) {
    const judge = ajv.compile(schema);
    for (const value of values) {
      const isValid = judge(value);
      const decodes = attempt(() => void gen[`decodeT${index}`](JSON.stringify(value)));
      if (gen[`isT${index}`](value) !== isValid || decodes !== isValid) {
        expect.fail(
          `ajv says ${isValid} of ${JSON.stringify(value)} under ${JSON.stringify(schema)}`,
        );
      }
      validCount += Number(isValid);
    }
  }
  expect(validCount / (plain.length * values.length)).toBeGreaterThan(0.2);
});

/** A copy with just what JSON sees of a value, but with its Dates and all that JSON would lose. */
function seen(value) {
  if (Array.isArray(value)) return value.map(seen);
  if (Object.prototype.toString.call(value) !== "[object Object]") return value;
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return Object.fromEntries(members.map(([name, member]) => [name, seen(member)]));
}

it("accepts in memory just what comes back from its JSON text as it was", () => {
  const values = fc.sample(memoryValues, { seed, numRuns: 150 });
  let datesAccepted = 0;
  for (const [offset, schema] of dated.entries()) {
    const type = `T${plain.length + offset}`;
    const [is, encode, decode] = ["is", "encode", "decode"].map((verb) => gen[verb + type]);
    // In a union, text that reads as a timestamp may be valid and still come back as a Date.
    const hasStamp = (value) =>
      typeof value === "string"
        ? value.startsWith("2030")
        : Object.values(Object(value)).some(hasStamp);
    for (const value of values) {
      const text = attempt(() => JSON.stringify(encode(value)));
      const written = (() => {
        try {
          return JSON.stringify(seen(value));
        } catch {}
      })();
      const back = written !== undefined && attempt(() => [decode(written)]);
      const survives = back !== false && isDeepStrictEqual(back[0], seen(value));
      const expected = hasStamp(value) && back !== false && !survives ? is(value) : survives;
      if (is(value) !== expected || text !== (expected && JSON.stringify(written))) {
        expect.fail(`${inspect(value)} under ${JSON.stringify(schema)}`);
      }
      datesAccepted += Number(expected && inspect(value).includes("1969"));
    }
  }
  expect(datesAccepted).toBeGreaterThan(10);
});

const SAMPLES = [
  "https://me:pw@host.example:80/a%20b?c=d#e",
  "a://u@[1:2::3.4.5.6]:1/x",
  "a:/[v1.x]",
  "x://[1:2:3:4:5:6:7:8]",
  "urn:a:b",
  "2024-02-29T23:59:60.5Z",
  "1900-02-28 01:29:60+01:30",
  "2023-12-31t22:59:59-0100",
  "0004-02-29",
  "23:59:60z",
  "12:00:00",
  "YWJj+/==\nYQ==",
  "(a\\Z)[b]",
];
const edits = fc.array(
  fc.tuple(fc.nat(45), fc.nat(2), fc.constantFrom("", ...'01269:/?#[]@%.aZ+-= \\"é\n', "::")),
  { maxLength: 3 },
);
const nearSamples = fc
  .tuple(fc.constantFrom(...SAMPLES), edits)
  .map(([text, changes]) =>
    changes.reduce(
      (now, [at, drop, add]) =>
        now.slice(0, at % now.length) + add + now.slice((at % now.length) + drop),
      text,
    ),
  );

it.each([...OWN_FORMATS])("gives the verdict of ajv-formats on %s", (format, { test, type }) => {
  const judge = fullFormats[format].validate ?? fullFormats[format];
  const inputs =
    type === "number"
      ? [0, -0, 1.5, 2 ** 31, 2 ** 31 - 1, -(2 ** 31), -(2 ** 31) - 1, 1e30]
      : fc.sample(nearSamples, { seed, numRuns: 5000 });
  expect(inputs.filter((input) => Reflect.get(formats, test)(input) !== judge(input))).toEqual([]);
  expect(new Set(inputs.map(judge))).toEqual(new Set([true, false]));
});

it("has a test for each format that ajv-formats checks with a function", () => {
  const others = Object.keys(fullFormats).filter(
    (name) => !(fullFormats[name] instanceof RegExp) && !OWN_FORMATS.has(name),
  );
  expect(others).toEqual(["float", "double", "password", "binary"]);
});
