// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { memoize } from "../../../support/memoize.js";
import { hasType, isPresent, namesTestedBy, passes } from "../../code/conditions.js";
import { type Assumption, type Guard, guardsOf, rulesOut } from "../../code/guards.js";
import { isCutOff } from "../../code/order.js";
import { isScalar } from "../../code/symbols.js";
import {
  descendants,
  dottedName,
  enclosingFunction,
  isAccess,
  operatorOf,
} from "../../code/syntax.js";
import { ALL, type Path, type Want } from "../../want.js";
import { isPassedToLibrary } from "../basics/routes.js";
import type { Flow } from "../flow.js";

/** Whether a test has ruled out the branches of a union that hold the secret. */
export function isNarrowedAway(flow: Flow, node: ts.Node, type: ts.Type, want: Want): boolean {
  const symbol = ts.isIdentifier(node) || isAccess(node) ? flow.code.symbolOf(node) : undefined;
  const declared = symbol && flow.code.checker.getTypeOfSymbol(symbol);
  return (
    !!declared?.isUnion() &&
    declared !== type &&
    flow.types.pathIn(declared, want) !== undefined &&
    flow.types.pathIn(type, want) === undefined
  );
}

/** Whether a test has shown a variable of any kind to be text or a number, and so no record. */
export function isNarrowedToScalar(flow: Flow, node: ts.Node, type: ts.Type): boolean {
  const symbol = ts.isIdentifier(node) && flow.code.symbolOf(node);
  if (!symbol || isScalar(flow.code.checker.getTypeOfSymbol(symbol))) return false;
  const isObject: Assumption = (test) =>
    passes(test, /^(?:\w+\.)?is(?:Plain)?(?:Object|Record)(?:Like)?$/, node.text) ??
    hasType(test, node.text, "object") ??
    isPresent(test, node.text);
  return isScalar(type) || guardsOn(flow, node).some((guard) => rulesOut(guard, isObject));
}

/**
 * Whether a test has shown a variable to be no error, as in `e instanceof Error ? e.message : e`
 * and `e.message ?? e`.
 */
export const isNoError = memoize((use: ts.Identifier): boolean => {
  const name = use.text;
  const isAnError: Assumption = (test) => {
    if (ts.isBinaryExpression(test) && operatorOf(test) === "instanceof")
      return (
        (dottedName(test.left) === name &&
          /^(?:G?[aA]xios)?Error$/.test(dottedName(test.right) ?? "")) ||
        undefined
      );
    return (
      passes(test, /is(?:Axios|Native)?Error$/, name) ??
      hasType(test, name, "object") ??
      [name, `${name}.message`, `${name}.stack`]
        .map((each) => isPresent(test, each))
        .find((outcome) => outcome !== undefined)
    );
  };
  return guardsOf(use).some((guard) => rulesOut(guard, isAnError));
});

/** The members that a test has shown to be missing or empty. The empty path stands for the variable. */
export function testedAsMissing(flow: Flow, use: ts.Identifier): readonly Path[] {
  if (isUrlWithoutPassword(flow, use)) return ALL;
  return guardsOn(flow, use).flatMap((guard) =>
    [...namesTestedBy(guard.test)]
      .filter((name) => `${name}.`.startsWith(`${use.text}.`) && !/[[(]/.test(name))
      .filter((name) => rulesOut(guard, (test) => isPresent(test, name)))
      .map((name) => name.split(".").slice(1)),
  );
}

/** As in `if (!new URL(text).password) return text`, with the URL in a variable. */
function isUrlWithoutPassword({ code }: Flow, use: ts.Identifier): boolean {
  const isParsedHere = (node: ts.Node): node is ts.PropertyAccessExpression => {
    if (!ts.isPropertyAccessExpression(node) || node.name.text !== "password") return false;
    const url = code.declarationOf(node.expression);
    return (
      !!url &&
      ts.isVariableDeclaration(url) &&
      url.initializer?.getText() === `new URL(${use.text})`
    );
  };
  return guardsOf(use)
    .filter(({ test }) => [...namesTestedBy(test)].some((name) => name.endsWith(".password")))
    .some((guard) =>
      descendants(guard.test)
        .filter(isParsedHere)
        .some((password) => rulesOut(guard, (test) => isPresent(test, dottedName(password) ?? ""))),
    );
}

/** The guards that still hold, since nothing can have changed the variable after the test. */
function guardsOn(flow: Flow, use: ts.Identifier): Guard[] {
  const guards = guardsOf(use).filter(({ test }) => namesTestedBy(test).has(use.text));
  const declaration = guards.length > 0 ? flow.code.declarationOf(use) : undefined;
  if (declaration === undefined) return [];
  const changes = flow.code
    .writesTo(declaration)
    .filter((write) => !isPassedToLibrary(flow, write));
  return guards.filter(({ test }) =>
    changes.every(
      ({ node }) =>
        enclosingFunction(node) === enclosingFunction(use) &&
        (node.end <= test.end || !mayFollow(node, use)),
    ),
  );
}

/** Whether `use` may run after `change`, which does not hold if that stands in a branch that has left. */
function mayFollow(change: ts.Node, use: ts.Node): boolean {
  return change.end <= use.pos && !isCutOff(change, use);
}
