// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { loadPackage } from "./package-files.js";

/**
 * Where the build saves a compiled meta-schema or template. Compiling them on every run would take
 * a sixth of its time.
 */
export function precompiledFile(name: string): string {
  return fileURLToPath(new URL(`precompiled/${name}.cjs`, import.meta.url));
}

/** What the build saved, or `undefined` when running from source. */
export function loadPrecompiled<T>(name: string): T | undefined {
  const file = precompiledFile(name);
  return existsSync(file) ? loadPackage(file) : undefined;
}
