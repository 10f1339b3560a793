// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { loadPackage, packagePath } from "./package-files.js";

/**
 * Where the build saves a compiled meta-schema or template. Compiling them on every run would take
 * a sixth of its time.
 */
export function precompiledFile(name: string): string {
  return packagePath(`dist/precompiled/${name}.cjs`);
}

/** What the build saved, or `undefined` when running from source, which may be newer than the build. */
export function loadPrecompiled<T>(name: string): T | undefined {
  return import.meta.url.endsWith(".js") ? loadPackage(precompiledFile(name)) : undefined;
}
