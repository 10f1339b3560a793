// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Ajv2020 } from "ajv/dist/2020.js";
import { compilePattern } from "../../runtime/patterns.js";
import { loadPackage } from "../../support/package-files.js";
import { addOwnKeywords, mendTracking } from "./ajv-keywords.js";

const ajvModule: typeof import("ajv/dist/2020.js") = loadPackage("ajv/dist/2020.js");
const { _ } = ajvModule;

/** An ajv that compiles bundles to source code. checks.ts turns each `require` into an import. */
export function createAjv(formats: object, tracksEvaluation: boolean): Ajv2020 {
  const regExp = Object.assign((source: string) => compilePattern(source), {
    code: 'require("compilePattern")',
  });
  const ajv = new ajvModule.Ajv2020({
    allErrors: true,
    // Inlining repeats a definition at each use, which can grow exponentially.
    inlineRefs: false,
    ownProperties: true,
    strict: false,
    strictNumbers: true,
    meta: false,
    validateSchema: false,
    logger: false,
    formats: formats as Record<string, RegExp>,
    code: { source: true, esm: true, lines: true, regExp, formats: _`require("formats")` },
  });
  // The class turns both on, and each adds bookkeeping to every function.
  ajv.opts.dynamicRef = false;
  ajv.opts.unevaluated = tracksEvaluation;

  addOwnKeywords(ajv);
  if (tracksEvaluation) mendTracking(ajv);
  return ajv;
}
