// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { afterAll } from "vitest";
import { generate } from "../../codegen/index.js";

export const repository = path.resolve(import.meta.dirname, "../..");
export const command = path.join(repository, "dist/codegen/cli.js");

const created = [];
afterAll(() => {
  for (const folder of created.splice(0)) fs.rmSync(folder, { recursive: true, force: true });
});

export function temporaryFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "credgen-test-")));
  created.push(folder);
  return folder;
}

export const STRICT_OPTIONS = {
  target: "es2022",
  module: "nodenext",
  types: ["node"],
  skipLibCheck: true,
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
};

/** A user's project in a temporary folder. */
export class Project {
  root = temporaryFolder();

  constructor(files = {}, { linkModules = true } = {}) {
    if (linkModules)
      fs.symlinkSync(path.join(repository, "node_modules"), this.path("node_modules"), "junction");
    this.write({ "package.json": { type: "module" }, ...files });
  }

  path(file) {
    return path.join(this.root, file);
  }

  write(files) {
    for (const [file, content] of Object.entries(files)) {
      const isRaw = typeof content === "string" || Buffer.isBuffer(content);
      fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
      fs.writeFileSync(this.path(file), isRaw ? content : JSON.stringify(content, null, 2));
    }
  }

  read(file) {
    return fs.readFileSync(this.path(file), "utf8");
  }

  /** The text of every file below `folder`, by relative path. */
  snapshot(folder = "out") {
    const names = fs.existsSync(this.path(folder))
      ? fs.readdirSync(this.path(folder), { recursive: true })
      : [];
    const files = names.filter((name) => fs.statSync(this.path(`${folder}/${name}`)).isFile());
    return Object.fromEntries(files.map((name) => [name, this.read(`${folder}/${name}`)]));
  }

  generate({ schemas = ["schema.json"], out = "out", marks, ...options } = {}) {
    return generate({
      schemas: schemas.map((file) => this.path(file)),
      out: this.path(out),
      marks: marks && this.path(marks),
      ...options,
    });
  }

  /** The diagnostics of a run that must fail, each as `file:line:column message mend`. */
  async problems(options = {}) {
    const error = await this.generate(options).then(
      () => new Error("generate succeeded"),
      (failure) => failure,
    );
    if (!error.diagnostics) throw error;
    return error.diagnostics.map(
      ({ file, line, column, message, mend }) =>
        `${path.relative(this.root, file)}:${line}:${column} ${message} ${mend}`,
    );
  }

  run(program, args) {
    return spawnSync(program, args, { cwd: this.root, encoding: "utf8", maxBuffer: 2 ** 28 });
  }

  credgen(...args) {
    return this.run(process.execPath, [command, ...args]);
  }

  /** Compiles everything in place with the real tsc, and returns its errors. */
  compile(options = {}) {
    this.write({ "tsconfig.json": { compilerOptions: { ...STRICT_OPTIONS, ...options } } });
    const tsc = path.join(repository, "node_modules/typescript/bin/tsc");
    const { stdout, stderr, status } = this.run(process.execPath, [tsc, "--pretty", "false"]);
    return status === 0 ? [] : (stdout + stderr).trim().split(/\n(?! )/);
  }

  /** Loads compiled output with Node's own loader, not through vitest's transforms. */
  load(file = "out/index.js") {
    return createRequire(import.meta.url)(this.path(file));
  }
}

/**
 * Generates type `Root` from each case's `schema` and compiles them in one run of tsc, together
 * with each case's `usage` code. A case with `inputs` passes those of its `files` instead, and its
 * usage has the exports as `gen`. Returns, by name, the module, the run's result and tsc's errors.
 */
export async function buildCases(cases) {
  const project = new Project();
  const folders = Object.keys(cases).map((name, index) => [name, `case${index}`]);
  const runs = {};
  for (const [name, folder] of folders) {
    const { schema = true, files = {}, inputs, usage, options = {} } = cases[name];
    for (const [file, content] of Object.entries({ "schema.json": schema, ...files })) {
      project.write({ [`${folder}/${file}`]: content });
    }
    const imported = inputs ? "type * as gen" : "type { Root }";
    if (usage)
      project.write({
        [`${folder}/usage.ts`]: `import ${imported} from "./out/index.js";\n${usage}`,
      });
    runs[name] = await project.generate({
      schemas: (inputs ?? ["schema.json"]).map((input) => `${folder}/${input}`),
      out: `${folder}/out`,
      name: inputs ? undefined : "Root",
      ...options,
      marks: options.marks && `${folder}/${options.marks}`,
    });
  }
  const errors = project.compile();
  const results = folders.map(([name, folder]) => {
    const own = errors.filter((line) => line.startsWith(`${folder}/`) || !line.startsWith("case"));
    const read = (file) => project.read(`${folder}/out/${file}`);
    return [
      name,
      { ...project.load(`${folder}/out/index.js`), errors: own, read, run: runs[name] },
    ];
  });
  return Object.fromEntries(results);
}
