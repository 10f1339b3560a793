// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import fc from "fast-check";
import { expect, it } from "vitest";
import { buildModule, ZOD } from "./support.js";

/** Each wraps a schema, and the input for it, in one more step. `S` and `V` stand for those. */
const STEPS = [
  ["S.optional()", "V"],
  ["S.nullable()", "V"],
  ["S.nullish().nonoptional()", "V"],
  ["S.default(undefined as never)", "V"],
  ["S.prefault(undefined as never)", "V"],
  ["S.catch(undefined as never)", "V"],
  ["S.readonly()", "V"],
  ["S.brand()", "V"],
  ['S.describe("a")', "V"],
  ['S.meta({ title: "A" })', "V"],
  ["S.refine(() => true)", "V"],
  ["S.superRefine(() => {}).check(() => {})", "V"],
  ["S.overwrite((value) => value)", "V"],
  ["S.transform((value) => ({ moved: value }))", "V"],
  ["S.transform((value) => JSON.stringify(value)).pipe(z.string())", "V"],
  ["S.pipe(z.any())", "V"],
  ["z.any().pipe(S)", "V"],
  ["z.preprocess((value) => value, S)", "V"],
  [
    "z.codec(S, z.string(), { decode: (value) => JSON.stringify(value), encode: (text) => JSON.parse(text) })",
    "V",
  ],
  ["z.lazy(() => S)", "V"],
  ["z.union([z.boolean(), S])", "V"],
  ["z.array(S).min(1)", "[V]"],
  ["z.array(S).pipe(z.array(z.any()))", "[V]"],
  ["z.tuple([z.number()], S)", "[1, V]"],
  ["z.record(z.string(), S)", "{ a: V }"],
  ["z.object({}).catchall(S)", "{ a: V }"],
  ["z.object({ a: S }).extend({ b: z.number() })", "{ a: V, b: 1 }"],
  ["z.object({ a: S }).partial().required()", "{ a: V }"],
  ["z.object({ a: S, b: z.number() }).omit({ b: true }).loose()", "{ a: V }"],
  ["z.object({ a: S }).and(z.object({ b: z.number() }))", "{ a: V, b: 1 }"],
  ["z.object({ a: S }).pipe(z.object({ a: z.any() }))", "{ a: V }"],
  [
    'z.discriminatedUnion("t", [z.object({ t: z.literal(1), a: S }), z.object({ t: z.literal(2) })])',
    "{ t: 1, a: V }",
  ],
  ["tree(S)", "{ next: { next: { leaf: V } } }"],
  ["named(S)", "V"],
];
const VAULT = 'z.object({ a: z.string() }).meta({ "x-secret": true })';
const STARTS = [
  [`z.object({}).extend(${VAULT}.shape)`, '{ a: "LEAK" }'],
  [`z.object({}).merge(${VAULT})`, '{ a: "LEAK" }'],
  [
    "(() => { const node = z.object({ a: z.string(), get b() { return node.optional(); } }).meta({ writeOnly: true }).refine(() => true); return node; })()",
    '{ a: "", b: { a: "LEAK" } }',
  ],
  ["secret()", '"LEAK"'],
  ["secret().min(1).trim()", '"LEAK"'],
  ['z.string().min(1).meta({ format: "password" }).max(9)', '"LEAK"'],
  [`${VAULT}.partial().extend({})`, '{ a: "LEAK" }'],
];

it.each(["zod", "zod-oldest"])("never loses a mark, whatever %s builds on it", async (zod) => {
  const steps = STEPS.filter(([step]) => zod === "zod" || !step.includes("codec"));
  const chain = fc.tuple(
    fc.constantFrom(...STARTS),
    fc.array(fc.constantFrom(...steps), { minLength: 2, maxLength: 5 }),
  );
  const chains = [
    ...steps.map((step) => [STARTS[3], [step]]),
    ...fc.sample(chain, { seed: Number(process.env.SEED ?? 7), numRuns: 120 }),
  ];
  const cases = chains.map(([start, wrappers]) =>
    wrappers.reduce(
      ([schema, value], [outer, around]) => [
        outer.replace(/\bS\b/, () => schema),
        around.replace("V", () => value),
      ],
      start,
    ),
  );
  const { own, gen, errors } = await buildModule(
    `// @ts-nocheck
    ${ZOD}let count = 0;
    const named = (schema) => schema.meta({ id: "Named" + count++ });
    const tree = (leaf) => { const node = z.object({ leaf: leaf.optional(), next: z.lazy(() => node).optional() }); return node; };
    ${cases.map(([schema], index) => `export const Case${index} = z.object({ user: z.string(), it: ${schema} });`).join("\n")}
    export const inputs = [${cases.map(([, value]) => value)}];`,
    "",
    { zod },
  );
  expect(errors).toEqual([]);

  const faults = cases.filter((_, index) => {
    const value = own[`Case${index}`].parse({ user: "KEEP", it: own.inputs[index] });
    const shown = JSON.stringify(gen[`redactCase${index}`](value));
    const isFound = gen[`secretsOfCase${index}`](value).join().includes("LEAK");
    return (
      shown.includes("LEAK") || !shown.includes("KEEP") || !isFound || !gen[`isCase${index}`](value)
    );
  });
  expect(faults.map(([schema]) => schema)).toEqual([]);
});
