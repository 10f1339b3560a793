// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { loadPackage, readPackageFile } from "../package-files.js";

const templates = new Map<string, (values: object) => string>();

/** Fills in `codegen/templates/<name>.hbs`. Values must come escaped from literals.ts. */
export function render(name: string, values: object): string {
  let template = templates.get(name);
  if (template === undefined) {
    // The package's main file also registers a `require` hook for the whole process.
    const handlebars: typeof import("handlebars") = loadPackage(
      "handlebars/dist/cjs/handlebars.js",
    );
    const source = readPackageFile(`codegen/templates/${name}.hbs`);
    template = handlebars.compile(source, { noEscape: true, strict: true });
    templates.set(name, template);
  }
  return template(values).trimEnd();
}
