// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import path from "node:path";
import { emitModules, withNeededParts } from "./emit/emit.js";
import { loadModel } from "./load-model.js";
import { listSecrets, secretFinder } from "./model/secrets.js";
import { checkOptions, type GenerateOptions, PART_NAMES } from "./options.js";
import { assemble } from "./output/assemble.js";
import { readNotice } from "./output/header.js";
import { type Change, planChanges } from "./output/plan.js";
import { applyChanges } from "./output/write.js";
import { declaredDialect } from "./schema/openapi/description.js";
import { type Diagnostic, Diagnostics, GenerateError } from "./support/diagnostics.js";

export interface GenerateResult {
  /** The path of every generated file, changed or not. */
  readonly files: readonly string[];
  /** How the folder differed. With `check` it still does; otherwise these changes were made. */
  readonly changes: readonly Change[];
  /** Each root type, with the paths of its secrets. */
  readonly types: readonly { readonly name: string; readonly secrets: readonly string[] }[];
  /** What the guard learnt outside those types, and other things to know, a line each. */
  readonly notes: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/**
 * Generates TypeScript from JSON Schemas and API descriptions. On a bad schema it rejects with a `GenerateError` that
 * lists every problem, and leaves the output as it was.
 */
export async function generate(options: GenerateOptions): Promise<GenerateResult> {
  const [result] = await generateAll([options], { onFile() {}, onStep() {} });
  return result as GenerateResult;
}

interface Tracker {
  /** Hears of each file that the result depends on, before it is read. */
  onFile(file: string): void;
  /** Hears what the run is about to do, in words for a person who waits. */
  onStep(step: string): void;
}

/** Writes every target or, if one of them fails, none. */
export async function generateAll(
  targets: readonly GenerateOptions[],
  tracker: Tracker,
): Promise<GenerateResult[]> {
  const results: GenerateResult[] = [];
  const found = new Diagnostics(false);
  for (const target of targets) {
    const result = await prepare(target, tracker).catch((error: unknown) =>
      found.addRefusal(error),
    );
    found.add(result?.warnings ?? []);
    if (result) results.push(result);
  }
  if (found.hasErrors) throw new GenerateError(found.all);
  applyChanges(results.flatMap(({ changes }, index) => (targets[index]?.check ? [] : changes)));
  return results;
}

/** All of a run but the writing. */
async function prepare(
  options: GenerateOptions,
  { onFile, onStep }: Tracker,
): Promise<GenerateResult> {
  checkOptions(options);
  const { headerFile, importExtension = "js" } = options;
  const parts = withNeededParts(options.emit ?? PART_NAMES);
  const out = path.resolve(options.out);
  const diagnostics = new Diagnostics(options.strict ?? false);

  if (headerFile !== undefined) onFile(path.resolve(headerFile));
  const notice = headerFile && diagnostics.attempt(() => readNotice(path.resolve(headerFile)));
  onStep("Reading the schemas");
  const model = diagnostics.attempt(() =>
    loadModel(options, parts.has("codec"), diagnostics, onFile),
  );
  if (!model || diagnostics.hasErrors) throw new GenerateError(diagnostics.all);
  const { roots, guardNames, notes } = model;

  const sources = [...new Set(roots.map(({ schema }) => schema.site.document.file))];
  const modules = emitModules(roots, parts, { ...options, guardNames }, (part) =>
    onStep(`Generating ${part} for ${roots.length} ${roots.length === 1 ? "type" : "types"}`),
  );
  const files = await assemble(modules, {
    sources,
    notice: notice ?? "",
    importExtension,
    runtime: options.runtime,
  });
  onStep("Writing");
  const changes = planChanges(out, files, diagnostics);
  if (diagnostics.hasErrors) throw new GenerateError(diagnostics.all);

  const holdsSecret = secretFinder(roots.map(({ place }) => place));
  // The type for a description as a whole says nothing, and is not worth listing beside others.
  const telling = roots.filter(({ schema }) => !declaredDialect(schema.site.value));
  return {
    files: [...files.keys()].map((file) => path.join(out, file)),
    changes,
    types: (telling.length > 0 ? telling : roots).map(({ name, place }) => ({
      name,
      secrets: listSecrets(place, holdsSecret),
    })),
    notes,
    warnings: diagnostics.all,
  };
}
