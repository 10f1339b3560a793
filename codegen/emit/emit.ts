// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { RootType } from "../model/model.js";
import type { PartName } from "../options.js";
import { reachable } from "../support/graph.js";
import { compareText } from "../support/text.js";
import { emitClone } from "./clone.js";
import { emitCodec } from "./codec.js";
import { emitGuard } from "./guard.js";
import type { EmitOptions, Exports, PartEmitter } from "./part.js";
import { render } from "./print/template.js";
import { emitRecords } from "./records.js";
import { emitRedact } from "./redact.js";
import { emitStore } from "./store.js";
import { normaliseTypes } from "./types/normalise.js";
import { emitTypes } from "./types/print.js";

const PARTS: Record<PartName, { emit: PartEmitter; needs: readonly PartName[] }> = {
  types: { emit: emitTypes, needs: [] },
  clone: { emit: emitClone, needs: ["types"] },
  redact: { emit: emitRedact, needs: ["types"] },
  codec: { emit: emitCodec, needs: ["redact"] },
  store: { emit: emitStore, needs: ["clone", "codec"] },
  guard: { emit: emitGuard, needs: ["redact"] },
  records: { emit: emitRecords, needs: ["codec"] },
};

/** The parts asked for, and those that their code imports. */
export function withNeededParts(wanted: readonly PartName[]): Set<PartName> {
  return reachable(wanted, (name) => PARTS[name].needs);
}

/** Every module that is specific to the schemas, not formatted yet. Each is made when it is asked for. */
export function* emitModules(
  roots: readonly RootType[],
  parts: ReadonlySet<PartName>,
  options: EmitOptions,
  onPart: (name: PartName) => void,
): Iterable<[file: string, code: string]> {
  const types = normaliseTypes(roots, options.closedTypes);
  const exports: Exports[] = [];
  for (const name of parts) {
    onPart(name);
    const part = PARTS[name].emit(roots, types, options);
    yield* Object.entries(part.files);
    exports.push(...part.exports);
  }
  yield ["index.ts", render("index", { modules: byModule(exports) })];
}

function byModule(exports: readonly Exports[]): Required<Exports>[] {
  return [...new Set(exports.map(({ from }) => from))].sort(compareText).map((from) => {
    const own = exports.filter((entry) => entry.from === from);
    return {
      from,
      values: own.flatMap(({ values = [] }) => values).sort(compareText),
      types: own.flatMap(({ types = [] }) => types).sort(compareText),
    };
  });
}
