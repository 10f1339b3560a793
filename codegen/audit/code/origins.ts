// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { memoize } from "../../support/memoize.js";
import type { Code } from "./code.js";
import { isBuiltIn, membersOf } from "./symbols.js";
import {
  alternativesOf,
  argumentsOf,
  type Call,
  calleeOf,
  dottedName,
  isAccess,
  isRoutine,
  methodOf,
  parametersOf,
  type Routine,
  returnedBy,
  unwrap,
} from "./syntax.js";
import { assignedValue, isReplacement } from "./writes.js";

const MAX_DEPTH = 40;
/** What these return does what their first argument does. */
const WRAPS_FUNCTION = /(?:^|\.)(?:promisify|useCallback|memoize|once|debounce|throttle|freeze)$/;

export interface CallOf {
  readonly routine: Routine;
  readonly call: Call;
}

/** Where a function or object was made, or the last place to which it can be traced. */
export interface Origin {
  readonly node: ts.Node;
  /** The call that handed it to the function where it is used. */
  readonly passedBy?: CallOf | undefined;
  /** The call that returned it. */
  readonly madeBy?: CallOf;
  /** The arguments that `bind` fixed. */
  readonly bound?: readonly ts.Expression[];
  /** The computed key that picks it, when that holds this name. */
  readonly pickedBy?: { readonly key: ts.Expression; readonly name: string };
}

/** Traces functions, loggers and clients, through variables, fields, results and arguments. */
export class Origins {
  readonly #code: Code;
  readonly #callsOf: (routine: Routine) => readonly Call[];
  readonly #known = new Map<ts.Node, readonly Origin[]>();
  readonly #expectedOf = memoize((literal: ts.Expression) =>
    this.#code.checker.getContextualType(literal),
  );
  #depth = 0;

  constructor(code: Code, callsOf: (routine: Routine) => readonly Call[]) {
    this.#code = code;
    this.#callsOf = callsOf;
  }

  readonly of = (node: ts.Node): readonly Origin[] => {
    const known = this.#known.get(node);
    if (known) return known;
    if (this.#depth > MAX_DEPTH) return [{ node }];
    // A cycle adds nothing.
    this.#known.set(node, []);
    this.#depth++;
    const found = distinct(this.#find(node));
    this.#depth--;
    const origins = found.length > 0 ? found : [{ node }];
    this.#known.set(node, origins);
    return origins;
  };

  /** The project's functions that a callee may be. For a class, that is its constructor. */
  routinesOf(callee: ts.Node): readonly (Origin & { readonly node: Routine })[] {
    return this.#routinesAmong(this.of(callee));
  }

  // Not kept by callee, whose origins are only known in part while it is being traced.
  readonly #routinesAmong = memoize((origins: readonly Origin[]) =>
    origins.flatMap((origin) => {
      const node = ts.isClassLike(origin.node) ? this.#constructorOf(origin.node) : origin.node;
      return node && this.#code.isOwnRoutine(node) ? { ...origin, node } : [];
    }),
  );

  /** The values of the member `name`, where the owner was made as a literal or with `new`. */
  ofMember(owner: ts.Node, name: string): Origin[] {
    return this.of(owner).flatMap(({ node, ...route }) => {
      if (!ts.isObjectLiteralExpression(node) && !ts.isNewExpression(node)) return [];
      const declarations = this.#code.typeOf(node).getProperty(name)?.declarations ?? [];
      return this.#ofAll(declarations).map((origin) => ({ ...origin, ...route }));
    });
  }

  #constructorOf(owner: ts.Node): ts.Node | undefined {
    return this.#code
      .lineageOf(owner)
      .flatMap((each) => (ts.isClassLike(each) ? each.members : []))
      .find((member) => ts.isConstructorDeclaration(member) && member.body);
  }

  #find(node: ts.Node): readonly Origin[] {
    const inner = unwrap(node as ts.Expression);
    const choices = inner === node ? alternativesOf(node) : [inner];
    if (choices) return choices.flatMap(this.of);
    if (ts.isIdentifier(node) || isAccess(node)) return this.#ofReference(node);
    if (ts.isCallExpression(node)) return this.#ofResult(node);
    if (node.kind === ts.SyntaxKind.SuperKeyword)
      return this.#code
        .lineageOf(ts.findAncestor(node, ts.isClassLike) ?? node)
        .slice(1, 2)
        .flatMap(this.of);
    if (ts.isGetAccessor(node) && isRoutine(node)) return returnedBy(node).flatMap(this.of);
    if (ts.isShorthandPropertyAssignment(node)) return this.of(node.name);
    if (ts.isExportAssignment(node)) return this.of(node.expression);
    if (ts.isPropertyAssignment(node)) return this.of(node.initializer);
    if (!ts.isVariableDeclaration(node) && !ts.isPropertyDeclaration(node))
      if (!ts.isParameter(node) && !ts.isBindingElement(node)) return [];

    const assigned = this.#code.writesTo(node).filter(isReplacement).map(assignedValue);
    const values = [node.initializer, ...assigned].flatMap((value) =>
      value ? this.of(value) : [],
    );
    if (ts.isParameter(node)) return [...this.#ofArguments(node), ...values];
    if (!ts.isBindingElement(node)) return values;
    const holder = node.parent.parent;
    const members = this.ofMember(holder, (node.propertyName ?? node.name).getText());
    return [...(members.length > 0 ? members : [{ node }]), ...values];
  }

  #ofReference(node: ts.Identifier | ts.AccessExpression): Origin[] {
    const declarations = this.#code.symbolOf(node)?.declarations ?? [];
    if (isBuiltIn(declarations[0])) return [];
    const declared = this.#ofAll(declarations);
    if (ts.isIdentifier(node)) return declared;
    if (ts.isElementAccessExpression(node))
      return declared.length > 0 ? declared : this.#ofEntries(node);

    const name = node.name.text;
    const isOpen = declarations.length === 0 || declarations.some((each) => !isRoutine(each));
    const overrides = declarations.flatMap((each) => this.#overridesOf(each, name));
    if (overrides.length === 0 && (declared.length > 0 || !isOpen)) return declared;
    if (node.expression.kind === ts.SyntaxKind.SuperKeyword) return declared;
    const exact = this.ofMember(node.expression, name);
    return exact.length > 0 ? exact : [...declared, ...this.#ofAll(overrides)];
  }

  /** The entries of a table that a key may pick, as in `writers[level]`. */
  #ofEntries({ expression, argumentExpression }: ts.ElementAccessExpression): Origin[] {
    const keys = membersOf(this.#code.typeOf(argumentExpression));
    const names = keys.every((key) => key.isLiteral())
      ? keys.map(({ value }) => String(value))
      : this.of(expression)
          .filter(({ node }) => ts.isObjectLiteralExpression(node))
          .flatMap(({ node }) => this.#code.typeOf(node).getProperties())
          .map(({ name }) => name);
    return names.flatMap((name) => {
      const exact = this.ofMember(expression, name);
      const declared = this.#code.typeOf(expression).getProperty(name)?.declarations ?? [];
      return (exact.length > 0 ? exact : this.#ofAll(declared.filter(isRoutine))).map((origin) => ({
        ...origin,
        pickedBy: { key: argumentExpression, name },
      }));
    });
  }

  /** Of a symbol's declarations, only those that give it a value say anything. */
  #ofAll(declarations: readonly ts.Node[]): Origin[] {
    const givesValue = ({ node }: Origin): boolean =>
      isRoutine(node) || !(ts.isFunctionLike(node) || ts.isTypeElement(node));
    return declarations
      .filter((declaration) => this.#code.has(declaration))
      .flatMap((each) => {
        // In JavaScript, `this.a = b` and `exports.a = b` declare.
        const isAssigned = isAccess(each) || ts.isBinaryExpression(each);
        const value = isAssigned && ts.findAncestor(each, ts.isBinaryExpression)?.right;
        return this.of(value || each);
      })
      .filter(givesValue);
  }

  /** The members that implement or override one of the project's. */
  #overridesOf(member: ts.Node, name: string): ts.Node[] {
    const code = this.#code;
    if (!code.has(member) || !(ts.isTypeElement(member) || ts.isClassElement(member))) return [];
    return code.membersNamed(name).filter((other) => {
      const { parent } = other;
      if (other === member) return false;
      if (!ts.isObjectLiteralExpression(parent))
        return code.lineageOf(parent).includes(member.parent);
      const expected = this.#expectedOf(parent);
      return (expected ? membersOf(expected) : []).some((type) =>
        type.getProperty(name)?.declarations?.includes(member as ts.Declaration),
      );
    });
  }

  #ofArguments(parameter: ts.ParameterDeclaration): Origin[] {
    const routine = parameter.parent;
    if (!isRoutine(routine) || parameter.dotDotDotToken) return [{ node: parameter }];
    const index = parametersOf(routine).indexOf(parameter);
    const passed = this.#callsOf(routine).flatMap((call) => {
      const argument = argumentsOf(call)[index];
      const origins = argument ? this.of(argument) : [];
      return origins.map((origin) => ({ ...origin, passedBy: { routine, call } }));
    });
    return passed.length > 0 ? passed : [{ node: parameter }];
  }

  #ofResult(call: ts.CallExpression): readonly Origin[] {
    const method = methodOf(call);
    const [first, ...bound] = call.arguments;
    if (method?.name === "bind")
      return this.of(method.receiver).map((origin) => ({
        ...origin,
        bound: [...(origin.bound ?? []), ...bound],
      }));
    if (first && WRAPS_FUNCTION.test(dottedName(call.expression) ?? "")) return this.of(first);
    return this.routinesOf(calleeOf(call)).flatMap(({ node: routine }) =>
      returnedBy(routine)
        .flatMap(this.of)
        // What it only hands back is one of this call's arguments, not of another's.
        .filter(({ passedBy }) => passedBy?.routine !== routine || passedBy.call === call)
        .map((origin) => ({ ...origin, passedBy: undefined, madeBy: { routine, call } })),
    );
  }
}

function distinct(origins: readonly Origin[]): readonly Origin[] {
  if (origins.length < 2) return origins;
  const seen = new Map<ts.Node, Set<ts.Node | undefined>>();
  return origins.filter(({ node, passedBy }) => {
    const calls = seen.get(node) ?? new Set();
    const isNew = !calls.has(passedBy?.call);
    seen.set(node, calls.add(passedBy?.call));
    return isNew;
  });
}
