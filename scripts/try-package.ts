// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

// Installs the package into fresh projects, from a tarball and from a git URL, and uses it there.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../package.json" with { type: "json" };

const repository = path.resolve(import.meta.dirname, "..");
const scratch = mkdtempSync(path.join(tmpdir(), "credgen-package-"));

const MAIN = `import { type DCRCredentials, MemoryStorage, scopesHash } from "credgen";
import { generate } from "credgen/codegen";
import { RedisStorage } from "credgen/redis";
import { DCRResolver } from "credgen/runner";
import { MockDCRCredentialStore } from "credgen/testing";
import { type ApiKey, decodeApiKey, redactApiKey } from "./generated/index.js";

// @ts-expect-error The types are real, and not any.
export const incomplete: DCRCredentials = {};
const secrets = [{ value: "hidden", createdAt: new Date(0) }];
const key: ApiKey = decodeApiKey(JSON.stringify({ id: scopesHash([]), owner: "a@b.example", secrets }));
const { changes } = await generate({ schemas: ["schema.yaml"], out: "generated", check: true });
new DCRResolver({ store: new MemoryStorage() });
new MockDCRCredentialStore().verify();
console.log(JSON.stringify([RedisStorage.name, changes, redactApiKey(key)]));
`;

function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, {
    cwd,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
}

function tryInstalled(title: string, source: string): void {
  const project = path.join(scratch, title);
  const compilerOptions = { strict: true, module: "nodenext", target: "es2022", types: ["node"] };
  mkdirSync(project);
  writeFileSync(path.join(project, "package.json"), '{ "type": "module" }');
  writeFileSync(path.join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  writeFileSync(path.join(project, "main.ts"), MAIN);
  cpSync(
    path.join(repository, "examples/api-keys/api-key.schema.yaml"),
    path.join(project, "schema.yaml"),
  );

  const others = (["typescript", "@types/node", "ioredis"] as const).map(
    (name) => `${name}@${manifest.devDependencies[name]}`,
  );
  run(project, "npm", "install", source, ...others);
  run(project, "npx", "--no", "--", "credgen", "schema.yaml", "--out", "generated", "--strict");
  run(project, "npx", "--no", "--", "tsc");
  assert.match(run(project, "node", "main.js"), /^\["RedisStorage",\[\],.*"value":"\[REDACTED\]"/);
  assert.match(run(project, "npx", "--no", "--", "credgen", "audit"), /^0 findings/);

  // With the generator's packages and the optional peer gone, the run-time entry points still load.
  const unneeded = Object.keys(manifest.dependencies).filter(
    (name) => !/^(ajv-formats|cluster-key-slot|oauth4webapi)$/.test(name),
  );
  for (const name of [...unneeded, "ioredis"])
    rmSync(path.join(project, "node_modules", name), { recursive: true });
  const imports = ["", "/testing", "/redis", "/runner"].map((entry) => `import "credgen${entry}";`);
  run(project, "node", "--input-type=module", "--eval", imports.join(""));
  console.log(`The package works when installed from ${title}`);
}

try {
  run(repository, "npm", "pack", "--silent", "--pack-destination", scratch);
  tryInstalled("tarball", path.join(scratch, `credgen-${manifest.version}.tgz`));
  tryInstalled("git", `git+${pathToFileURL(repository).href}`);
} finally {
  rmSync(scratch, { recursive: true });
}
