// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { isCallable, isScalar, isUntyped, typeNames } from "../code/symbols.js";
import { dottedName, isAccess, isCall, nameOf } from "../code/syntax.js";
import { isMerge } from "../code/writes.js";
import { ANY, IF_SCALAR, isAboutContents, RESULT, type Want, without } from "../want.js";
import { accessedKeys, declaredKeys, type Flow, type Source } from "./flow.js";
import { isHarmless } from "./masks.js";

const CUTS_TEXT = /\.(?:matchAll\b|split\((?!["'] ["'])|replace(?:All)?$)/;

export function secret(name: string): Source {
  return { kind: "source", name, isWhole: true };
}

/** For a variable or member that is marked. It counts even if its type is a constant's. */
export function markedSource(flow: Flow, node: ts.Node, want: Want): Source | undefined {
  if (!isAboutContents(want)) return undefined;
  if (ts.isAssertionExpression(node) && flow.secrets.isMarkedType(node.type))
    return secret(describe(flow, node));
  const isMarked =
    ts.isIdentifier(node) || isAccess(node)
      ? flow.secrets.isMarked(flow.code.symbolOf(node))
      : flow.secrets.isMarkedAt(node);
  if (!isMarked || (isCallable(flow.code.typeOf(node)) && want.path[0] !== RESULT))
    return undefined;
  const removed = flow.removedFrom(node).filter((path) => isAccess(node) || path.length > 0);
  const type = flow.code.typeOf(node);
  const isGone = (type.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)) !== 0;
  return isGone || !without(want, removed) ? undefined : secret(describe(flow, node));
}

/** For a value whose type holds a secret, or that is named like one. */
export function sourceAt(flow: Flow, node: ts.Node, type: ts.Type, want: Want): Source | undefined {
  // The parts of a merge are all followed, which is more exact than its type.
  const path = isMerge(node) ? undefined : flow.types.pathIn(type, want);
  if (path !== undefined)
    return { kind: "source", name: describe(flow, node) + path, isWhole: path === "" };
  return isNamed(flow, node, type, want) ? secret(describe(flow, node)) : undefined;
}

/** Whether a test has ruled out the branches of a union that hold the secret. */
export function isNarrowedAway(flow: Flow, node: ts.Node, type: ts.Type, want: Want): boolean {
  const symbol = ts.isIdentifier(node) || isAccess(node) ? flow.code.symbolOf(node) : undefined;
  const declared = symbol && flow.code.checker.getTypeOfSymbol(symbol);
  return (
    !!declared?.isUnion() && declared !== type && flow.types.pathIn(declared, want) !== undefined
  );
}

/** Whether a test has shown a variable of any kind to be text or a number, and so no record. */
export function isNarrowedToScalar(flow: Flow, node: ts.Node, type: ts.Type): boolean {
  const symbol = ts.isIdentifier(node) && isScalar(type) && flow.code.symbolOf(node);
  return !!symbol && !isScalar(flow.code.checker.getTypeOfSymbol(symbol));
}

/** Whether `--by-name` takes `value` for a secret, when it is stored under `name`. */
export function isStoredAsSecret(
  flow: Flow,
  name: string,
  value: ts.Expression,
  want: Want,
): boolean {
  const type = (): ts.Type => flow.code.typeOf(value);
  return flow.secrets.isNamed(name, type) && isAllWanted(type(), want) && !isHarmless(flow, value);
}

function isNamed(flow: Flow, node: ts.Node, type: ts.Type, want: Want): boolean {
  if (!flow.secrets.isByName || !isAllWanted(type, want) || isTextToken(flow, node)) return false;
  if (ts.isPropertyAccessExpression(node) && dottedName(node) === "process.env") {
    const isListed = want.path[0] === ANY && !ts.isElementAccessExpression(node.parent);
    return want.path.length === 0 || isListed;
  }
  let names: string[] = [];
  if (ts.isIdentifier(node)) names = [node.text];
  else if (isAccess(node) && !isFromLiteral(flow, node)) names = accessedKeys(flow, node);
  else if (ts.isBindingElement(node)) names = declaredKeys(flow, node.propertyName);
  else if (ts.isPropertyDeclaration(node) || ts.isParameter(node)) names = [nameOf(node) ?? ""];
  const symbol = flow.code.symbolOf(ts.getNameOfDeclaration(node as ts.Declaration) ?? node);
  const marks = isAccess(node)
    ? flow.secrets.indexedMarksOf(flow.code.typeOf(node.expression))
    : undefined;
  return (
    names.length === 1 &&
    names.some((name) => flow.secrets.isNamed(name, () => type, symbol) && !marks?.has(name))
  );
}

/** A bare `token` that was cut out of a text is a parser's. If that text is secret, it is followed there. */
function isTextToken(flow: Flow, node: ts.Node): boolean {
  if (!/^tokens?$/.test(ts.isIdentifier(node) ? node.text : (nameOf(node) ?? ""))) return false;
  return flow.origins.of(node).every(({ node: origin }) => {
    // The declaration, loop or call that gives it its value, without the body that uses it.
    const holder = ts.findAncestor(
      origin,
      (each) => ts.isStatement(each) || (ts.isCallExpression(each) && ts.isParameter(origin)),
    );
    const value =
      holder && (ts.isForOfStatement(holder) || ts.isCallExpression(holder))
        ? holder.expression
        : holder;
    return value !== undefined && !ts.isFunctionLike(value) && CUTS_TEXT.test(value.getText());
  });
}

/** Such a member is judged where the literal gives it its value. */
function isFromLiteral(flow: Flow, access: ts.AccessExpression): boolean {
  const declaration = flow.code.declarationOf(access);
  return (
    declaration !== undefined &&
    ts.isPropertyAssignment(declaration) &&
    flow.origins.of(access.expression).every(({ node }) => node === declaration.parent)
  );
}

/** A member of an untyped value is judged by its own name. */
function isAllWanted(type: ts.Type, want: Want): boolean {
  return isAboutContents(want) && ((want.path[0] ?? IF_SCALAR) === IF_SCALAR || !isUntyped(type));
}

function describe(flow: Flow, node: ts.Node): string {
  const written = ts.isExpression(node) ? dottedName(node) : nameOf(node);
  const [typeName] = typeNames(flow.code.typeOf(node));
  if (ts.isElementAccessExpression(node) && written) {
    const [key = ANY, other] = accessedKeys(flow, node);
    if (/^[A-Za-z_][\w-]*$/.test(key) && !other) return `${written.slice(0, -2)}.${key}`;
  }
  return (isCall(node) ? (typeName ?? written) : (written ?? typeName)) ?? "value";
}
