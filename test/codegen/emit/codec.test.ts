// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { buildSync } from "esbuild";
import { beforeAll, describe, expect, it } from "vitest";
import { expectDisjoint, expectNoLeak, thrownBy } from "../../support/leaks.js";
import { buildCases, repository } from "../../support/project.js";
import { closed, date, listOf, mapOf, number, open, secret, text } from "../../support/schemas.js";

const schema = open(
  {
    at: date,
    maybe: { anyOf: [date, { type: "null" }] },
    either: { anyOf: [date, { const: "never" }] },
    list: listOf(closed({ at: date })),
    pair: { type: "array", prefixItems: [text, date] },
    byName: mapOf(date),
    byToken: mapOf(number, { propertyNames: { "x-secret": true, maxLength: 4 } }),
    jwk: closed({ d: { ...text, enum: ["a"] } }, { "x-secret": true }),
    auth: closed({ pin: { ...secret, pattern: "^\\d+$" } }, { required: ["pin"] }),
    choice: { oneOf: [closed({ a: number }), closed({ b: number })] },
    next: { $ref: "#" },
    nested: { $ref: "#/$defs/Nested" },
  },
  { $defs: { Nested: { anyOf: [date, listOf({ $ref: "#/$defs/Nested" })] } } },
);

const usage = `import type { StandardSchemaV1 as Standard } from "@standard-schema/spec";
import { schemaOfRoot } from "./out/index.js";
type Input = Standard.InferInput<typeof schemaOfRoot>;
export const standard: Standard<Input, Root> = schemaOfRoot;
export const inputs = (value: Root): Input[] => [value, { at: "", pair: ["", ""], nested: [[""], new Date()] }];
// @ts-expect-error A number is no date.
export const wrong: Input = { list: [{ at: 1 }] };
// @ts-expect-error What comes out has its dates.
export const output: Standard.InferOutput<typeof schemaOfRoot> = { at: "" };`;

const at = (time) => new Date(time);
const full = () => ({
  at: at(1),
  maybe: at(2),
  either: at(3),
  list: [{ at: at(4) }, {}],
  pair: ["1970-01-01T00:00:00.000Z", at(5)],
  byName: Object.fromEntries([["__proto__", at(6)]]),
  next: { maybe: null, either: "never" },
  extra: JSON.parse('{"__proto__":{"deep":[1]}}'),
});

let root: Record<string, never>;
beforeAll(async () => {
  ({ root } = await buildCases({ root: { schema, usage } }));
  expect(root.errors).toEqual([]);
});

const issuesOf = (action) => {
  const error = thrownBy(action);
  expectNoLeak(error);
  expect(error).toBeInstanceOf(root.ValidationError);
  return error.issues.map(({ path, rule }) => `${path} ${rule}`);
};

describe("clone", () => {
  it("is equal and disjoint, with an own __proto__ kept as one", () => {
    const value = full();
    const copy = root.cloneRoot(value);
    expect(copy).toStrictEqual(value);
    expectDisjoint(value, copy);
    expect([Object.keys(copy.byName), Object.keys(copy.extra)]).toEqual([
      ["__proto__"],
      ["__proto__"],
    ]);
  });

  it("copies built-in objects among the extra members", () => {
    const value = { extra: [at(1), new Map([["a", {}]])] };
    const copy = root.cloneRoot(value);
    expect(copy).toEqual(value);
    expectDisjoint(value, copy);
  });
});

describe("the codec", () => {
  it("revives dates, and only dates, without changing its input", () => {
    const value = full();
    expect(root.decodeRoot(root.encodeRoot(value))).toStrictEqual(full());
    expect(value).toStrictEqual(full());
  });

  it("validates in both directions", () => {
    expect(issuesOf(() => root.encodeRoot({ auth: {} }))).toEqual(["/auth/pin required"]);
    expect(issuesOf(() => root.decodeRoot('{"at":"2026-02-30T00:00:00Z"}'))).toEqual([
      "/at format",
    ]);
    expect(issuesOf(() => root.decodeRoot('{"pin": LEAK}'))).toEqual([" json"]);
  });

  it("drops unknown members on request, but never to mend a union", () => {
    const newer = '{"auth":{"pin":"1","added":1},"list":[{"added":2}]}';
    expect(issuesOf(() => root.decodeRoot(newer))).toHaveLength(2);
    expect(root.decodeRoot(newer, { dropUnknown: true })).toEqual({
      auth: { pin: "1" },
      list: [{}],
    });
    expect(
      issuesOf(() => root.decodeRoot('{"choice":{"a":1,"b":1}}', { dropUnknown: true })),
    ).toContain("/choice oneOf");
  });
});

describe("validation", () => {
  const cyclic = {};
  cyclic.next = cyclic;

  it.each([
    ["text for a date", { at: "2026-01-01T00:00:00Z" }, ["/at json"]],
    ["a number for a date", { at: 1 }, ["/at date"]],
    ["an invalid date", { list: [{ at: at(Number.NaN) }] }, ["/list/0/at json"]],
    ["a date that RFC 3339 cannot write", { at: at(8e15) }, ["/at format"]],
    ["what JSON would lose", { LEAK: [at(1)] }, ["/*/* json"]],
    ["a map's name that logs show", { byName: { a: 1 } }, ["/byName/a date"]],
    ["a secret name", { byToken: { LEAK: "" } }, ["/byToken/* type"]],
    [
      "a bad secret name",
      { byToken: { LEAKS: 1 } },
      ["/byToken maxLength", "/byToken propertyNames"],
    ],
    [
      "a bad secret",
      { auth: { pin: "LEAK", LEAK: 1 }, jwk: { d: "LEAK" } },
      ["/jwk/d enum", "/auth additionalProperties", "/auth/pin pattern"],
    ],
    ["a cycle", cyclic, [" json"]],
    [
      "a getter that throws",
      Object.defineProperty({}, "at", { enumerable: true, get: () => JSON.parse("LEAK") }),
      [" json"],
    ],
  ])("reports %s", (_, value, expected) => {
    expect(root.isRoot(value)).toBe(false);
    expect(issuesOf(() => root.assertRoot(value))).toEqual(expected);
  });

  it("takes an undefined member as absent", () => {
    expect(root.encodeRoot({ at: undefined, auth: { pin: "1", other: undefined } })).toBe(
      '{"auth":{"pin":"1"}}',
    );
  });
});

describe("schemaOfT", () => {
  const validate = (value) => root.schemaOfRoot["~standard"].validate(value);

  it("gives a copy with its dates, from either form or a mix", () => {
    const json = JSON.parse(root.encodeRoot(full()));
    for (const given of [full(), json, { ...json, at: at(1), absent: undefined }]) {
      const before = structuredClone(given);
      const result = validate(given);
      expect(result).toStrictEqual({ value: full() });
      expectDisjoint(result.value, given);
      expect(given).toEqual(before);
    }
  });

  it("has the steps of each issue, and no value or secret name", () => {
    const { issues } = validate({
      list: [{}, { at: "LEAK" }],
      byName: { "a/~b": at(Number.NaN), 0: 1 },
      byToken: { LEAK: "LEAK" },
      auth: { pin: "LEAK", LEAK: 1 },
      next: { auth: {} },
    });
    expectNoLeak(issues);
    expect(issues.map(({ path }) => path)).toEqual(
      expect.arrayContaining([
        ["list", 1, "at"],
        ["byName", "a/~b"],
        ["byName", "0"],
        ["byToken", "*"],
        ["auth", "pin"],
      ]),
    );
    expect(issues).toContainEqual({
      path: ["next", "auth", "pin"],
      rule: "required",
      message: "is missing",
    });
  });

  it("is in a bundle only if it is imported", () => {
    const isBundledWith = (name) =>
      buildSync({
        stdin: {
          contents: `export { ${name} } from "./src/generated/index.ts";`,
          resolveDir: repository,
        },
        bundle: true,
        write: false,
      }).outputFiles[0].text.includes("~standard");
    expect(["decodeDCRCredentials", "schemaOfDCRCredentials"].map(isBundledWith)).toEqual([
      false,
      true,
    ]);
  });

  it("never throws", () => {
    const cyclic = {};
    cyclic.next = cyclic;
    const unreadable = {
      get at() {
        throw new Error("LEAK");
      },
    };
    for (const value of [undefined, null, "LEAK", new Map(), { extra: 1n }, cyclic, unreadable]) {
      const { issues } = validate(value);
      expectNoLeak(issues);
      expect(issues).toHaveLength(1);
    }
  });
});
