// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ValidationError } from "../core/errors.js";
import { getMember, isObject } from "../core/objects.js";
import { findChangedIntegers } from "./integers.js";
import { toIssues } from "./issues.js";
import {
  type ConvertDate,
  dateToText,
  findStrays,
  type Stray,
  shallowCopy,
  snapshot,
  textToDate,
} from "./json-form.js";
import type { Outline } from "./outlines.js";
import { AS_JSON, type Check, COPYING, type Fault, IN_MEMORY, Run } from "./run.js";

const UNREADABLE = "is cyclic, nested too deeply or unreadable";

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
  /** Whether a Date stands where several subschemas meet, so that only the JSON form can be checked. */
  needsCopy?: boolean;
}

export function isValid(rules: Rules, value: unknown): boolean {
  try {
    if (!rules.needsCopy) return rules.check(value, IN_MEMORY);
    const json = withDatesAsText(rules, snapshot(value));
    return rules.check(json, AS_JSON) && findStrays(json).length === 0;
  } catch {
    return false;
  }
}

export function assertValid(rules: Rules, value: unknown): void {
  if (!isValid(rules, value)) toValidJson(rules, value);
}

/** Encodes the very values that were checked. */
export function toText(rules: Rules, value: unknown, outline?: Outline): string {
  let text: string | undefined;
  // As `guarded`, whose closure would cost this path a few per cent.
  try {
    text = outline && !hasFastStringify() ? outline.write("", value) : textOfCopy(rules, value);
  } catch {
    throw notJson(rules, UNREADABLE);
  }
  return text ?? JSON.stringify(toValidJson(rules, value));
}

/**
 * From Node 25 on, `JSON.stringify` outruns an outline, even with the copy that it needs. No feature
 * says so itself, but this one came with it. A wrong guess costs only time.
 */
function hasFastStringify(): boolean {
  return "fromBase64" in Uint8Array;
}

function textOfCopy(rules: Rules, value: unknown): string | undefined {
  if (rules.needsCopy) return undefined;
  const copy = shallowCopy(value);
  return rules.check(copy, COPYING) ? JSON.stringify(withDatesAsText(rules, copy)) : undefined;
}

export function fromText<T>(rules: Rules, text: string, options?: DecodeOptions): T {
  const json = parse(rules, text);
  return revive(rules, json, options, () =>
    findChangedIntegers(text, json).filter(
      ({ path }) => path.reduce(getMember, json) !== undefined,
    ),
  ) as T;
}

/** As `fromText`, for a private copy in the JSON form. It becomes the value. */
export function fromJson<T>(rules: Rules, json: unknown, options?: DecodeOptions): T {
  return revive(rules, json, options, () => findStrays(json)) as T;
}

function revive(
  rules: Rules,
  json: unknown,
  options: DecodeOptions | undefined,
  strays: () => Stray[],
): unknown {
  return guarded(rules, () => {
    let faults = faultsOf(rules, json);
    if (options?.dropUnknown && dropUnknownMembers(json, faults)) faults = faultsOf(rules, json);
    throwIfAny(rules, json, strays(), faults);
    return rules.convertDates ? rules.convertDates(json, textToDate) : json;
  });
}

/** The JSON form of a valid value. For any other it throws a `ValidationError` with every issue. */
function toValidJson(rules: Rules, value: unknown): unknown {
  return guarded(rules, () => {
    const json = withDatesAsText(rules, snapshot(value));
    throwIfAny(rules, json, findStrays(json), faultsOf(rules, json));
    return json;
  });
}

function withDatesAsText(rules: Rules, copy: unknown): unknown {
  return rules.convertDates ? rules.convertDates(copy, dateToText) : copy;
}

function faultsOf({ check }: Rules, json: unknown): Fault[] {
  const faults: Fault[] = [];
  if (check(json, AS_JSON)) return faults;
  check(json, new Run("json", { faults, path: [], publicNames: [] }));
  // The verdict is the first run's, whatever the second finds to say.
  return faults.length > 0
    ? faults
    : [{ path: [], publicNames: [], rule: "schema", message: "is invalid" }];
}

function throwIfAny(
  rules: Rules,
  json: unknown,
  strays: readonly Stray[],
  faults: readonly Fault[],
): void {
  if (strays.length === 0 && faults.length === 0) return;
  throw new ValidationError(rules.typeName, toIssues(strays, faults, json, rules.redact));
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
export function guarded<T>(rules: Rules, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof ValidationError) throw error;
    throw notJson(rules, UNREADABLE);
  }
}

function notJson(rules: Rules, message: string): ValidationError {
  return new ValidationError(rules.typeName, [{ path: "", rule: "json", message }]);
}

/** Acts only if nothing else is wrong: in a failed union, each branch calls the others unknown. */
function dropUnknownMembers(json: unknown, faults: readonly Fault[]): boolean {
  const areAllUnknown = faults.every(
    ({ rule }) => rule === "additionalProperties" || rule === "unevaluatedProperties",
  );
  if (faults.length === 0 || !areAllUnknown) return false;

  for (const { member = "", path } of faults) {
    const owner = path.reduce(getMember, json);
    if (isObject(owner)) delete owner[member];
  }
  return true;
}
