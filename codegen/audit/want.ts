// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** A step to any member or item. */
export const ANY = "*";
/** A step to any item of a list, which no named member is. */
export const ITEM = "*[]";
/** A step to the names of an object's members, or the keys of a map. */
export const KEY = "<key>";
/** A step from a function to what it returns. */
export const RESULT = "<result>";
/** A step from a call or a promise to what it fails with. */
export const THROWN = "<thrown>";
/** A step from JSON text to the value that it stands for. */
export const PARSED = "<parsed>";
/** A step from a library's client to the options that it was made with. */
export const GIVEN = "<given>";

/** A step to the result of a method that the audit does not know. Only a whole secret has one. */
const UNKNOWN = "<unknown>";
/** A step from a value of any kind to itself, if it is text or a number. No object has one. */
export const IF_SCALAR = "<scalar>";
/** Hidden where a test has shown that the value is no error. */
export const AS_ERROR = "<error>";

/** Printing a value does not take these steps. */
const UNPRINTED = new Set([RESULT, THROWN, PARSED, GIVEN, UNKNOWN, IF_SCALAR, AS_ERROR]);

export type Path = readonly string[];

/** The part of a value that is asked about: all at and below `path`, without what is `hidden`. */
export interface Want {
  readonly path: Path;
  /** Paths from the value itself, of members that were removed on the way to the sink. */
  readonly hidden: readonly Path[];
  /** Whether that part is read with `toString`, which of an error gives the message alone. */
  readonly isText: boolean;
}

export const WHOLE: Want = { path: [], hidden: [], isText: false };
export const TEXT: Want = { ...WHOLE, isText: true };

export const DERIVED: Want = { ...WHOLE, path: [UNKNOWN] };

export function keyOf({ path, hidden, isText }: Want): string {
  return `${path.join("\n")}\t${hidden
    .map((each) => each.join("\n"))
    .sort()
    .join("\t")}${isText ? "\t" : ""}`;
}

/** What to ask of the owner of a value that was read from under `names`. */
export function under(want: Want, ...names: string[]): Want {
  return {
    path: [...names, ...want.path],
    hidden: want.hidden.map((path) => [...names, ...path]),
    isText: want.isText,
  };
}

/** What to ask of a value that was put under `name`; `undefined` if it is not asked about. */
export function within(want: Want | undefined, name: string): Want | undefined {
  if (want === undefined) return undefined;
  const first = want.path[0];
  if (first === undefined ? UNPRINTED.has(name) : !mayBeSame(first, name)) return undefined;
  const hidden = want.hidden.filter(([step]) => covers(step, name)).map((each) => each.slice(1));
  if (hidden.some((each) => each.length === 0)) return undefined;
  return { path: want.path.slice(1), hidden, isText: want.isText && first !== undefined };
}

/** What is left to ask once the members at `paths` are gone. */
export function without(want: Want | undefined, paths: readonly Path[]): Want | undefined {
  if (want === undefined || paths.length === 0) return want;
  const hidden = [...want.hidden];
  for (const path of paths) {
    if (isPrefix(path, want.path)) return undefined;
    const isAsked = want.path.every((step, index) => mayBeSame(step, path[index] ?? step));
    if (isAsked && !hidden.some((other) => isPrefix(other, path))) hidden.push(path);
  }
  return { ...want, hidden };
}

/** Whether this asks for the value's contents, and not for its keys or for how it fails. */
export function isAboutContents({ path }: Want): boolean {
  return !path.some((step) => step === KEY || step === THROWN || step === GIVEN);
}

export function isPrefix(prefix: Path, path: Path): boolean {
  return prefix.length <= path.length && prefix.every((step, index) => covers(step, path[index]));
}

export function isMemberStep(step: string): boolean {
  return step !== KEY && !UNPRINTED.has(step);
}

export function stepText(step: string): string {
  return step === ANY || step === ITEM || step === KEY ? "[]" : `.${step}`;
}

function covers(step: string | undefined, other: string | undefined): boolean {
  if (step === other) return true;
  if (other === undefined) return false;
  return step === ANY ? isMemberStep(other) : step === ITEM && isIndex(other);
}

/** Whether a step may lead to an item of a list. */
export function isIndex(step: string): boolean {
  return step === ANY || step === ITEM || /^\d+$/.test(step);
}

/** Whether the value itself is turned into text, as by a template. */
export function isAsText({ path, isText }: Want): boolean {
  return isText && path.length === 0;
}

/** Whether this asks for a named member of what a text is parsed to. */
export function isParsedMember({ path: [first, member] }: Want): boolean {
  return first === PARSED && member !== undefined && !isIndex(member);
}

function mayBeSame(a: string, b: string): boolean {
  return covers(a, b) || covers(b, a);
}

/** As a list of removed members: the value as a whole. */
export const ALL: readonly Path[] = [[]];
