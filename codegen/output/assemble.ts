// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { type Binding, type Module, printImports, splitImports } from "../emit/print/imports.js";
import { RUNTIME } from "../emit/print/source-file.js";
import type { ImportExtension } from "../options.js";
import { compareText } from "../support/text.js";
import { ATTRIBUTES_FILE, attributesFor } from "./attributes.js";
import { formatAll } from "./format.js";
import { headerFor } from "./header.js";
import { RuntimeCopy } from "./runtime.js";

/** The text of each file, by its path in the output folder. */
export type Files = Map<string, string>;

export interface Finish {
  readonly sources: readonly string[];
  readonly notice: string;
  readonly importExtension: ImportExtension;
  /** What to import the helpers from. Without it they are copied. */
  readonly runtime: string | undefined;
}

/** The final files: the modules formatted, the runtime that they need, and a header on each. */
export async function assemble(
  emitted: Iterable<[file: string, code: string]>,
  { sources, notice, importExtension, runtime }: Finish,
): Promise<Files> {
  const copy = new RuntimeCopy();
  const ending = importExtension === "none" ? "" : `.${importExtension}`;
  const withEnding = (from: string): string => from.replace(/\.js$/, ending);
  const specifierOf = ({ name, from }: Binding): string =>
    from === `${RUNTIME}.js` ? (runtime ?? withEnding(copy.use(name))) : withEnding(from);

  function finish([file, { preamble, bindings, body }]: [string, Module]): [string, string] {
    const imports = printImports(bindings.map((each) => ({ ...each, from: specifierOf(each) })));
    const blocks = [`${headerFor(file, sources, notice)}\n`, preamble, imports, body];
    return [file, blocks.filter((block) => block !== "").join("\n")];
  }

  const own = (await formatAll(emitted)).map(([file, code]) => finish([file, splitImports(code)]));
  const files = [...own, ...[...copy.modules()].map(finish)].sort(([a], [b]) => compareText(a, b));
  return new Map([[ATTRIBUTES_FILE, attributesFor(files.map(([file]) => file))], ...files]);
}
