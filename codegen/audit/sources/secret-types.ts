// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { memoize } from "../../support/memoize.js";
import { declarationOf, isBuiltIn, isCallable, membersOf } from "../code/symbols.js";
import { ANY, isAboutContents, KEY, RESULT, stepText, type Want, within } from "../want.js";
import type { Secrets } from "./secrets.js";

/** A generic type can unfold without end, as `Deep<T> { next: Deep<T[]> }` does. */
const MAX_UNFOLDINGS = 8;
/** A query builder's types branch into millions of instances of a few declarations. */
const MAX_INSTANCES = 100;
const MAX_TYPES = 20_000;

/** A member, or the items, keys or values, of a type. */
interface Part {
  readonly name: string;
  readonly type: ts.Type;
  readonly isSecret: boolean;
}

interface Step {
  readonly part: Part;
  readonly from: Step | undefined;
}

/** Answers which types hold a secret, and where. */
export class SecretTypes {
  readonly #checker: ts.TypeChecker;
  readonly #secrets: Secrets;
  readonly #isOwn: (declaration: ts.Node) => boolean;
  /** The same without `--by-name`, for what lies in a class that says how it prints. */
  readonly #tagged: SecretTypes | undefined;
  readonly #paths = new Map<ts.Type, string | undefined>();
  readonly #partsOf = memoize((type: ts.Type): Part[] =>
    this.#findParts(type).filter((part) => membersOf(part.type).length > 0),
  );

  constructor(checker: ts.TypeChecker, secrets: Secrets, isOwn: (declaration: ts.Node) => boolean) {
    this.#checker = checker;
    this.#secrets = secrets;
    this.#isOwn = isOwn;
    this.#tagged = secrets.isByName
      ? new SecretTypes(checker, secrets.withoutNames(), isOwn)
      : undefined;
  }

  /** The way to the nearest secret in the wanted part, such as `.cards[].pin`; "" if the value is one. */
  pathIn(type: ts.Type, want: Want): string | undefined {
    if (this.#isSecret(type)) return isAboutContents(want) ? "" : undefined;
    const [first] = want.path;
    if (first === undefined && want.hidden.length === 0) return this.#nearest(type);
    if (first === undefined && this.#tagged && hasPrinter(this.#checker, type))
      return this.#tagged.pathIn(type, want);
    // What a map says of its values does not cover a member that it names.
    const isNamed = first !== undefined && membersOf(type).every((each) => each.getProperty(first));
    for (const part of this.#partsOf(type)) {
      const inner = part.name === ANY && isNamed ? undefined : within(want, part.name);
      if (inner === undefined) continue;
      // A method that is picked by a computed name is not the secret beside it.
      const isRead = isAboutContents(inner) && inner.path[0] !== RESULT;
      const path = part.isSecret && isRead ? "" : this.pathIn(part.type, inner);
      if (path !== undefined) return stepText(part.name) + path;
    }
    return undefined;
  }

  /** Whether the type as a whole is marked, so that all of a value is secret. */
  readonly #isSecret = memoize((type: ts.Type): boolean => {
    if (this.#secrets.isMarked(type.aliasSymbol)) return true;
    if (type.isUnionOrIntersection()) return type.types.some(this.#isSecret);
    const promised = this.#promisedBy(type);
    if (promised) return this.#isSecret(promised);
    return type.isClassOrInterface() && this.#secrets.isMarked(type.symbol);
  });

  #promisedBy(type: ts.Type): ts.Type | undefined {
    const isPromise = /^Promise(?:Like)?$/.test(type.symbol?.name ?? "");
    const awaited = isPromise ? this.#checker.getAwaitedType(type) : undefined;
    return awaited === type ? undefined : awaited;
  }

  #nearest(type: ts.Type): string | undefined {
    if (!this.#paths.has(type)) this.#paths.set(type, this.#search(type));
    return this.#paths.get(type);
  }

  #search(type: ts.Type): string | undefined {
    const seen = new Set([type]);
    const instances = new Map<ts.Symbol, number>();
    let isComplete = true;
    const queue: Step[] = [{ part: { name: "", type, isSecret: false }, from: undefined }];
    for (const step of queue) {
      if (step.part.isSecret || this.#isSecret(step.part.type)) return pathTo(step);
      if (this.#tagged && hasPrinter(this.#checker, step.part.type)) {
        const rest = this.#tagged.#nearest(step.part.type);
        if (rest !== undefined) return pathTo(step) + rest;
        continue;
      }
      const symbols = symbolsOf(step.part.type);
      for (const symbol of symbols) instances.set(symbol, (instances.get(symbol) ?? 0) + 1);
      const isWorn = (symbol: ts.Symbol): boolean =>
        (instances.get(symbol) ?? 0) > MAX_INSTANCES || unfoldings(step, symbol) > MAX_UNFOLDINGS;
      if (symbols.some(isWorn) || queue.length > MAX_TYPES) {
        isComplete = false;
        continue;
      }
      for (const part of this.#partsOf(step.part.type)) {
        const isKnownClean = this.#paths.has(part.type) && this.#paths.get(part.type) === undefined;
        if (part.isSecret || !(isKnownClean || seen.has(part.type)))
          queue.push({ part, from: step });
        if (!part.isSecret) seen.add(part.type);
      }
    }
    if (isComplete) for (const clean of seen) this.#paths.set(clean, undefined);
    return undefined;
  }

  #findParts(type: ts.Type): Part[] {
    const checker = this.#checker;
    if (type.isUnionOrIntersection()) return type.types.flatMap(this.#partsOf);
    const inner =
      type.flags & ts.TypeFlags.TypeVariable
        ? checker.getBaseConstraintOfType(type)
        : this.#promisedBy(type);
    if (inner && inner !== type) return this.#partsOf(inner);
    // A zod schema names the type of its values, but holds none.
    if (!(type.flags & ts.TypeFlags.Object) || /^\$?Zod(?!SafeParse)/.test(type.symbol?.name ?? ""))
      return [];

    const indexed = [...this.#secrets.indexedMarksOf(type)].map(([name, isSecret]) => ({
      name,
      type: checker.getStringType(),
      isSecret,
    }));
    const isOnlyBuiltIn = type.symbol?.declarations?.every(isBuiltIn);
    const contents = isContainer(type) ? this.#contentsOf(type as ts.TypeReference) : [];
    if (checker.isArrayLikeType(type) && isContainer(type)) return contents;
    // A project may add to a built-in interface, as it does to `ProcessEnv`.
    const members = checker.getPropertiesOfType(type).flatMap((member) => this.#asPart(member));
    if (isContainer(type) || (isOnlyBuiltIn && type.isClassOrInterface()))
      return [...indexed, ...members, ...contents];

    const values = checker.getIndexInfosOfType(type).map(({ type: value, declaration }) => ({
      name: ANY,
      type: value,
      isSecret: declaration !== undefined && this.#secrets.isMarkedAt(declaration),
    }));
    const bases = type.isClassOrInterface()
      ? checker.getBaseTypes(type).filter((base) => isBuiltIn(declarationOf(base.symbol)))
      : [];
    return [...indexed, ...members, ...values, ...bases.flatMap(this.#partsOf)];
  }

  /** Arrays, maps, sets and iterators hold their type arguments. */
  #contentsOf(type: ts.TypeReference): Part[] {
    const fixed = this.#checker.isTupleType(type)
      ? (type as ts.TupleTypeReference).target.fixedLength
      : 0;
    const hasKeys = /Map$/.test(type.symbol?.name ?? "");
    const contents = this.#checker
      .getTypeArguments(type)
      .slice(0, type.target.typeParameters?.length ?? 0);
    return contents.map((item, index) => {
      const other = hasKeys && index === 0 ? KEY : ANY;
      return { name: index < fixed ? String(index) : other, type: item, isSecret: false };
    });
  }

  #asPart(member: ts.Symbol): Part[] {
    // Nothing prints a method or a `#private` member.
    if (
      member.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Prototype) ||
      member.name.startsWith("#")
    )
      return [];
    const isMarked = this.#secrets.isMarked(member);
    if (!isMarked && member.declarations?.every(isBuiltIn)) return [];
    const type = this.#checker.getTypeOfSymbol(member);
    // Names in a library say too little: nearly every client's type leads to some `password`.
    // What a literal holds is followed, which is more exact than its name.
    const declaration = declarationOf(member);
    const isJudged =
      declaration && this.#isOwn(declaration) && !ts.isObjectLiteralElement(declaration);
    const isNamed =
      (isJudged || isInferred(member)) && this.#secrets.isNamed(member.name, () => type, member);
    return [{ name: member.name, type, isSecret: (isMarked || isNamed) && !isCallable(type) }];
  }
}

function hasPrinter(checker: ts.TypeChecker, type: ts.Type): boolean {
  return membersOf(type).every((member) => {
    const { symbol } = checker.getApparentType(member);
    return symbol?.flags & ts.SymbolFlags.Class && member.getProperty("toJSON");
  });
}

/** A tuple, or an instance of a built-in generic type. */
function isContainer(type: ts.Type): boolean {
  const { objectFlags = 0, target } = type as ts.TypeReference;
  if (!(type.flags & ts.TypeFlags.Object && objectFlags & ts.ObjectFlags.Reference)) return false;
  return (target.objectFlags & ts.ObjectFlags.Tuple) !== 0 || isBuiltIn(declarationOf(type.symbol));
}

/** Whether a mapped type made the member from a literal's, as `z.infer` does. */
function isInferred(member: ts.Symbol): boolean {
  const declaration = declarationOf(member);
  const value = declaration && ts.isPropertyAssignment(declaration) && declaration.initializer;
  return (
    !!value && ts.isCallExpression(value) && /^\w+\s*\.(?:string|String)\(/.test(value.getText())
  );
}

function pathTo(last: Step): string {
  let path = "";
  for (let step = last; step.from; step = step.from) path = stepText(step.part.name) + path;
  return path;
}

/** The generic declarations of which a type, or a member of its union, is an instance. */
function symbolsOf(type: ts.Type): ts.Symbol[] {
  if (type.isUnionOrIntersection()) return type.types.flatMap(symbolsOf);
  const { objectFlags = 0, target } = type as ts.TypeReference;
  const isInstance = objectFlags & ts.ObjectFlags.Instantiated || (target && target !== type);
  return type.flags & ts.TypeFlags.Object && isInstance && !isContainer(type) ? [type.symbol] : [];
}

/** How often the way to `last` passes through instances of one declaration. */
function unfoldings(last: Step, symbol: ts.Symbol): number {
  let count = 0;
  for (let step = last.from; step; step = step.from)
    if (symbolsOf(step.part.type).includes(symbol)) count++;
  return count;
}
