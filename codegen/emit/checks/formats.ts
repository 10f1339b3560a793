// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { loadPackage } from "../../support/package-files.js";

/**
 * The formats that ajv-formats checks with a function, and ours in runtime/ that gives the same
 * verdicts. Importing that package would put all its formats into every bundle of a user.
 */
export const OWN_FORMATS: ReadonlyMap<string, { test: string; type: "string" | "number" }> =
  new Map([
    ["byte", { test: "isBase64", type: "string" }],
    ["date", { test: "isFullDate", type: "string" }],
    ["date-time", { test: "isDateTime", type: "string" }],
    ["int32", { test: "isInt32", type: "number" }],
    ["int64", { test: "isInt64", type: "number" }],
    ["iso-date-time", { test: "isIsoDateTime", type: "string" }],
    ["iso-time", { test: "isIsoTime", type: "string" }],
    ["regex", { test: "isRegExp", type: "string" }],
    ["time", { test: "isFullTime", type: "string" }],
    ["uri", { test: "isUri", type: "string" }],
  ]);

let patterns: Record<string, RegExp> | undefined;

/** The formats of ajv-formats that are a regular expression, which ajv writes into the checks. */
export function patternFormats(): Record<string, RegExp> {
  if (patterns) return patterns;
  const { fullFormats }: typeof import("ajv-formats/dist/formats.js") = loadPackage(
    "ajv-formats/dist/formats.js",
  );
  patterns = Object.fromEntries(
    Object.entries(fullFormats).filter(
      (entry): entry is [string, RegExp] => entry[1] instanceof RegExp,
    ),
  );
  return patterns;
}
