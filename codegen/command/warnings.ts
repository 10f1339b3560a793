// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { type Diagnostic, formatDiagnostic, formatPosition } from "../support/diagnostics.js";

/** More warnings of unmarked names than this are only given as the list to paste. */
const MAX_SPELLED_OUT = 10;

/** Prints the problems of a run. Several unmarked names also come as the lines of a marks file. */
export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const unmarked = diagnostics.filter(({ entry }) => entry !== undefined);
  const spelled =
    unmarked.length > MAX_SPELLED_OUT
      ? diagnostics.filter(({ entry }) => entry === undefined)
      : diagnostics;
  for (const diagnostic of spelled) console.error(formatDiagnostic(diagnostic));

  const [first, second] = unmarked;
  if (first === undefined || second === undefined) return;
  const lines = new Map(
    unmarked.map((each) => [
      each.entry,
      `  - ${asYaml(each.entry ?? "")} # ${formatPosition(each)}`,
    ]),
  );
  console.error(
    [
      `# ${first.severity}: ${unmarked.length} members look like secrets but are not marked, so logs would show them.`,
      '# Paste this into a file for --marks, and move those that are no secrets under "plain:".',
      "secret:",
      ...lines.values(),
    ].join("\n"),
  );
}

function asYaml(entry: string): string {
  return /^[a-z_][\w-]*\.[\w$.*[\]-]+$/i.test(entry) ? entry : JSON.stringify(entry);
}
