// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { type Diagnostics, quote, startOf } from "../support/diagnostics.js";
import { type LoadedProject, ownFiles, positionAt } from "./projects.js";
import { secretsIn } from "./sources/tags.js";

/** What such an import brings is `any`, so it would pass unseen. */
export function warnOfUntypedImports(
  checker: ts.TypeChecker,
  file: ts.SourceFile,
  diagnostics: Diagnostics,
): void {
  for (const { importClause, moduleSpecifier } of file.statements.filter(ts.isImportDeclaration)) {
    const name = (moduleSpecifier as ts.StringLiteral).text;
    if (!importClause || name.startsWith("node:") || checker.getSymbolAtLocation(moduleSpecifier))
      continue;
    diagnostics.warn(
      positionAt(file, moduleSpecifier.getStart()),
      `${quote(name)} has no types here, so secrets from it are not seen`,
      "Install the package or its types, or generate the code first.",
    );
  }
}

export function warnOfStrippedTags(
  { config, program }: LoadedProject,
  diagnostics: Diagnostics,
): void {
  const { removeComments, declaration, composite } = program.getCompilerOptions();
  if (!removeComments || !(declaration || composite)) return;
  if (ownFiles(program).every((file) => secretsIn(file).size === 0)) return;
  diagnostics.warn(
    startOf(config),
    '"removeComments" strips the @secret tags from the emitted declarations, so the audit of a project that imports them sees no secrets',
    'Set "removeComments" to false, at least for the run that emits the declarations.',
  );
}

export function warnOfNoSecrets(config: string, byName: boolean, diagnostics: Diagnostics): void {
  diagnostics.warn(
    startOf(config),
    `nothing is ${byName ? "marked or named like a secret" : "marked as secret"}, so the audit had nothing to look for`,
    `Tag a member with /** @secret */, or list it in a file for --marks${byName ? "" : ", or try --by-name"}.`,
  );
}

export function warnOfLimit(config: string, diagnostics: Diagnostics): void {
  diagnostics.warn(
    startOf(config),
    "too many parts of values can reach a sink here, so some deeply nested members were not followed to their origin",
    "Tag the members that hold secrets with /** @secret */: the audit sees a tag without following it.",
  );
}
