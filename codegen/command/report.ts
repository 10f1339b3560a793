// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { GenerateResult } from "../generate.js";
import type { Change } from "../output/plan.js";
import { displayPath, formatDiagnostic } from "../support/diagnostics.js";
import { loadPackage } from "../support/package-files.js";

const MAX_SECRETS_LISTED = 50;
const MAX_CHANGED_LINES = 2000;

export function printWarnings({ warnings }: GenerateResult): void {
  for (const warning of warnings) console.error(formatDiagnostic(warning));
}

export function printSummary({ files, changes, types }: GenerateResult): void {
  for (const { file, kind } of changes) {
    console.log(`${kind === "orphaned" ? "removed" : "wrote"} ${displayPath(file)}`);
  }
  const unchanged = files.length - changes.filter(({ kind }) => kind !== "orphaned").length;
  if (unchanged > 0) console.log(`${unchanged} of ${files.length} files were up to date`);

  for (const { name, secrets } of types) {
    const listed = secrets.slice(0, MAX_SECRETS_LISTED);
    if (secrets.length > listed.length) listed.push("and more");
    console.log(
      `${name} has ${secrets.length === 0 ? "no secrets" : `secrets at: ${listed.join(", ")}`}`,
    );
  }
}

export function printCheck({ files, changes }: GenerateResult): void {
  for (const change of changes)
    console.log(`${displayPath(change.file)} is ${change.kind}\n${diffOf(change)}`);
  if (changes.length === 0) console.log(`All ${files.length} generated files are up to date`);
  else console.error("The generated code is not up to date. Run the same command without --check.");
}

function diffOf({ file, before = "", after = "" }: Change): string {
  const { createTwoFilesPatch }: typeof import("diff") = loadPackage("diff");
  const name = displayPath(file);
  const options = { context: 3, maxEditLength: MAX_CHANGED_LINES, stripTrailingCr: true };
  const patch = createTwoFilesPatch(name, name, before, after, "on disk", "generated", options);
  return patch?.slice(patch.indexOf("--- ")) ?? `More than ${MAX_CHANGED_LINES} lines differ.\n`;
}
