// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import fs from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { Project, repository } from "../support/project.js";
import { closed, listOf, mapOf, secret, text } from "../support/schemas.js";

const compilerOptions = {
  strict: true,
  module: "nodenext",
  target: "es2023",
  types: ["node"],
  skipLibCheck: true,
};
const leak = "declare const a: {\n/** @secret */\npin: string };\nconsole.log(a);\nexport {};\n";

describe("on the model-labelled cases", () => {
  const cases = fs.readFileSync(new URL("cases.ts.txt", import.meta.url), "utf8");
  const lines = cases.split("\n");
  const linesEndingIn = (ending) => lines.filter((line) => line.endsWith(ending));
  let project: Project;

  beforeAll(async () => {
    project = new Project({
      "schema.json": closed({
        id: text,
        password: secret,
        nested: closed({ pin: secret, label: text }),
        pins: listOf(secret),
        headers: mapOf(secret),
        jwk: closed({ d: text }, { writeOnly: true }),
      }),
      "cases.ts": cases,
      "constants.ts": `import type { Root } from "./out/index.js";
        export const SHARED = ({} as Root).password;
        export const PLAIN = ({} as Root).id;`,
      "tsconfig.json": { compilerOptions },
    });
    await project.generate({ name: "Root" });
  });

  function reportedLines(...args) {
    const { stdout, stderr, status } = project.credgen("audit", "--format", "json", ...args);
    expect([status, stderr]).toEqual([1, ""]);
    return JSON.parse(stdout).map(({ line }) => lines[line - 1]);
  }

  it("reports exactly the marked lines", () => {
    expect(reportedLines()).toEqual(linesEndingIn("// finding"));
  });

  it("takes more sinks", () => {
    const added = reportedLines("--sink", "track").filter((line) => !line.endsWith("// finding"));
    expect(added).toEqual(linesEndingIn("// finding with --sink"));
  });

  it("names the place, the secret and the mend", () => {
    const { stdout } = project.credgen("audit", "-p", ".");
    const line = lines.indexOf("  console.log(record.nested); // finding") + 1;
    expect(stdout).toContain(
      `cases.ts:${line}:15: the secret record.nested.pin reaches console.log\n  Pass the value through its redact`,
    );
    expect(stdout).toContain("To silence this, give a reason");
  });
});

it("sees the tags in an installed package's declarations", () => {
  const project = new Project(
    {
      "main.ts": `import { type DCRCredentials, encodeDCRCredentials, redactDCRCredentials } from "credgen";
        declare const record: DCRCredentials;
        console.log(redactDCRCredentials(record), record.clientId);
        console.log(record);
        console.log(encodeDCRCredentials(record));`,
      "tsconfig.json": { compilerOptions: { ...compilerOptions, types: [] } },
    },
    { linkModules: false },
  );
  for (const part of ["package.json", "dist/src"]) {
    fs.cpSync(`${repository}/${part}`, project.path(`node_modules/credgen/${part}`), {
      recursive: true,
    });
  }
  expect(JSON.parse(project.credgen("audit", "--format", "json").stdout)).toMatchObject([
    { file: "main.ts", line: 4, column: 21, secret: "record.clientSecret", sink: "console.log" },
    { line: 5, secret: "record.clientSecret" },
  ]);
});

it("exits 0 without findings, and warns of what it cannot see", () => {
  const project = new Project({
    "a.ts": 'import { b } from "./missing.js";\nconsole.log(b);',
    "tsconfig.json": {},
  });
  expect(project.credgen("audit")).toMatchObject({
    status: 0,
    stdout: "0 findings in 1 file\n",
    stderr: expect.stringContaining('a.ts:1:19: warning: "./missing.js" has no types'),
  });
});

it("sees into an ESM-only package, and into a workspace that is not built", () => {
  const types = "export interface A {\n/** @secret */\npin: string }";
  const nodeNext = { module: "nodenext", composite: true };
  const project = new Project(
    {
      "tsconfig.json": {
        compilerOptions: nodeNext,
        files: ["main.ts"],
        references: [{ path: "lib" }],
      },
      "main.ts":
        'import type { A } from "esm";\nimport type { A as B } from "lib";\nconsole.log({} as A, {} as B);',
      "node_modules/esm/package.json": { type: "module", exports: { import: "./index.js" } },
      "node_modules/esm/index.d.ts": types,
      "lib/package.json": { type: "module", types: "dist/index.d.ts" },
      "lib/tsconfig.json": { compilerOptions: { ...nodeNext, outDir: "dist" } },
      "lib/index.ts": types,
    },
    { linkModules: false },
  );
  fs.symlinkSync(project.path("lib"), project.path("node_modules/lib"), "junction");
  expect(project.credgen("audit")).toMatchObject({
    stderr: "",
    stdout: expect.stringContaining("2 findings"),
  });
});

it("ends on a variable that is wrapped in itself again and again", () => {
  const steps = Array.from(
    { length: 40 },
    (_, index) => `if (Math.random()) b = { k${index}: b };`,
  );
  const code = leak.replace(
    "console.log(a);",
    ["let b: object = { a };", ...steps, "console.log(b);"].join("\n"),
  );
  expect(new Project({ "a.ts": code, "tsconfig.json": {} }).credgen("audit").stdout).toContain(
    "1 finding",
  );
});

it("follows project references", () => {
  const project = new Project({
    "tsconfig.json": { files: [], references: [{ path: "app" }] },
    "app/tsconfig.json": { compilerOptions: { composite: true } },
    "app/a.ts": leak,
  });
  expect(project.credgen("audit")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("app/a.ts:4:13"),
  });
});

it.each([
  ["is missing", {}, "does not exist"],
  ["is not JSON", { "tsconfig.json": "{ nope", "a.ts": leak }, "Cannot audit tsconfig.json"],
  ["extends nothing", { "tsconfig.json": { extends: "./gone.json" }, "a.ts": leak }, "gone.json"],
  [
    "matches no file",
    { "tsconfig.json": { include: ["src"] }, "a.ts": leak },
    "No inputs were found",
  ],
  ["matches only declarations", { "tsconfig.json": {}, "a.d.ts": "" }, "matches no source file"],
  [
    "lists a missing file",
    { "tsconfig.json": { files: ["a.ts", "b.ts"] }, "a.ts": "" },
    "b.ts, which does not exist",
  ],
  ["has code that does not parse", { "tsconfig.json": {}, "a.ts": "const = ;" }, "a.ts:1:7"],
])("is an error if the tsconfig %s", (_, files, expected) => {
  expect(new Project(files).credgen("audit")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(expected),
  });
});
