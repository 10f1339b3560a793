// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { ANY_STEP, isBuiltIn } from "./syntax.js";
import { hasSecretTag, isTagged } from "./tags.js";

/** A generic type can unfold without end, as `Deep<T> { next: Deep<T[]> }` does. */
const MAX_UNFOLDINGS = 8;
const MAX_TYPES_PER_SEARCH = 50_000;

const EMPTY = ts.TypeFlags.Undefined | ts.TypeFlags.Null | ts.TypeFlags.Void | ts.TypeFlags.Never;

/** A member, or with the name `ANY_STEP` the items or values, of a type. */
export interface Part {
  readonly name: string;
  readonly type: ts.Type;
  readonly isTagged: boolean;
}

interface Step {
  readonly part: Part;
  readonly from: Step | undefined;
}

/** Answers which types hold something tagged `@secret`, and where. */
export class SecretTypes {
  readonly #checker: ts.TypeChecker;
  readonly #paths = new Map<ts.Type, string | undefined>();
  readonly #parts = new Map<ts.Type, Part[]>();

  constructor(checker: ts.TypeChecker) {
    this.#checker = checker;
  }

  readonly isTagged = (symbol: ts.Symbol | undefined): boolean => isTagged(this.#checker, symbol);

  /** Whether the type as a whole is tagged, so that all of a value is secret. */
  isSecret(type: ts.Type): boolean {
    if (this.isTagged(type.aliasSymbol)) return true;
    if (type.isUnionOrIntersection()) return type.types.some((member) => this.isSecret(member));
    return type.isClassOrInterface() && this.isTagged(type.symbol);
  }

  /** The way to the nearest secret in a value, such as `.cards[].pin`; "" if it is one itself. */
  pathIn(type: ts.Type): string | undefined {
    if (!this.#paths.has(type)) this.#paths.set(type, this.#search(type));
    return this.#paths.get(type);
  }

  partsOf(type: ts.Type): Part[] {
    let parts = this.#parts.get(type);
    if (parts === undefined) {
      parts = this.#findParts(type).filter((part) => !isEmptyType(part.type));
      this.#parts.set(type, parts);
    }
    return parts;
  }

  #search(type: ts.Type): string | undefined {
    const seen = new Set([type]);
    const queue: Step[] = [{ part: { name: "", type, isTagged: false }, from: undefined }];
    let isComplete = true;
    for (const step of queue) {
      if (step.part.isTagged || this.isSecret(step.part.type)) return pathTo(step);
      if (queue.length > MAX_TYPES_PER_SEARCH || unfoldings(step) > MAX_UNFOLDINGS) {
        isComplete = false;
        continue;
      }
      for (const part of this.partsOf(step.part.type)) {
        const isKnownClean = this.#paths.has(part.type) && this.#paths.get(part.type) === undefined;
        if (part.isTagged || !(isKnownClean || seen.has(part.type)))
          queue.push({ part, from: step });
        seen.add(part.type);
      }
    }
    if (isComplete) for (const clean of seen) this.#paths.set(clean, undefined);
    return undefined;
  }

  #findParts(type: ts.Type): Part[] {
    const checker = this.#checker;
    if (type.isUnionOrIntersection()) return type.types.flatMap((member) => this.partsOf(member));
    if (type.flags & ts.TypeFlags.Instantiable) {
      const constraint = checker.getBaseConstraintOfType(type);
      return constraint && constraint !== type ? this.partsOf(constraint) : [];
    }
    if (!(type.flags & ts.TypeFlags.Object)) return [];

    const { objectFlags } = type as ts.ObjectType;
    const isReference = (objectFlags & ts.ObjectFlags.Reference) !== 0;
    const isTuple = checker.isTupleType(type);
    if (isTuple || (isBuiltIn(type.symbol) && (isReference || type.isClassOrInterface()))) {
      // Arrays, maps, sets, promises and iterators hold their type arguments.
      const contents = isReference ? checker.getTypeArguments(type as ts.TypeReference) : [];
      const fixed = isTuple ? (type as ts.TupleTypeReference).target.fixedLength : 0;
      return contents.map((item, index) => ({
        name: index < fixed ? String(index) : ANY_STEP,
        type: item,
        isTagged: false,
      }));
    }

    const members = checker
      .getPropertiesOfType(type)
      // Nothing prints a `#private` member.
      .filter(
        (member) =>
          !(member.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Prototype)) &&
          !member.name.startsWith("#"),
      )
      .map((member) => ({
        name: member.name,
        type: checker.getTypeOfSymbol(member),
        isTagged: this.isTagged(member),
      }));
    const indexed = checker.getIndexInfosOfType(type).map(({ type: value, declaration }) => ({
      name: ANY_STEP,
      type: value,
      isTagged: declaration !== undefined && hasSecretTag(declaration),
    }));
    const bases = type.isClassOrInterface()
      ? checker.getBaseTypes(type).filter((base) => isBuiltIn(base.symbol))
      : [];
    return [...members, ...indexed, ...bases.flatMap((base) => this.partsOf(base))];
  }
}

export function isEmptyType(type: ts.Type): boolean {
  return type.isUnion() ? type.types.every(isEmptyType) : (type.flags & EMPTY) !== 0;
}

export function stepText(name: string): string {
  return name === ANY_STEP ? "[]" : `.${name}`;
}

function pathTo(last: Step): string {
  let path = "";
  for (let step = last; step.from; step = step.from) path = stepText(step.part.name) + path;
  return path;
}

/** How often the way to `last` passes through instances of its own generic type. */
function unfoldings(last: Step): number {
  const { symbol } = last.part.type;
  if (symbol === undefined || isBuiltIn(symbol)) return 0;
  let count = 0;
  for (let step = last.from; step; step = step.from) if (step.part.type.symbol === symbol) count++;
  return count;
}
