// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { loadPackage } from "../support/package-files.js";

/** ajv's code is most of the output and nobody edits it, and prettier would double the run time. */
export function formatFile(file: string, code: string): Promise<string> | string {
  return file === "checks.ts" ? indent(code) : prettify(code);
}

/** The standalone build reads no configuration, so the output is the same in every project. */
function prettify(code: string): Promise<string> {
  const { format }: typeof import("prettier/standalone") = loadPackage("prettier/standalone");
  const plugins = ["babel", "estree"].map((name) => loadPackage(`prettier/plugins/${name}`));
  return format(code, { parser: "babel-ts", plugins, printWidth: 100 });
}

/** For ajv's style, in which a block's braces end and start their lines. */
function indent(code: string): string {
  let depth = 0;
  const lines = code
    .trim()
    .split("\n")
    .map((line) => {
      if (line.startsWith("}")) depth--;
      const indented = line === "" ? "" : "  ".repeat(depth) + line;
      if (line.endsWith("{")) depth++;
      return indented;
    });
  return `${lines.join("\n")}\n`;
}
