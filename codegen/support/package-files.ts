// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

/** Loads a package on first need, which keeps what a run does not use out of its start-up time. */
export const loadPackage: NodeJS.Require = createRequire(import.meta.url);

// Found by name, because this file lies at different depths in the source and in the build.
const packageRoot = path.dirname(loadPackage.resolve("credgen/package.json"));

export function packagePath(file: string): string {
  return path.join(packageRoot, file);
}

export function readPackageFile(file: string): string {
  return readFileSync(packagePath(file), "utf8").replaceAll("\r\n", "\n");
}
