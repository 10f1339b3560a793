// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ValidationError } from "./errors.js";
import { type Check, type CheckError, toIssues } from "./issues.js";
import { type ConvertDate, dateToText, findStrays, snapshot, textToDate } from "./json-form.js";
import { getMember, isObject } from "./objects.js";
import { parsePointer } from "./paths.js";

export interface DecodeOptions {
  /** Leave out members that the schema forbids, as in text written with a newer schema. */
  dropUnknown?: boolean;
}

/** The generated pieces that checking, encoding and decoding one type are made of. */
export interface Rules {
  typeName: string;
  check: Check;
  redact: (value: unknown) => unknown;
  /** Converts the dates of a value in place, and returns it. */
  convertDates?: (value: unknown, convert: ConvertDate) => unknown;
}

export function isValid(rules: Rules, value: unknown): boolean {
  try {
    const json = toJsonForm(rules, value);
    return findStrays(json).length === 0 && takeErrors(rules, json).length === 0;
  } catch {
    return false;
  }
}

/** The JSON form of a valid value. Throws `ValidationError` for any other. */
export function toValidJson(rules: Rules, value: unknown): unknown {
  return guarded(rules, () => {
    const json = toJsonForm(rules, value);
    assertValid(rules, json, takeErrors(rules, json));
    return json;
  });
}

export function fromText(rules: Rules, text: string, options?: DecodeOptions): unknown {
  const json = parse(rules, text);
  return guarded(rules, () => {
    let errors = takeErrors(rules, json);
    if (options?.dropUnknown && dropUnknownMembers(json, errors)) errors = takeErrors(rules, json);
    if (errors.length > 0) assertValid(rules, json, errors);
    return rules.convertDates ? rules.convertDates(json, textToDate) : json;
  });
}

function toJsonForm(rules: Rules, value: unknown): unknown {
  const copy = snapshot(value);
  return rules.convertDates ? rules.convertDates(copy, dateToText) : copy;
}

function takeErrors({ check }: Rules, json: unknown): CheckError[] {
  const errors = check(json) ? [] : (check.errors ?? []);
  check.errors = null;
  return errors;
}

function assertValid(rules: Rules, json: unknown, errors: readonly CheckError[]): void {
  const strays = findStrays(json);
  if (strays.length === 0 && errors.length === 0) return;
  throw new ValidationError(rules.typeName, toIssues(strays, errors, rules.redact(json)));
}

function parse(rules: Rules, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The SyntaxError quotes the text.
    throw notJson(rules, "is not JSON text");
  }
}

/** Keeps out a stack overflow, and whatever a getter of the value may throw. */
function guarded(rules: Rules, action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    if (error instanceof ValidationError) throw error;
    throw notJson(rules, "is cyclic, nested too deeply or unreadable");
  }
}

function notJson(rules: Rules, message: string): ValidationError {
  return new ValidationError(rules.typeName, [{ path: "", rule: "json", message }]);
}

/** Acts only if nothing else is wrong: in a failed union, each branch calls the others unknown. */
function dropUnknownMembers(json: unknown, errors: readonly CheckError[]): boolean {
  const unknown = errors.flatMap(({ instancePath, params }) => {
    const name = params.additionalProperty ?? params.unevaluatedProperty;
    return name === undefined ? [] : [{ name, path: parsePointer(instancePath) }];
  });
  if (unknown.length === 0 || unknown.length < errors.length) return false;

  for (const { name, path } of unknown) {
    const owner = path.reduce(getMember, json);
    if (isObject(owner)) delete owner[name];
  }
  return true;
}
