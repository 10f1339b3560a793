// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { beforeAll, describe, expect, it } from "vitest";
import { expectNoLeak } from "../../../support/leaks.js";
import { Project } from "../../../support/project.js";
import { buildModule, ZOD } from "./support.js";

const SOURCE = `${ZOD}import * as mini from "zod/mini";
export const Db = z.object({ host: z.string(), phrase: secret() });
export const jobSchema = z.object({
  at: z.date(), until: z.date().nullable(), hosts: z.array(z.string()).min(1), db: Db.optional(),
  tags: z.array(z.object({ a: z.number() })).readonly(), grid: z.array(z.array(z.string()).readonly()),
  pair: z.tuple([z.string(), secret()]).readonly(), note: z.string().optional(), exact: z.string().exactOptional(),
  level: z.enum(["low", "high"]).default("low"), byLevel: z.record(z.enum(["a", "b"]), z.number()),
  some: z.partialRecord(z.enum(["a", "b"]), z.number()), byId: z.record(z.number(), z.string()),
  auth: z.discriminatedUnion("type", [z.object({ type: z.literal("none") }), z.object({ type: z.literal("key"), value: secret() })]),
  both: Db.and(z.object({ port: z.int() })), loose: z.looseObject({ a: z.boolean() }),
}).meta({ "x-store": { name: "JobStore", key: "level" } });
export const Env = z.object({
  PORT: z.coerce.number().min(1).default(80), DEBUG: z.stringbool().default(false), URL: z.url(), MIRROR: z.url().default(""),
  NAME: z.string().min(3).trim(), MODE: z.string().regex(/^dev$/i), MAIL: z.email(), TRIES: z.int().min(1).catch(0),
  SEED: secret().optional().transform((text) => text?.trim()), SALT: secret().default(process.env.PATH ?? ""),
  SIZE: z.string().default("5").transform(Number),
  HOSTS: z.string().transform((text) => text.split(",")).pipe(z.array(z.string())),
});
export const Tree = z.object({ name: z.string(), phrase: secret(), get children() { return z.array(Tree); } });
export const Unsaid = z.object({
  size: z.bigint(),
  upper: z.string().transform((text) => text.toUpperCase()),
  seen: z.string().transform((text) => text.length).meta({ "x-secret": false }),
  moved: Db.transform(({ phrase }) => ({ other: phrase })).pipe(z.object({ other: z.string() })),
  piped: Db.pipe(z.object({ host: z.string(), phrase: z.string() })),
  byName: z.map(z.string(), secret()),
});
const plain = z.object({ a: z.string() }), vault = plain.meta({ "x-secret": true });
const own = z.registry<{ "x-secret": boolean; type: string }>();
export const Derived = z.object({
  plain, partial: vault.partial(), extended: vault.extend({ b: z.string() }), picked: vault.strict().pick({ a: true }),
  registered: z.string().register(own, { "x-secret": true, type: "input" }), unmarked: secret().meta({ "x-secret": false }),
  keys: z.record(secret(), z.number()), ticket: z.jwt(),
});
export const Mini = mini.object({
  user: mini.string().check(mini.minLength(2)), a: mini.optional(mini.string().register(mini.globalRegistry, { "x-secret": true })),
  b: mini.string().check(mini.meta({ "x-secret": true }), mini.minLength(1)),
});
export const retries = 3, config = { type: "postgres" }, helper = secret;`;

const USAGE = `import type { z } from "zod";
  same<z.infer<Own["jobSchema"]>, gen.Job>((a) => a, (b) => b);
  same<z.infer<Own["Tree"]>, gen.Tree>((a) => a, (b) => b);
  same<z.infer<Own["Mini"]>, gen.Mini>((a) => a, (b) => b);
  export const takes = (env: z.infer<Own["Env"]>, unsaid: z.infer<Own["Unsaid"]>) => [gen.encodeEnv(env), gen.cloneUnsaid(unsaid)];`;

describe("a zod module", () => {
  let built: Awaited<ReturnType<typeof buildModule>>;
  beforeAll(async () => {
    built = await buildModule(SOURCE, USAGE);
  });

  it("gives a type for each schema, equal to the inferred one", () => {
    expect(built.errors).toEqual([]);
    expect(Object.keys(built.secrets).sort().join()).toBe("Db,Derived,Env,Job,Mini,Tree,Unsaid");
    expect(built.gen.createJobStore).toBeTypeOf("function");
  });

  it("takes what parse gives through JSON and back", () => {
    const { own, gen } = built;
    const db = { host: "h", phrase: "LEAK" };
    const job = own.jobSchema.parse({
      at: new Date(1),
      until: null,
      hosts: ["a"],
      db,
      tags: [{ a: 1 }],
      grid: [["a"]],
      pair: ["a", "LEAK"],
      byLevel: { a: 1, b: 2 },
      some: { b: 1 },
      byId: { 1: "a" },
      auth: { type: "key", value: "LEAK" },
      both: { ...db, port: 1 },
      loose: { a: true, b: 1 },
    });
    expectNoLeak(gen.redactJob(job));
    expect(JSON.stringify(gen.decodeJob(gen.encodeJob(gen.cloneJob(job)))).length).toBe(
      JSON.stringify(job).length,
    );
    expect(gen.decodeJob(gen.encodeJob(job)).at).toEqual(new Date(1));
    expect(
      [{ hosts: [] }, { both: db }, { byLevel: {} }].map((change) =>
        gen.isJob({ ...job, ...change }),
      ),
    ).toEqual([false, false, false]);
  });

  it("takes a parsed environment, whatever zod let pass", () => {
    const { own, gen } = built;
    const env = own.Env.parse({
      URL: "postgres://app:LEAK@é@db/a b",
      NAME: " a ",
      MODE: "DEV",
      MAIL: "a@b.example",
      SALT: "LEAK",
      HOSTS: "a,b",
    });
    gen.assertEnv(env);
    expect(gen.redactEnv(env)).toMatchObject({
      PORT: 80,
      SIZE: 5,
      DEBUG: false,
      SALT: "[REDACTED]",
      HOSTS: ["a", "b"],
    });
    expectNoLeak(gen.redactEnv(env));
    expect(
      [{ PORT: 0 }, { URL: "no url" }, { MAIL: "a" }].map((change) =>
        gen.isEnv({ ...env, ...change }),
      ),
    ).toEqual([false, false, false]);
  });

  it("writes no default into the output", () => {
    expect(JSON.stringify(built.project.snapshot())).not.toContain(process.env.PATH);
  });

  it("keeps marks that zod forgets", () => {
    expect(built.secrets.Derived.map((place) => place.replace(/\W.*/, ""))).toEqual([
      "partial",
      "extended",
      "picked",
      "registered",
      "unmarked",
      "keys",
      "ticket",
    ]);
    expect(built.secrets.Mini).toEqual(["a", "b"]);
    expect(built.gen.isMini({ user: "a", b: "b" })).toBe(false);
  });

  it("hides what JSON Schema cannot say, and names its place", () => {
    expect(built.secrets.Unsaid).toEqual(["size", "upper", "moved", "piped.phrase", "byName"]);
    const lineOf = (name) => SOURCE.slice(0, SOURCE.indexOf(`  ${name}:`)).split("\n").length;
    expect(built.warnings.map((warning) => warning.replace(/, which.*/, ""))).toEqual([
      `${lineOf("size")}: "Unsaid.size" is a bigint`,
      `${lineOf("upper")}: "Unsaid.upper" is a transform`,
      `${lineOf("moved")}: "Unsaid.moved" is made from something that holds a secret`,
    ]);
  });
});

it("lets a marks file settle what is unsaid, in a module that cannot be edited", async () => {
  const project = new Project({
    "a.ts": `${ZOD}export const A = z.object({ a: z.custom(), b: z.bigint(), c: z.string().transform(String.raw) });`,
    "marks.yaml": "{ plain: [A.a], secret: [A.b, A.c] }",
  });
  const { types } = await project.generate({
    schemas: ["a.ts"],
    marks: "marks.yaml",
    strict: true,
  });
  expect(types[0].secrets).toEqual(["b", "c"]);
});
