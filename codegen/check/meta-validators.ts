// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Ajv, Options, ValidateFunction } from "ajv";
import type { Draft } from "../schema/drafts.js";
import { loadPackage } from "../support/package-files.js";
import { loadPrecompiled } from "../support/precompiled.js";

const AJV_MODULES: Record<Draft, string> = {
  4: "ajv-draft-04",
  6: "ajv",
  7: "ajv",
  2019: "ajv/dist/2019.js",
  2020: "ajv/dist/2020.js",
};

const OPTIONS: Options = {
  allErrors: true,
  verbose: true,
  strict: false,
  validateFormats: false,
  validateSchema: false,
  code: { source: true },
};

const validators = new Map<Draft, ValidateFunction>();

/** The validator of schemas in this draft. */
export function metaValidator(draft: Draft): ValidateFunction {
  const validate =
    validators.get(draft) ??
    loadPrecompiled<ValidateFunction>(`meta-${draft}`) ??
    compile(draft)[1];
  validators.set(draft, validate);
  return validate;
}

/** The same as a CommonJS module, for the build to save. */
export function metaValidatorSource(draft: Draft): string {
  return loadPackage("ajv/dist/standalone/index.js")(...compile(draft));
}

function compile(draft: Draft): [Ajv, ValidateFunction] {
  const ajv = new (loadPackage(AJV_MODULES[draft]))(OPTIONS);
  return [ajv, ajv.getSchema(ajv.defaultMeta())];
}
