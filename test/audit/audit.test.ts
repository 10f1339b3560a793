// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import fs from "node:fs";
import { expect, it } from "vitest";
import { Project, repository } from "../support/project.js";
import { auditOf, LEAK, smallProject } from "./support.js";

const small = { lib: ["es5"], types: [] };

it("sees the tags in an installed package's declarations", () => {
  const project = new Project(
    {
      "main.ts": `import { type DCRCredentials, encodeDCRCredentials, redactDCRCredentials } from "credgen";
        import { createLogGuard } from "credgen/guard";
        declare const record: DCRCredentials;
        console.log(redactDCRCredentials(record), record.clientId, createLogGuard().scrub(record));
        console.log(record);
        console.log(encodeDCRCredentials(record));`,
      "tsconfig.json": { compilerOptions: { ...small, strict: true, module: "nodenext" } },
    },
    { linkModules: false },
  );
  for (const part of ["package.json", "dist/src"]) {
    fs.cpSync(`${repository}/${part}`, project.path(`node_modules/credgen/${part}`), {
      recursive: true,
    });
  }
  expect(auditOf(project).findings).toMatchObject([
    { line: 5, column: 21, secret: "record.clientSecret", sink: "console.log" },
    { line: 6, secret: "record.clientSecret" },
  ]);
});

it("exits 0 without findings, and warns of what it cannot see", () => {
  const project = smallProject({ "a.ts": 'import { b } from "./missing.js";\nconsole.log(b);' });
  const { status, stdout, stderr } = project.credgen("audit");
  expect([status, stdout]).toEqual([0, "0 findings in 1 file, with 0 secret places known\n"]);
  expect(stderr).toContain('a.ts:1:19: warning: "./missing.js" has no types');
  expect(stderr).toMatch(/nothing is marked as secret.*\n.*@secret.*--marks.*--by-name/);
});

it("audits each -p, follows references, and reports a shared file once", () => {
  const project = new Project({
    "one/tsconfig.json": { files: [], references: [{ path: "app" }] },
    "one/app/tsconfig.json": { compilerOptions: { ...small, composite: true } },
    "one/app/a.ts": LEAK,
    "two/tsconfig.json": { compilerOptions: small, files: ["b.ts", "../one/app/a.ts"] },
    "two/b.ts": LEAK,
  });
  const { status, stdout } = project.credgen("audit", "-p", "one", "-p", "two/tsconfig.json");
  expect([status, ...stdout.match(/^\S+(?=: the)|^\d.*/gm)]).toEqual([
    1,
    "one/app/a.ts:4:13",
    "two/b.ts:4:13",
    "2 findings in 2 files, with 2 secret places known",
  ]);
});

it("sees into an ESM-only package, and into a workspace that is not built", () => {
  const types = "export interface A {\n/** @secret */\npin: string }";
  const nodeNext = { ...small, module: "nodenext", composite: true };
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
  expect(auditOf(project)).toMatchObject({ warnings: [], findings: [{}, {}] });
});

it("ends on a variable that is wrapped in itself again and again", () => {
  const steps = Array.from({ length: 40 }, (_, n) => `if (Math.random()) b = { k${n}: b };`);
  const code = LEAK.replace(
    "console.log(a);",
    ["let b: object = { a };", ...steps, "console.log(b);"].join("\n"),
  );
  expect(auditOf(smallProject({ "a.ts": code })).findings).toHaveLength(1);
});

it("follows chains of a thousand calls", () => {
  const length = 1000;
  const links = Array.from(
    { length },
    (_, n) =>
      `function get${n + 1}(a: string): string { return get${n}(a); }\nfunction put${n + 1}(a: string): void { put${n}(a); }`,
  );
  const code = LEAK.replace(
    "console.log(a);",
    `function get0(a: string) { return a; }
    function put0(a: string) { console.log(a); }
    ${links.join("\n")}
    put${length}(get${length}(a.pin));
    put${length}(get${length}("plain"));`,
  );
  const { findings } = auditOf(smallProject({ "a.ts": code }));
  expect(findings.map(({ sink, trace }) => [sink, trace.length > 2 * length])).toEqual([
    [`put${length}`, true],
  ]);
});

it.each([
  [{ removeComments: true, declaration: true }, 1],
  [{ removeComments: true }, 0],
])("warns if %o strips the tags from declarations", (options, count) => {
  const { warnings } = auditOf(smallProject({ "a.ts": LEAK }, options));
  expect(warnings.map(({ message }) => message.slice(0, 16))).toEqual(
    Array(count).fill('"removeComments"'),
  );
});

it("refuses each mark that matches nothing", () => {
  const project = smallProject({
    "a.ts": "export interface Login { pin: string; [other: string]: unknown }",
    "marks.yaml": "secret:\n  - Login.pin\n  - Login.pn\nplain:\n  - Nothing.pin\n",
  });
  const { status, stdout, stderr } = project.credgen("audit", "--marks", "marks.yaml");
  expect([status, stdout, ...stderr.match(/^\S+: error: "\S+/gm)]).toEqual([
    2,
    "",
    'marks.yaml:3:5: error: "Login.pn"',
    'marks.yaml:5:5: error: "Nothing.pin"',
  ]);
});

it("exits 2 for a project that cannot be audited, and for an unknown format", () => {
  const project = new Project();
  expect([project.credgen("audit"), project.credgen("audit", "--format", "xml")]).toMatchObject([
    { status: 2, stdout: "", stderr: expect.stringContaining("does not exist") },
    { status: 2, stderr: expect.stringContaining("text, json, sarif or github") },
  ]);
});

it.each([
  ["is not JSON", { "tsconfig.json": "{ nope", "a.ts": LEAK }, /Cannot audit \S*tsconfig.json/],
  ["extends nothing", { "tsconfig.json": { extends: "./gone.json" }, "a.ts": LEAK }, "gone.json"],
  ["matches no file", { "tsconfig.json": { include: ["src"] }, "a.ts": LEAK }, "No inputs"],
  ["matches only declarations", { "a.d.ts": "" }, "matches no source file"],
  [
    "lists a missing file",
    { "tsconfig.json": { files: ["a.ts", "b.ts"] }, "a.ts": "" },
    "b.ts, which does not exist",
  ],
  ["has code that does not parse", { "a.ts": "const = ;" }, "a.ts:1:7"],
])("is an error if the tsconfig %s", (_, files, expected) => {
  expect(() => auditOf(smallProject(files))).toThrow(expected);
});

it("folds the far findings of one name into a warning, but never those of a run without names", () => {
  const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");
  const code = `/** @secret */
  declare const password: string;
  const step0 = "<" + password;
  ${lines(25, (n) => `const step${n + 1} = step${n};`)}
  ${lines(6, () => "console.log(step1);")}
  ${lines(8, () => "console.log(step25);")}
  export {};`;
  const project = smallProject({ "a.ts": code });
  const guessed = auditOf(project, { byName: true });
  expect(guessed.findings).toHaveLength(6 + 3);
  expect(guessed.warnings).toMatchObject([
    { line: 3, message: expect.stringContaining("password may reach 5 more places") },
  ]);
  expect(auditOf(project).findings).toHaveLength(6 + 8);
});
