// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { expect } from "vitest";
import {
  closed,
  listOf,
  mapOf,
  number,
  open,
  ref,
  secret,
  text,
} from "../../../support/schemas.js";
import { describeCases } from "../../../support/verdicts.js";

const when = (kind, then, more) => ({
  if: { properties: { kind: { const: kind } } },
  then,
  ...more,
});
const needing = (properties) => open(properties, { required: Object.keys(properties) });
const refused = (code) => `// @ts-expect-error\n${code}`;
const names = (gen) => gen.read("types.ts").match(/(?<=^export \w+ )\w+/gm);

describeCases({
  "closed types": {
    schema: open(
      {
        user: text,
        pin: secret,
        free: { type: "object" },
        more: open({ a: text }, { additionalProperties: true }),
      },
      { required: ["user"], allOf: [open({ age: number })] },
    ),
    options: { closedTypes: true },
    valid: [{ user: "KEEP", other: "LEAK" }],
    usage: `export const user = (r: Omit<Root, "pin">): string => r.user;
export const open: Root = { user: "a", age: 1, free: { any: 1 }, more: { any: 1 } };
${refused("export const typo = (r: Root) => r.usr;")}`,
    check: (gen) =>
      expect(gen.cloneRoot({ user: "a", other: [1] })).toEqual({ user: "a", other: [1] }),
  },
  "a pattern for every name": {
    schema: needing({
      a: {
        type: "object",
        patternProperties: { "^(.*)$": { title: "Owner", ...needing({ name: text }) } },
      },
      b: { type: "object", patternProperties: { "^a.*$": text } },
      c: listOf({ title: "Owner", ...needing({ id: text }) }),
    }),
    usage: `export const name = (r: Root): string | undefined => r.a.x?.name;
export const b: Root["b"] = { other: 1 };
${refused('export const a: Root["a"] = { x: 1 };')}`,
    // The part that the pattern brings in does not take the name that another already had.
    check: (gen) => expect(gen.read("types.ts")).toMatch(/interface Owner \{\s+id:/),
  },
  "listed names": {
    schema: mapOf(number, {
      propertyNames: ref("name"),
      required: ["a"],
      $defs: { name: { enum: ["a", "b"] } },
    }),
    usage: `export const good: Root = { a: 1 };
${refused("export const other: Root = { a: 1, c: 1 };")}
${refused('export const text: Root = { a: 1, b: "" };')}`,
  },
  "names that are secret stay out of the type": {
    schema: mapOf(number, { propertyNames: { enum: ["LEAK"], "x-secret": true } }),
    check: (gen) => expect(gen.read("types.ts")).not.toContain("LEAK"),
  },
  "conditions on a tag": {
    schema: open(
      { kind: { enum: ["s3", "file", "tmp", "off"] }, path: text },
      {
        required: ["kind"],
        allOf: [
          when("s3", needing({ bucket: text, key_id: secret })),
          when("file", { required: ["path"] }, { else: when("tmp", needing({ size: number })) }),
        ],
      },
    ),
    valid: [{ kind: "s3", bucket: "KEEP", key_id: "LEAK" }],
    usage: `export const size = (r: Root): number =>
  r.kind === "s3" ? r.bucket.length : r.kind === "file" ? r.path.length : r.kind === "tmp" ? r.size : 0;
export const off: Root = { kind: "off", bucket: 1 };
${refused('export const bare: Root = { kind: "s3" };')}`,
  },
  "a condition on an optional switch": {
    schema: open({ kind: { type: "boolean" } }, when(true, open({ port: number }))),
    usage: `export const port = (r: Root): number | undefined => (r.kind === true ? r.port : undefined);
export const all: Root[] = [{}, { kind: false, port: "" }];`,
  },
  "a condition that asks for more than the tag": {
    schema: open(
      { kind: { enum: ["a", "b"] } },
      {
        if: { properties: { kind: { const: "a" } }, minProperties: 3 },
        then: needing({ port: number }),
      },
    ),
    usage: 'export const short: Root = { kind: "a" };',
  },
  "members that every branch, or another part, requires": {
    schema: {
      allOf: [ref("base"), { required: ["name"] }],
      properties: { id: text },
      anyOf: [{ required: ["id", "from"] }, { required: ["id", "to"] }],
      $defs: { base: open({ name: { type: ["string", "null"] }, from: text }) },
    },
    usage: `export const both = (r: Root): [string, string | null] => [r.id, r.name];
export const least: Root = { id: "", name: null, to: 1 };`,
  },
  "unions without what adds nothing": {
    schema: open(
      {
        a: { anyOf: [ref("level"), text] },
        c: { anyOf: [ref("level"), number] },
      },
      { additionalProperties: text, $defs: { level: { enum: ["low", null] } } },
    ),
    check: (gen) =>
      expect(gen.read("types.ts")).toContain(
        "  a?: null | string;\n  c?: Level | number;\n  [k: string]: string | null | number | undefined;",
      ),
  },
  "a root that only refers to a definition": {
    schema: { ...ref("node"), $defs: { node: closed({ next: ref("node"), pin: secret }) } },
    usage: `import type { Node } from "./out/index.js";\nexport const same = (node: Node): Root | undefined => node.next;`,
    check(gen) {
      expect(names(gen)).toEqual(["Root", "Node"]);
      expect(gen.read("types.ts")).toContain("export interface Root {\n  next?: Root;");
    },
  },
});
