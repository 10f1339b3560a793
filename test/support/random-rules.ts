// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import fc from "fast-check";
import { date } from "./schemas.js";

// Schemas and values are drawn from the same few names and scalars, so that many values are valid.

const NAMES = ["a", "b", "kind"];
const STAMP = "2030-01-01T00:00:00.000Z";
const SCALARS = [null, true, 0, 1, 2.5, "", "a", "ab", "a://b", STAMP];
const name = fc.constantFrom(...NAMES);
const scalar = fc.constantFrom(...SCALARS);
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const count = fc.nat(2);
const merged = (parts) => Object.assign({}, ...parts);

/** Schemas of every keyword. `withDates` and `withUnevaluated` add those on which ajv is no judge. */
export function rules({ withDates = false, withUnevaluated = false } = {}) {
  const { schema } = fc.letrec((tie) => {
    const child = tie("schema");
    const members = fc.dictionary(name, child, { noNullPrototype: true });
    const required = fc.subarray(NAMES, { maxLength: 2 });
    const tagged = (tag) =>
      members.map((properties) => ({
        type: "object",
        properties: { ...properties, kind: { const: tag } },
        required: ["kind"],
      }));
    const keywords = {
      type: fc.subarray(["null", "boolean", "integer", "string", "array", "object"], {
        minLength: 1,
      }),
      enum: fc.uniqueArray(fc.constantFrom(...SCALARS, { a: 1 }, [0]), { minLength: 1 }),
      format: fc.constantFrom("uri", "date-time", "int32", "hostname"),
      pattern: fc.constant("^a"),
      minLength: count,
      maximum: count,
      multipleOf: fc.constant(0.5),
      minItems: count,
      uniqueItems: fc.constant(true),
      maxProperties: count,
      required,
      dependentRequired: fc.constant({ a: ["b"] }),
      properties: members,
      dependentSchemas: members,
      patternProperties: fc.record({ "^[ab]": child }, { noNullPrototype: true }),
      ...Object.fromEntries(
        ["allOf", "anyOf", "oneOf", "prefixItems"].map((key) => [key, some(child)]),
      ),
      ...Object.fromEntries(
        [
          ...["additionalProperties", "propertyNames", "items", "contains", "not"],
          ...(withUnevaluated ? ["unevaluatedProperties", "unevaluatedItems"] : []),
        ].map((key) => [key, child]),
      ),
    };
    const keyword = fc.oneof(
      ...Object.entries(keywords).map(([key, values]) => values.map((value) => ({ [key]: value }))),
    );
    const leaves = [
      true,
      false,
      { type: "string" },
      { type: "number" },
      { type: "object" },
      ...(withDates ? [date, date] : []),
    ];
    return {
      schema: fc.oneof({ maxDepth: 4 }, fc.constantFrom(...leaves), tie("inner"), tie("inner")),
      inner: fc.oneof(
        { weight: 4, arbitrary: some(keyword).map(merged) },
        {
          weight: 2,
          arbitrary: fc.record(
            {
              type: fc.constant("object"),
              properties: members,
              required,
              additionalProperties: child,
            },
            { requiredKeys: ["type", "properties"] },
          ),
        },
        fc.record({ type: fc.constant("array"), items: child }),
        fc.record({ if: child, then: child, else: child }, { requiredKeys: ["if", "then"] }),
        fc.tuple(tagged("a"), tagged(1)).map((oneOf) => ({ oneOf })),
        child.map((other) => ({ anyOf: [other, { type: "null" }] })),
        fc.constant({ type: "object", properties: { a: { $ref: "#" } } }),
      ),
    };
  });
  return schema.map((value) => JSON.parse(JSON.stringify(value)));
}

function valuesOf(leaf, dress = (plain) => plain) {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie("value"), { maxLength: 3 }),
      dress(fc.dictionary(name, tie("value"), { noNullPrototype: true })),
      dress(fc.dictionary(name, tie("value"), { noNullPrototype: true })),
    ),
  })).value;
}

export const jsonValues = valuesOf(scalar);

/** Values as a program may hold them: with Dates, absent members, classes, and what JSON would lose. */
export const memoryValues = valuesOf(
  fc.oneof(
    { weight: 8, arbitrary: scalar },
    { weight: 3, arbitrary: fc.constantFrom(new Date(STAMP), new Date(-1), undefined) },
    fc.constantFrom(Number.NaN, new Date(Number.NaN), new Map(), 1n, () => 1),
  ),
  (plain) =>
    fc.tuple(plain, fc.nat(9)).map(([members, style]) => {
      if (style === 0)
        return Object.assign(Object.create({ a: 1, toJSON: () => "other" }), members);
      if (style === 1)
        return Object.defineProperty(members, "kind", { value: "a", enumerable: false });
      return style === 2 ? Object.assign(Object.create(null), members) : members;
    }),
);
