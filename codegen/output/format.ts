// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { format } from "oxfmt";
import { PRINT_WIDTH } from "../emit/print/imports.js";

/**
 * Formats each module on another thread while the next is made, in prettier's style but many times
 * as fast. It reads no configuration, so the output is the same in every project.
 */
export async function formatAll(
  modules: Iterable<[file: string, code: string]>,
): Promise<(readonly [file: string, code: string])[]> {
  // Until a first call has loaded the formatter, every other would wait for this thread.
  await format("empty.ts", "");
  return Promise.all(
    Array.from(modules, async ([file, code]) => [file, await formatFile(file, code)] as const),
  );
}

async function formatFile(file: string, code: string): Promise<string> {
  // ajv's code keeps a check to a line, where a formatter would give it several.
  if (file === "checks.ts") return indent(code);
  const { code: formatted, errors } = await format(file, code, { printWidth: PRINT_WIDTH });
  if (errors[0])
    throw new Error(`credgen wrote a ${file} that does not parse: ${errors[0].message}`);
  return formatted;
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
