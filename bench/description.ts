// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import assert from "node:assert/strict";
import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { stringify } from "yaml";
import { repository, runScript, scratchProject } from "./built.js";
import { printOverhead } from "./contest.js";
import { printRow, race, verdict } from "./measure.js";

// About the size and make-up of authentik's description: 1.7 MB of YAML, over half of it operations.
const COMPONENTS = 857;
const PATHS = 560;
const ROUNDS = 5;
/** A run of either program varies by more than the gap between them. */
const GITHUB_ROUNDS = 15;
const MAX_GITHUB_BYTES = 10e6;

const text = { type: "string" };
const refTo = (index: number): object => ({
  $ref: `#/components/schemas/Model${index % COMPONENTS}`,
});
const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

function component(index: number): object {
  if (index % 8 === 0)
    return { ...text, enum: range(6).map((value) => `choice_${index}_${value}`) };
  const kinds = [
    { ...text, maxLength: 50 + (index % 5) },
    { ...text, format: "uuid", nullable: true },
    { type: "boolean", description: `Whether model ${index} takes part in the nightly run.` },
    { type: "integer", minimum: 0, readOnly: true },
    { allOf: [refTo(index - (index % 8))], description: "One of the listed choices." },
    { type: "array", items: index % 4 === 1 ? text : refTo(index + 1) },
    { ...text, format: index % 2 ? "uri" : "date-time" },
    index % 30 === 1 ? { ...text, writeOnly: true } : text,
  ];
  const names = range(4 + (index % 11)).map((member) => `field_${(index + member) % 200}`);
  return {
    type: "object",
    description: `Model ${index} as the API gives it`,
    properties: Object.fromEntries(
      names.map((name, member) => [name, kinds[member % kinds.length]]),
    ),
    required: names.slice(0, 3),
  };
}

function pathItem(index: number): object {
  const json = (model: number): object => ({
    description: "",
    content: { "application/json": { schema: refTo(model) } },
  });
  const operation = (verb: string, more: object): object => ({
    operationId: `${verb}_${index}`,
    description: `Operation ${index}`,
    tags: ["core"],
    ...more,
    responses: { 200: json(index), 400: json(1), 403: json(2) },
  });
  const parameters = range(3).map((number) => ({
    in: "query",
    name: `filter_${number}`,
    schema: text,
  }));
  return {
    get: operation("list", { parameters }),
    post: operation("create", { requestBody: json(index + 1) }),
  };
}

export async function description(): Promise<void> {
  const folder = scratchProject();
  const document = {
    openapi: "3.0.3",
    info: { title: "Large", version: "1" },
    paths: Object.fromEntries(range(PATHS).map((index) => [`/models/${index}/`, pathItem(index)])),
    components: {
      schemas: Object.fromEntries(
        range(COMPONENTS).map((index) => [`Model${index}`, component(index)]),
      ),
    },
  };
  writeFileSync(
    path.join(folder, "api.yaml"),
    stringify(document, { aliasDuplicateObjects: false }),
  );

  // It needs TypeScript 5 as its peer, so it cannot be installed beside this project's compiler.
  const peer = path.join(folder, "peer");
  mkdirSync(peer);
  writeFileSync(path.join(peer, "package.json"), "{}");
  execSync(
    "npm install --silent openapi-typescript@7.13.0 typescript@5.9 @octokit/openapi@24.0.0",
    { cwd: peer },
  );

  const credgen =
    (...options: string[]) =>
    (): void => {
      rmSync(path.join(folder, "out"), { recursive: true, force: true });
      runScript(folder, "dist/codegen/cli.js", "api.yaml", "--out", "out", "--strict", ...options);
    };
  const times = await race(
    {
      some: credgen("--emit", "types,redact"),
      all: credgen(),
      peer: () =>
        runScript(
          folder,
          path.join(peer, "node_modules/openapi-typescript/bin/cli.js"),
          "api.yaml",
          "-o",
          "peer.ts",
        ),
    },
    ROUNDS,
  );
  const count = (file: string, pattern: RegExp): unknown =>
    readFileSync(path.join(folder, file), "utf8").match(pattern)?.length;
  assert.deepEqual(
    [count("out/types.ts", /^export \w+ Model\d+ /gm), count("peer.ts", /^ +Model\d+: /gm)],
    [COMPONENTS, COMPONENTS],
  );
  printOverhead(
    "857 components, types and redact",
    times.some,
    "openapi-typescript",
    times.peer,
    1,
  );
  printOverhead("857 components, all parts", times.all, "openapi-typescript", times.peer, 2);
  await gitHub(folder, path.join(peer, "node_modules"));
}

/** A real description of 13 MB, which spells out the same objects many times. */
async function gitHub(folder: string, modules: string): Promise<void> {
  const file = path.join(modules, "@octokit/openapi/generated/api.github.com.json");
  const out = path.join(folder, "github");
  // Both warn of things in it.
  const quietly = (script: string, ...args: string[]): unknown =>
    execFileSync(process.execPath, [script, file, ...args], { cwd: folder, stdio: "ignore" });
  const times = await race(
    {
      credgen() {
        rmSync(out, { recursive: true, force: true });
        quietly(path.join(repository, "dist/codegen/cli.js"), "--out", out);
      },
      peer: () => quietly(path.join(modules, "openapi-typescript/bin/cli.js"), "-o", "peer.ts"),
    },
    GITHUB_ROUNDS,
  );
  printOverhead(
    "GitHub's description, all parts",
    times.credgen,
    "openapi-typescript",
    times.peer,
    1,
  );

  const bytesOf = (each: string): number => (statSync(each).isFile() ? statSync(each).size : 0);
  const written = readdirSync(out, { recursive: true, encoding: "utf8" });
  assert.ok(["clone.ts", "codec.ts", "guard.ts"].every((name) => written.includes(name)));
  const ours = written.reduce((sum, name) => sum + bytesOf(path.join(out, name)), 0);
  const theirs = bytesOf(path.join(folder, "peer.ts"));
  const inMegabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(2)} MB`;
  printRow(
    "",
    inMegabytes(ours),
    "",
    inMegabytes(theirs),
    `${(ours / theirs).toFixed(2)}x its size`,
    verdict(`at most ${inMegabytes(MAX_GITHUB_BYTES)}`, ours <= MAX_GITHUB_BYTES),
  );
}
