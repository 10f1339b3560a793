// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { beforeAll, expect, it } from "vitest";
import { expectNoLeak } from "../../../support/leaks.js";
import { buildModule } from "./support.js";

const SOURCE = `import { scope, type } from "arktype";
import Type from "typebox";
import * as v from "valibot";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
const mark = { "x-secret": true } as const;

export const BoxDb = Type.Object({ phrase: Type.String(mark) });
export const Box = Type.Object({
  user: Type.String(), db: BoxDb, more: Type.Optional(Type.Array(BoxDb, { minItems: 1 })), pair: Type.Tuple([Type.String(), Type.String(mark)]),
  tags: Type.Immutable(Type.Array(Type.String())),
  tree: Type.Cyclic({ Leaf: Type.Object({ phrase: Type.String({ ...mark, default: "LEAK" }), next: Type.Optional(Type.Ref("Leaf")) }) }, "Leaf"),
});
export const BoxBig = Type.Object({ size: Type.BigInt() });

export const literalSchema = {
  $schema: "http://json-schema.org/draft-07/schema#", type: "object",
  properties: { user: { type: "string" }, default: { $ref: "#/definitions/phrase" } }, definitions: { phrase: { type: "string", ...mark } },
} as const;

const ark = type("string").configure(mark as {});
export const Ark = type({ user: "string", at: "Date", "a?": ark, b: ark.pipe((text) => text.trim(), type("string")), c: ark.narrow(() => true).array() });
export const ArkMorph = type({ upper: type("string").pipe((text) => text.toUpperCase()), inner: type({ a: ark }).pipe(({ a }) => ({ b: a }), type({ b: "string" })) });
export const ArkTree = scope({ node: { "next?": "node", phrase: ark } }).export().node;

const vali = v.pipe(v.string(), v.metadata(mark));
export const Vali = v.object({ user: v.string(), at: v.date(), a: v.optional(vali), b: v.pipe(vali, v.transform((text) => text.trim()), v.string()), c: v.pipe(v.array(vali), v.readonly()) });
export const ValiMorph = toStandardJsonSchema(v.object({ size: v.pipe(v.string(), v.transform(Number)), inner: v.pipe(v.object({ a: vali }), v.transform(({ a }) => a)) }));`;

let built: Awaited<ReturnType<typeof buildModule>>;
beforeAll(async () => {
  built = await buildModule(
    SOURCE,
    `import type { Static } from "typebox";
    import type { InferOutput } from "valibot";
    same<Static<Own["Box"]>, gen.Box>((a) => a, (b) => b);
    same<Own["Ark"]["infer"], gen.Ark>((a) => a, (b) => b);
    same<InferOutput<Own["Vali"]>, gen.Vali>((a) => a, (b) => b);`,
  );
});

it("gives the types that each library infers", () => {
  expect(built.errors).toEqual([]);
});

it.each([
  [
    "Box",
    {
      db: { phrase: "LEAK" },
      pair: ["a", "LEAK"],
      tags: [],
      tree: { phrase: "LEAK", next: { phrase: "LEAK" } },
    },
  ],
  ["Literal", { default: "LEAK" }],
  ["Ark", { at: new Date(0), a: "LEAK", b: "LEAK", c: ["LEAK"] }],
  ["Vali", { at: new Date(0), a: "LEAK", b: "LEAK", c: ["LEAK"] }],
])("keeps the marks of %s", (name, members) => {
  const value = { user: "KEEP", ...members };
  built.gen[`assert${name}`](value);
  expect(built.gen[`redact${name}`](value).user).toBe("KEEP");
  expectNoLeak(built.gen[`redact${name}`](value));
});

it("hides what a library cannot export, and warns", () => {
  expect(built.secrets).toMatchObject({
    BoxBig: ["size"],
    ArkMorph: ["inner", "upper"],
    ValiMorph: ["size", "inner"],
  });
  expect(built.warnings.map((warning) => /"(.*?)"/.exec(warning)[1]).sort()).toEqual([
    "ArkMorph.inner",
    "ArkMorph.upper",
    "BoxBig.size",
    "ValiMorph.size",
  ]);
  expectNoLeak(built.gen.redactArkTree({ phrase: "LEAK", next: { phrase: "LEAK" } }));
  expectNoLeak(built.project.snapshot());
});
