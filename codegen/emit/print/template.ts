// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { loadPackage, readPackageFile } from "../../support/package-files.js";
import { loadPrecompiled } from "../../support/precompiled.js";

type Handlebars = typeof import("handlebars");
type Template = (values: object) => string;

// The package's main files also register a `require` hook for the whole process.
const COMPILER = "handlebars/dist/cjs/handlebars.js";
const RUNTIME = "handlebars/dist/cjs/handlebars.runtime.js";
const OPTIONS = { noEscape: true, strict: true };

const templates = new Map<string, Template>();

/** Fills in `codegen/templates/<name>.hbs`. Values must come escaped from literals.ts. */
export function render(name: string, values: object): string {
  const template =
    templates.get(name) ??
    loadPrecompiled<Template>(`template-${name}`) ??
    (loadPackage(COMPILER) as Handlebars).compile(read(name), OPTIONS);
  templates.set(name, template);
  return template(values).trimEnd();
}

/** The template as a CommonJS module, for the build to save. */
export function templateSource(name: string): string {
  const compiled = (loadPackage(COMPILER) as Handlebars).precompile(read(name), OPTIONS);
  return `module.exports = require("${RUNTIME}").template(${compiled});`;
}

function read(name: string): string {
  return readPackageFile(`codegen/templates/${name}.hbs`);
}
