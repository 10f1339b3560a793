// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import path from "node:path";
import type { Files } from "../emit/emit.js";
import type { ImportExtension } from "../options.js";
import { readPackageFile } from "../support/package-files.js";
import { compareText } from "../support/text.js";
import { ATTRIBUTES_FILE, attributesFor } from "./attributes.js";
import { formatFile } from "./format.js";
import { headerFor } from "./header.js";

const RELATIVE_IMPORT = /^((?:import|export|\}) (?:[^"\n]* )?from ")(\.\/[\w/-]+)\.js";$/gm;

export interface Finish {
  readonly sources: readonly string[];
  readonly notice: string;
  readonly importExtension: ImportExtension;
}

/** The final files: the modules formatted, the runtime files that they need, and a header on each. */
export async function assemble(
  modules: Files,
  { sources, notice, importExtension }: Finish,
): Promise<Files> {
  const formatted = [...modules].map(
    async ([file, code]) => [file, await formatFile(file, code)] as const,
  );
  const files: Files = new Map(await Promise.all(formatted));

  // The loop also visits the runtime files that it adds, and so finds their imports.
  for (const [file, code] of files) {
    for (const [, , specifier] of code.matchAll(RELATIVE_IMPORT)) {
      const imported = path.posix.join(path.posix.dirname(file), `${specifier}.ts`);
      if (!files.has(imported)) files.set(imported, readRuntime(imported));
    }
  }

  const ending = importExtension === "none" ? "" : `.${importExtension}`;
  const finished = [...files].map(([file, code]): [string, string] => [
    file,
    `${headerFor(file, sources, notice)}\n\n${code.replace(RELATIVE_IMPORT, `$1$2${ending}";`)}`,
  ]);
  finished.sort(([a], [b]) => compareText(a, b));
  return new Map([[ATTRIBUTES_FILE, attributesFor(finished.map(([file]) => file))], ...finished]);
}

function readRuntime(file: string): string {
  return readPackageFile(`codegen/${file}`).replace(/^(?:\/\/ SPDX-.*\n)+\n/, "");
}
