// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { existsSync } from "node:fs";
import path from "node:path";
import { loadPackage } from "../support/package-files.js";

/** The files that a path or glob names. A plain path is kept, so that reading it says what is wrong. */
export function expandInput(input: string): string[] {
  if (existsSync(input) || !/[*?[{]/.test(input)) return [path.resolve(input)];
  const { globSync }: typeof import("tinyglobby") = loadPackage("tinyglobby");
  const pattern = input.replaceAll(path.sep, "/");
  return globSync(pattern, { absolute: true, expandDirectories: false }).map((file) =>
    path.resolve(file),
  );
}
