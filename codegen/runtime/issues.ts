// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { ValidationIssue } from "./errors.js";
import type { Stray } from "./json-form.js";
import { maskPath, parsePointer, toPointer } from "./paths.js";

/** What a compiled check reports. Its path and parameters may hold secrets. */
export interface CheckError {
  keyword: string;
  instancePath: string;
  schemaPath: string;
  message: string;
  params: { missingProperty?: string; additionalProperty?: string; unevaluatedProperty?: string };
}

/** A compiled check of the JSON form, in which dates are text. */
export interface Check {
  (json: unknown): boolean;
  errors?: CheckError[] | null;
}

/** Rewrites findings so that they say no more about the value than its redacted `view` does. */
export function toIssues(
  strays: readonly Stray[],
  errors: readonly CheckError[],
  view: unknown,
): ValidationIssue[] {
  const strayPointers = new Set(strays.map(({ path }) => toPointer(path)));
  const issues = [
    ...strays.map(({ path, message }) => ({
      path: toPointer(maskPath(path, [view])),
      rule: "json",
      message,
    })),
    ...errors
      .filter(({ instancePath }) => !strayPointers.has(instancePath))
      .map((error) => toIssue(error, view)),
  ];
  return [...new Map(issues.map((issue) => [JSON.stringify(issue), issue])).values()];
}

function toIssue(error: CheckError, view: unknown): ValidationIssue {
  const schemaSteps = parsePointer(error.schemaPath);
  const declared = schemaSteps.filter((_, index) => schemaSteps[index - 1] === "properties");
  const path = maskPath(parsePointer(error.instancePath), [view], declared);

  const { missingProperty } = error.params;
  if (error.keyword === "required" && missingProperty !== undefined) {
    return { path: toPointer([...path, missingProperty]), rule: "required", message: "is missing" };
  }
  return { path: toPointer(path), rule: error.keyword, message: error.message };
}
