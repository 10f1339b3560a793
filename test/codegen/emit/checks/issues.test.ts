// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { beforeAll, expect, it } from "vitest";
import { fickle } from "../../../support/fickle.js";
import { expectNoLeak, thrownBy } from "../../../support/leaks.js";
import { buildCases } from "../../../support/project.js";
import {
  closed,
  date,
  listOf,
  number,
  open,
  ref,
  secret,
  text,
  uri,
} from "../../../support/schemas.js";

const branch = (kind, properties) =>
  closed(
    { kind: { const: kind }, ...properties },
    { required: ["kind", ...Object.keys(properties)] },
  );
const union = (...kinds) => ({
  oneOf: [branch(kinds[0], { user: text, pin: secret }), branch(kinds[1], { code: secret })],
});
const schema = open(
  {
    auth: union("basic", "oauth"),
    hidden: { ...union("LEAK1", "LEAK2"), "x-secret": true },
    either: { anyOf: [text, closed({ a: number })] },
    levels: listOf(ref("level")),
    hiddenLevel: { ...ref("level"), writeOnly: true },
    pair: { enum: [{ pin: "LEAK" }], properties: { pin: secret } },
    many: { enum: Array.from({ length: 20_000 }, (_, index) => index) },
    stamp: { ...text, format: "date-time" },
    at: date,
    link: uri,
    id: number,
    rows: listOf(closed({ name: text })),
  },
  { $defs: { level: { enum: ["debug", "info"] } } },
);

let gen: Record<string, never>;
let loose: Record<string, never>;
beforeAll(async () => {
  ({ gen, loose } = await buildCases({
    gen: { schema },
    loose: { schema, options: { uncheckedFormats: ["date-time", "uri", "mail"] } },
  }));
});

function issuesOf(action) {
  const error = thrownBy(action);
  expectNoLeak(error);
  return error.issues.map(({ path, message }) => `${path} ${message}`);
}

it.each([
  [{ auth: { kind: "oauth" } }, "/auth/code is missing"],
  [{ auth: { kind: "LEAK" } }, '/auth/kind must be one of "basic", "oauth"'],
  [{ auth: { user: "a" } }, "/auth/kind is missing"],
  [{ hidden: { kind: "other" } }, "/hidden/kind must be equal to one of the allowed values"],
  [{ either: { a: "" } }, "/either/a must be number"],
  [{ levels: ["info", "LEAK"] }, '/levels/1 must be one of "debug", "info"'],
  [{ hiddenLevel: "LEAK" }, "/hiddenLevel must be equal to one of the allowed values"],
  [{ pair: {} }, "/pair must be equal to one of the allowed values"],
  [{ many: -1 }, expect.stringMatching(/one of 0, 1, .* 19, and more$/)],
  [{ stamp: new Date(0) }, expect.stringMatching(/^\/stamp .* "tsType": "Date"/)],
])("says just what is wrong with %j", (value, expected) => {
  expect(issuesOf(() => gen.assertRoot(value))).toEqual([expected]);
});

it("drops unknown members in the branch that the tag picks", () => {
  const newer = '{"auth":{"kind":"oauth","code":"a","added":12345678901234567891}}';
  expect(gen.decodeRoot(newer, { dropUnknown: true })).toEqual({
    auth: { kind: "oauth", code: "a" },
  });
});

it.each(["1234567890123456789", "-9007199254740993", "9007199254740993.0", "1e999"])(
  "refuses to change %s",
  (digits) => {
    const issues = issuesOf(() =>
      gen.decodeRoot(`{"x":"\\"${digits}","id":${digits},"LEAK":[${digits}]}`),
    );
    expect(issues.map((issue) => issue.replace(/ is a number whose digits.*/, ""))).toEqual([
      "/id",
      "/*/*",
    ]);
  },
);

it.each([2 ** 53, 2 ** 63, 1e21, -1.5e300, 0.1 + 0.2])("decodes %d as it was encoded", (id) => {
  expect(gen.decodeRoot(gen.encodeRoot({ id }))).toEqual({ id });
});

it("encodes what it checked, whatever a getter, a proxy or toJSON does", () => {
  class Rows extends Array {
    toJSON = () => "other";
  }
  const rows = Rows.of(fickle(), new Proxy(fickle(), {}), Object.create({ toJSON: () => 1 }));
  const at = Object.assign(new Date(0), { toJSON: () => 1 });
  const value = { rows, at, extra: [fickle()] };
  expect(gen.encodeRoot(value)).toBe(
    '{"rows":[{"name":"a"},{"name":"a"},{}],"at":"1970-01-01T00:00:00.000Z","extra":[{"name":"a"}]}',
  );
  expect([value.rows, value.at]).toEqual([rows, at]);
});

it("stops at the first fault", () => {
  let reads = 0;
  expect(
    gen.isRoot({
      id: "",
      get link() {
        return String(reads++);
      },
    }),
  ).toBe(false);
  expect(reads).toBe(0);
});

it("leaves a format unchecked, but for masking a URI and for making a Date", () => {
  const value = { stamp: "2030-01-01T00:00:00", link: "no uri?LEAK" };
  expect([gen.isRoot(value), loose.isRoot(value)]).toEqual([false, true]);
  expectNoLeak(loose.redactRoot(value));
  expect(issuesOf(() => loose.decodeRoot('{"at":"2030-01-01T00:00:00"}'))).toEqual([
    '/at must match format "date-time"',
  ]);
  expect(loose.run.warnings.map(({ message }) => message)).toEqual([
    'no schema has the format "mail"',
  ]);
});
