// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { ts } from "ts-morph";
import { words } from "../support/text.js";
import { type SecretTypes, stepText } from "./secret-types.js";
import { ANY_STEP } from "./syntax.js";

const SIZES = words("length size byteLength");
/** Wrapping a variable in itself doubles its places. Past this, the whole value counts as secret. */
const MAX_TAINTS = 200;

/** One way in which a value carries a secret. */
export interface Taint {
  /** Where in the value it sits; empty for the value itself. */
  readonly at: readonly string[];
  /** What the code called it where it came from, such as `record.password`. */
  readonly origin: string;
  /** With a type, what sits there holds secrets as that type says. Without, all of it is secret. */
  readonly type?: ts.Type;
}

/** The analysis, as its parts call back into it. */
export interface Flow {
  readonly checker: ts.TypeChecker;
  readonly types: SecretTypes;
  taintsOf(node: ts.Expression): Taint[];
}

export function secretPath({ types }: Flow, { origin, type }: Taint): string {
  return origin + ((type && types.pathIn(type)) ?? "");
}

export function taintsOfType({ types }: Flow, type: ts.Type, origin: string): Taint[] {
  const path = types.pathIn(type);
  if (path === undefined) return [];
  return [path === "" ? { at: [], origin } : { at: [], origin, type }];
}

/** For a value that is put under `name` in another. */
export function nest(taints: readonly Taint[], ...names: string[]): Taint[] {
  return taints.map((taint) => ({ ...taint, at: [...names, ...taint.at] }));
}

/** For text made from a value, in which the secret could be anywhere. */
export function flatten(flow: Flow, taints: readonly Taint[]): Taint[] {
  return taints.map((taint) => ({ at: [], origin: secretPath(flow, taint) }));
}

export function isWhollySecret({ at, type }: Taint): boolean {
  return at.length === 0 && type === undefined;
}

/** Drops what a value's own type says, where a narrower type will say it again. */
export function withoutOwnType(taints: readonly Taint[]): Taint[] {
  return taints.filter(({ at, type }) => at.length > 0 || type === undefined);
}

/** The same taints, told member by member, so that members can be dropped or replaced. */
export function byMember(flow: Flow, taints: readonly Taint[]): Taint[] {
  return taints.flatMap((taint) => {
    if (taint.at.length > 0 || taint.type === undefined) return [taint];
    return flow.types.partsOf(taint.type).flatMap(({ name, type, isTagged }) => {
      const origin = taint.origin + stepText(name);
      return nest(isTagged ? [{ at: [], origin }] : taintsOfType(flow, type, origin), name);
    });
  });
}

/** For the member `name` of a value. */
export function select(flow: Flow, taints: readonly Taint[], name: string): Taint[] {
  return taints.flatMap((whole) => {
    // What a map says of its values does not cover a member that it names.
    const isNamed =
      whole.at.length === 0 && whole.type?.getNonNullableType().getProperty(name) !== undefined;
    return byMember(flow, [whole]).flatMap((taint) => {
      const [first, ...rest] = taint.at;
      if (SIZES.has(name) && first !== name) return [];
      const fits =
        first === undefined ||
        first === name ||
        name === ANY_STEP ||
        (first === ANY_STEP && !isNamed);
      return fits ? [{ ...taint, at: rest }] : [];
    });
  });
}

export function itemsOf(flow: Flow, taints: readonly Taint[]): Taint[] {
  return select(flow, taints, ANY_STEP);
}

export function omit(flow: Flow, taints: readonly Taint[], names: readonly string[]): Taint[] {
  return byMember(flow, taints).filter(
    ({ at: [first] }) => first === undefined || first === ANY_STEP || !names.includes(first),
  );
}

/** One taint for each place and type. Without this, `b = a + a` would double the list. */
export function distinct(flow: Flow, taints: readonly Taint[]): Taint[] {
  const seen = new Map<string, Set<ts.Type | undefined>>();
  const kept = taints.filter(({ at, type }) => {
    const key = JSON.stringify(at);
    const types = seen.get(key) ?? new Set();
    const isNew = !types.has(type);
    seen.set(key, types.add(type));
    return isNew;
  });
  return kept.length > MAX_TAINTS && kept.some(({ at }) => at.length > 3)
    ? flatten(flow, kept.slice(0, 1))
    : kept;
}

export function awaited(flow: Flow, promise: ts.Expression): Taint[] {
  return flow.taintsOf(promise).flatMap((taint) => {
    const type = taint.at.length === 0 && taint.type && flow.checker.getAwaitedType(taint.type);
    return type ? taintsOfType(flow, type, taint.origin) : [taint];
  });
}
