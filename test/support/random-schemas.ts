// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import fc from "fast-check";
import { closed, date, listOf, mapOf, open, text, uri } from "./schemas.js";

// A shape is a schema with `values(isSecret)`, an arbitrary of its valid values. Text holds LEAK
// wherever a log must not show it.

const words = (isSecret) =>
  fc.string({ maxLength: 4 }).map((end) => `${isSecret ? "LEAK" : "plain"}${end}`);
const dates = fc.date({ min: new Date(0), max: new Date("9999-01-01"), noInvalidDate: true });
const names = fc.constantFrom(
  "a",
  "b",
  "c",
  "set-option",
  "",
  "__proto__",
  "constructor",
  "value",
  "0",
);
const marks = fc.constantFrom({ "x-secret": true }, { writeOnly: true });

const leaves = fc.constantFrom(
  { schema: text, values: words },
  { schema: { ...text, format: "password" }, values: () => words(true) },
  { schema: { type: "integer" }, values: () => fc.integer() },
  { schema: { type: ["boolean", "null"] }, values: () => fc.constantFrom(true, null) },
  { schema: date, values: () => dates },
  { schema: uri, values: () => fc.constant("https://me:LEAK@host.example/?LEAK") },
  { schema: {}, values: () => words(true).map((word) => ({ [word]: [word] })) },
);

/** An object whose `marked` member, if any, is made secret by what `combine` wraps around it. */
function objectOf(members, combine, marked) {
  const schema = combine(Object.fromEntries(members.map(([name, shape]) => [name, shape.schema])));
  const values = (isSecret) =>
    fc
      .tuple(
        ...members.map(([name, shape]) =>
          fc.option(shape.values(isSecret || name === marked).map((value) => [name, value])),
        ),
      )
      .map((entries) => Object.fromEntries(entries.filter((entry) => entry !== null)));
  return { schema, values };
}

const INDIRECT_MARKS = [
  (marking) => ({ allOf: [marking] }),
  (marking) => ({ anyOf: [marking, { required: ["never"] }] }),
  (marking) => ({ if: { required: ["never"] }, then: marking }),
  (marking) => ({ dependentSchemas: { never: marking } }),
];

export const shapes = fc.letrec((tie) => {
  const members = fc.uniqueArray(fc.tuple(names, tie("shape")), {
    minLength: 1,
    maxLength: 4,
    selector: ([name]) => name,
  });
  const wrap = (make) => tie("shape").map(({ schema, values }) => make(schema, values));
  return {
    shape: fc.oneof({ maxDepth: 4 }, leaves, tie("container"), tie("container")),
    container: fc.oneof(
      members.map((list) => objectOf(list, closed)),
      members.map((list) => objectOf(list, open)),
      members.map((list) =>
        objectOf(list, (properties) => ({ allOf: [{ properties }], unevaluatedProperties: false })),
      ),
      fc.tuple(members, marks, fc.constantFrom(...INDIRECT_MARKS)).map(([list, mark, indirect]) => {
        const [[marked]] = list;
        return objectOf(
          list,
          (properties) => open(properties, indirect({ properties: { [marked]: mark } })),
          marked,
        );
      }),
      fc.tuple(tie("shape"), marks).map(([{ schema, values }, mark]) => ({
        schema: { ...schema, ...mark },
        values: () => values(true),
      })),
      wrap((schema, values) => ({
        schema: listOf(schema),
        values: (isSecret) => fc.array(values(isSecret), { maxLength: 2 }),
      })),
      wrap((schema, values) => ({
        schema: { type: "array", prefixItems: [schema] },
        values: (isSecret) => fc.tuple(values(isSecret), words(true)),
      })),
      wrap((schema, values) => ({
        schema: mapOf(schema),
        values: (isSecret) =>
          fc.tuple(names, values(isSecret)).map((entry) => Object.fromEntries([entry])),
      })),
      wrap((schema, values) => ({
        schema: mapOf(schema, { propertyNames: { "x-secret": true } }),
        values: () =>
          fc.tuple(words(true), values(true)).map((entry) => Object.fromEntries([entry])),
      })),
      wrap((schema, values) => ({
        schema: { anyOf: [schema, { type: "null" }] },
        values: (isSecret) => fc.option(values(isSecret)),
      })),
    ),
  };
}).container;
