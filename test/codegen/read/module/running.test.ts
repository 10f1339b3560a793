// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import fs from "node:fs";
import { afterEach, expect, it, vi } from "vitest";
import { expectNoLeak } from "../../../support/leaks.js";
import { Project } from "../../../support/project.js";
import { watching } from "../../../support/watching.js";
import { ZOD } from "./support.js";

const LOGIN = `${ZOD}export const Login = z.object({ user: z.string(), phrase: secret() });\n`;
const typesOf = async (files, input) =>
  (await new Project(files).generate({ schemas: [input], emit: ["types"] })).types.map(
    ({ name, secrets }) => `${name} ${secrets}`,
  );

afterEach(() => vi.unstubAllEnvs());

it.each([
  ["CommonJS that leaves a timer", { "a.cts": `${LOGIN}setInterval(() => {}, 1000);` }, "a.cts"],
  [
    "a default export",
    { "login.schema.mjs": LOGIN.replace("const Login =", "default") },
    "login.schema.mjs",
  ],
  ["one export of two", { "a.ts": `${LOGIN}export const Other = z.string();` }, "a.ts#Login"],
])("reads %s", async (_, files, input) => {
  expect(await typesOf(files, input)).toEqual(["Login phrase"]);
});

it.each([
  [
    `${ZOD}z.object({ HOST: z.string() }).parse(process.env);`,
    /^a.ts:3:\d+ .*ZodError: HOST: Invalid input/,
  ],
  [
    '\nthrow new Error("cannot use " + process.env.SEED);',
    /^a.ts:2:7 .*Error: cannot use \[REDACTED\]/,
  ],
  [
    'console.error("no", process.env.SEED); process.exit(3);',
    /status 3, and said: no \[REDACTED\]/,
  ],
  ["\nexport const a = ;", /^a.ts:2:\d+ .*Unexpected/],
  ['import "./gone.js";', /Cannot find module .*gone\.js/],
  ["export const size = 1;", /^a.ts:1:1 no export of the module is a schema/],
  [
    'import { z } from "zod/v3";\nexport const A = z.string();',
    /^a.ts:2:14 "A" is a zod 3 .*"zod\/v4"/,
  ],
  [`${ZOD}export const A = z.literal(process.env.API_KEY);`, /holds the value of API_KEY/],
])("names the cause of fault %#", async (source, expected) => {
  vi.stubEnv("SEED", "LEAK-seed");
  vi.stubEnv("API_KEY", "LEAK-key");
  const problems = await new Project({ "a.ts": source }).problems({ schemas: ["a.ts"] });
  expectNoLeak(problems);
  expect(problems).toEqual([expect.stringMatching(expected)]);
});

it("never runs a module that a schema refers to", async () => {
  const project = new Project({
    "schema.json": { $ref: "a.mjs" },
    "a.mjs": 'import fs from "node:fs";\nfs.rmSync(import.meta.filename);',
  });
  await project.problems();
  expect(fs.existsSync(project.path("a.mjs"))).toBe(true);
});

it.each(["module", "commonjs"])(
  "follows and watches imports by tsconfig's paths (%s)",
  async (type) => {
    const db = (member) => `${ZOD}export const Db = z.object({\n  ${member} });`;
    const project = new Project({
      "app/package.json": { type },
      "app/tsconfig.json": { compilerOptions: { paths: { "@app/*": ["./*"] } } },
      "app/a.ts":
        'import { z } from "zod"; import { Db } from "@app/db"; export const A = z.object({ db: Db });',
      "app/db.ts": db("password: z.string()"),
    });
    const save = watching(project, "app/a.ts", "--out", "out", "--emit", "types");
    await save({}, 'app/db.ts:4:3: warning: "password" is named like a secret');
    await save({}, "Watching");
    await save({ "app/db.ts": db("pin: secret()") }, "A has secrets at: db.pin");
  },
);
