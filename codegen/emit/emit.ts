// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { RootType } from "../model/model.js";
import { emitChecks } from "./checks/checks.js";
import { emitClone } from "./clone.js";
import { codecExports, emitCodec } from "./codec.js";
import { render } from "./print/template.js";
import { emitRedact } from "./redact.js";
import { emitKeys, emitMocks, emitStores, type StoredType } from "./store.js";
import { normaliseTypes } from "./types/normalise.js";
import { emitTypes } from "./types/print.js";

/** The text of each file, by its path in the output folder. */
export type Files = Map<string, string>;

/** Every module that is specific to the schemas, not formatted yet. */
export async function emitModules(roots: readonly RootType[]): Promise<Files> {
  const types = normaliseTypes(roots);
  const stored = roots.filter((root): root is StoredType => root.store !== undefined);
  const files: Files = new Map([
    ["types.ts", await emitTypes(types.all)],
    ["clone.ts", emitClone(roots, types)],
    ["redact.ts", emitRedact(roots, types)],
    ["checks.ts", emitChecks(roots)],
    ["codec.ts", emitCodec(roots, types)],
  ]);
  if (stored.length > 0) {
    files.set("store.ts", emitStores(stored, types));
    files.set("keys.ts", emitKeys(stored, types));
    files.set("mock.ts", emitMocks(stored, types));
  }
  const index = render("index", {
    types: types.all.map(({ name }) => name),
    roots: roots.map(({ name }) => name),
    codec: roots.flatMap(codecExports),
    stores: stored.map(({ store }) => store.name),
  });
  return files.set("index.ts", index);
}
