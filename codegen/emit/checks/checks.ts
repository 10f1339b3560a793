// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { RootType } from "../../model/model.js";
import { SourceFile } from "../print/source-file.js";
import { Compiler } from "./compiler.js";
import { Checks } from "./definitions.js";
import { tangledSchemas } from "./in-place.js";
import { writeOutlines } from "./outlines.js";

const PREAMBLE = `// ajv compiled this file. It is plain JavaScript, so the type checker and linters skip it.
/* eslint-disable */
// biome-ignore-all lint: compiled by ajv
// @ts-nocheck`;

export interface EmittedChecks {
  readonly code: string;
  needsCopy(root: RootType): boolean;
  /** The name of the root's outline, if it has one. */
  outlineOf(root: RootType): string | undefined;
}

/** Standalone validators, one `check<Name>` for each root. */
export function emitChecks(
  roots: readonly RootType[],
  uncheckedFormats: readonly string[],
): EmittedChecks {
  const exported = new Map(roots.map(({ schema, name }) => [schema, `check${name}`]));
  const checks = new Checks(exported, uncheckedFormats);
  const file = new SourceFile(checks.all.map(({ name }) => name));
  const compiler = new Compiler(file);
  const names = new Set(exported.values());
  for (const check of checks.all) file.add(compiler.compile(check, names.has(check.name)));

  const tangled = tangledSchemas([...exported.keys()], checks);
  const untangled = roots.filter(({ schema }) => !tangled.has(schema));
  const outlines = writeOutlines(
    file,
    checks.all,
    new Set(untangled.map(({ name }) => `check${name}`)),
  );
  return {
    code: `${PREAMBLE}\n\n${file}`,
    needsCopy: ({ schema }) => tangled.has(schema),
    outlineOf: ({ name }) => outlines.get(`check${name}`),
  };
}
