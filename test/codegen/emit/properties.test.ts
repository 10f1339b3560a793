// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import { expectDisjoint, expectNoLeak, thrownBy } from "../../support/leaks.js";
import { buildCases } from "../../support/project.js";
import { shapes } from "../../support/random-schemas.js";

const seed = Number(process.env.SEED ?? 7591);
const samples = fc.sample(shapes, { seed, numRuns: 60 });

let modules: never[];
beforeAll(async () => {
  modules = Object.values(await buildCases({ ...samples }));
});

function forEachSchema(valuesOf, check) {
  for (const [index, shape] of samples.entries()) {
    fc.assert(
      fc.property(valuesOf(shape), (value) => void check(modules[index], value)),
      { seed, numRuns: 30 },
    );
  }
}
const validValues = (shape) => shape.values(false);

it("compiles every random schema", () => {
  expect(modules.flatMap(({ errors }) => errors)).toEqual([]);
});

it("gives a clone that is equal and disjoint", () => {
  forEachSchema(validValues, ({ cloneRoot }, value) => {
    expect(isDeepStrictEqual(cloneRoot(value), value)).toBe(true);
    expectDisjoint(cloneRoot(value), value);
  });
});

it("undoes encode with decode", () => {
  forEachSchema(validValues, ({ decodeRoot, encodeRoot }, value) => {
    expect(isDeepStrictEqual(decodeRoot(encodeRoot(value)), value)).toBe(true);
  });
});

it("logs all plain text and no marked value", () => {
  const countPlain = (value) => JSON.stringify(value).split("plain").length;
  forEachSchema(validValues, ({ redactRoot }, value) => {
    expectNoLeak(redactRoot(value));
    expect(countPlain(redactRoot(value))).toBe(countPlain(value));
  });
});

it("lists no plain text as a secret", () => {
  forEachSchema(validValues, ({ secretsOfRoot }, value) => {
    expect(secretsOfRoot(value).filter((text) => text.startsWith("plain"))).toEqual([]);
  });
});

it("puts no marked value in an error", () => {
  const spoil = (value) => {
    if (typeof value !== "object" || value === null || value instanceof Date)
      return Symbol(String(value));
    const entries = Object.entries(value).map(([name, member]) => [name, spoil(member)]);
    return Array.isArray(value)
      ? [...entries.map(([, item]) => item), 1n]
      : Object.fromEntries([...entries, ["zz", 1n]]);
  };
  forEachSchema(validValues, ({ assertRoot, decodeRoot, encodeRoot }, value) => {
    expectNoLeak(thrownBy(() => assertRoot(spoil(value))));
    expectNoLeak(thrownBy(() => decodeRoot(`${encodeRoot(value)}]`)));
  });
});

it("redacts anything into JSON without throwing or changing it", () => {
  const key = fc.constantFrom("a", "b", "value", "__proto__", "0");
  const anything = fc.anything({
    key,
    withDate: true,
    withBigInt: true,
    withMap: true,
    withSparseArray: true,
    withTypedArray: true,
  });
  forEachSchema(
    () => fc.clone(anything, 2),
    ({ redactRoot }, [value, twin]) => {
      const shown = redactRoot(value);
      expect(JSON.stringify(JSON.parse(JSON.stringify(shown)))).toBe(JSON.stringify(shown));
      expect(value).toEqual(twin);
    },
  );
});
