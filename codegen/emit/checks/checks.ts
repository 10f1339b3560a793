// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Ajv2020 } from "ajv/dist/2020.js";
import type { RootType } from "../../model/model.js";
import { positionOf } from "../../schema/site.js";
import { refusal } from "../../support/diagnostics.js";
import { loadPackage } from "../../support/package-files.js";
import { SourceFile } from "../print/source-file.js";
import { createAjv } from "./ajv.js";
import { bundleSchemas } from "./bundle.js";

const PREAMBLE = `// ajv compiled this file. It is plain JavaScript, so the type checker and linters skip it.
// @ts-nocheck
// biome-ignore-all lint: compiled by ajv
/* eslint-disable */`;

/** What ajv's code asks for, and the module that has it. Left alone, it would call `require`. */
const HELPERS = [
  {
    wanted: 'require("ajv/dist/runtime/equal").default',
    name: "isEqual",
    from: "./runtime/differences",
  },
  {
    wanted: 'require("ajv/dist/runtime/ucs2length").default',
    name: "textLength",
    from: "./runtime/text-length",
  },
  { wanted: 'require("formats")', name: "formats", from: "./runtime/formats" },
  { wanted: 'require("isMultipleOf")', name: "isMultipleOf", from: "./runtime/multiples" },
  { wanted: 'require("compilePattern")', name: "compilePattern", from: "./runtime/patterns" },
];

/** Standalone validators of the JSON form, one `check<Name>` for each root. */
export function emitChecks(roots: readonly RootType[]): string {
  const file = new SourceFile();
  // Text from a schema has its quotes and line ends escaped, so no replacement here can touch it.
  let code = compileChecks(roots)
    .replace('"use strict";\n', "")
    // In an object literal, only a computed `__proto__` makes an own member.
    .replace(/(?<=[{,])"__proto__":/g, '["__proto__"]:')
    // In a plain object, `constructor` would always seem evaluated.
    .replace(/(?<=\bprops\d+ (?:=|\|\|) )\{\};$/gm, "Object.create(null);");
  for (const { wanted, name, from } of HELPERS) {
    if (code.includes(wanted)) code = code.replaceAll(wanted, file.use(name, from));
  }
  // Without a type, tsc infers one from the function's body, and a long one derails its flow analysis.
  const type = file.useType("Check", "./runtime/issues");
  // The names are put in here because ajv takes only ASCII ones.
  file.add(
    code.replace(
      /^export const root(\d+)/gm,
      (_, index) => `export const check${roots[index]?.name}: ${type}`,
    ),
  );
  return `${PREAMBLE}\n\n${file}`;
}

function compileChecks(roots: readonly RootType[]): string {
  const { fullFormats }: typeof import("ajv-formats/dist/formats.js") = loadPackage(
    "ajv-formats/dist/formats.js",
  );
  const standaloneCode: (ajv: Ajv2020, names: object) => string = loadPackage(
    "ajv/dist/standalone/index.js",
  );
  const schemas = roots.map((root) => root.schema);
  const bundle = bundleSchemas(schemas, new Set(Object.keys(fullFormats)));

  const ajv = createAjv(fullFormats, bundle.tracksEvaluation);
  for (const [name, definition] of bundle.definitions) ajv.addSchema(definition, name);
  try {
    // ajv recurses into each reference that it has not compiled yet.
    for (const name of bundle.definitions.keys()) ajv.getSchema(name);
    const exports = roots.map(({ schema }, index) => [`root${index}`, bundle.names.get(schema)]);
    return standaloneCode(ajv, Object.fromEntries(exports));
  } catch (error) {
    const [first] = schemas;
    if (!(error instanceof RangeError) || first === undefined) throw error;
    throw refusal(
      positionOf(first.site),
      "the definitions refer to each other in a chain that is too long to compile",
      "Split the schema, or shorten its longest chain of references.",
    );
  }
}
