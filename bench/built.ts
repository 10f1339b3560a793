// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";

export const repository = path.resolve(import.meta.dirname, "..");

/** Loads the build, since that is what users run; tsx compiles differently. */
export function importBuilt<Module>(file: string): Promise<Module> {
  return import(pathToFileURL(path.join(repository, "dist", file)).href);
}

export function runScript(cwd: string, script: string, ...args: string[]): string {
  return execFileSync(process.execPath, [path.resolve(repository, script), ...args], {
    cwd,
    encoding: "utf8",
  });
}

const scratch = mkdtempSync(path.join(tmpdir(), "credgen-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** A project folder that is removed at exit. */
export function scratchProject(): string {
  const folder = mkdtempSync(path.join(scratch, "project-"));
  symlinkSync(path.join(repository, "node_modules"), path.join(folder, "node_modules"), "junction");
  writeFileSync(path.join(folder, "package.json"), '{ "type": "module" }');
  return folder;
}
