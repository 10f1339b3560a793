// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import path from "node:path";
import { checkGraph } from "./check/graph.js";
import { checkIdleMarks } from "./check/idle-marks.js";
import { checkNearMisses } from "./check/near-misses.js";
import type { RootType } from "./model/model.js";
import { buildRootTypes } from "./model/root-types.js";
import { checkSecretNames } from "./model/unmarked-names.js";
import type { GenerateOptions } from "./options.js";
import { expandInput } from "./read/inputs.js";
import { Library } from "./schema/library.js";
import { linkSchemas } from "./schema/link.js";
import { isPresent } from "./schema/schema.js";
import { type Diagnostics, startOf, UsageError } from "./support/diagnostics.js";

/** Reads, checks and models the schemas, going as far as it can so that all faults are reported. */
export function loadModel(
  { schemas, name, secretKeywords = [] }: GenerateOptions,
  diagnostics: Diagnostics,
  onFile: (file: string) => void,
): RootType[] {
  const files = schemas.flatMap((input) => {
    const matches = expandInput(input);
    if (matches.length === 0)
      diagnostics.error(
        startOf(path.resolve(input)),
        "no file matches this glob",
        "Check the pattern.",
      );
    return matches;
  });
  // Sorted, so that the output does not depend on the order of the arguments.
  const inputs = [...new Set(files)].sort();
  if (name !== undefined && inputs.length > 1) {
    throw new UsageError('--name takes a single schema. Give each of several a "title".');
  }

  const library = new Library(diagnostics, {
    onFile,
    onSite: (site) => checkNearMisses(site, secretKeywords, diagnostics),
  });
  const tops = [...new Set(inputs.map((file) => library.load(file)).filter(isPresent))];
  const graph = linkSchemas(tops, library, secretKeywords, diagnostics);
  checkGraph(graph, diagnostics);
  checkIdleMarks(graph, secretKeywords, diagnostics);
  const roots = buildRootTypes(graph, name, diagnostics);
  checkSecretNames(
    roots.map((root) => root.place),
    diagnostics,
  );
  return roots;
}
