// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";

/** The expression inside parentheses, casts and `!`, none of which changes a value. */
export function unwrap(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

export function isWrapper(
  node: ts.Node,
): node is
  | ts.ParenthesizedExpression
  | ts.AssertionExpression
  | ts.SatisfiesExpression
  | ts.NonNullExpression {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

export function isAccess(node: ts.Node): node is ts.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** A step into a value that may lead to any member or item. */
export const ANY_STEP = "*";
/** A step to the names of a value's members. */
export const KEY_STEP = "<key>";

/** The names that a key can stand for: those of its literal types, else `ANY_STEP`. */
function namesOf(checker: ts.TypeChecker, key: ts.Expression): string[] {
  const type = checker.getTypeAtLocation(key);
  const parts = type.isUnion() ? type.types : [type];
  return parts.map((part) =>
    part.isStringLiteral() || part.isNumberLiteral() ? String(part.value) : ANY_STEP,
  );
}

export function accessedNames(checker: ts.TypeChecker, access: ts.AccessExpression): string[] {
  return ts.isPropertyAccessExpression(access)
    ? [access.name.text]
    : namesOf(checker, access.argumentExpression);
}

export function declaredNames(checker: ts.TypeChecker, name: ts.PropertyName): string[] {
  return ts.isComputedPropertyName(name) ? namesOf(checker, name.expression) : [name.text];
}

/** `a.b.c` for a chain of plain names. No literal is ever quoted, since it could be a secret. */
export function dottedName(expression: ts.Expression): string | undefined {
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) return node.text;
  if (node.kind === ts.SyntaxKind.ThisKeyword) return "this";
  if (!isAccess(node)) return undefined;
  const owner = dottedName(node.expression);
  return (
    owner && (ts.isPropertyAccessExpression(node) ? `${owner}.${node.name.text}` : `${owner}[]`)
  );
}

export function isMerge(node: ts.Node): boolean {
  return ts.isCallExpression(node) && dottedName(node.expression) === "Object.assign";
}

/** What a name stands for, through imports and shorthand properties. */
export function symbolOf(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  const symbol =
    ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** Visits every node in source order. It keeps its own stack, for long chains of `+`. */
export function forEachNode(root: ts.Node, visit: (node: ts.Node) => void): void {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    visit(node);
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (const child of children.reverse()) stack.push(child);
  }
}

export function enclosingFunction(node: ts.Node): ts.Node {
  return ts.findAncestor(node.parent, ts.isFunctionLike) ?? node.getSourceFile();
}

export function isInlineFunction(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function returnedBy(callback: ts.ArrowFunction | ts.FunctionExpression): ts.Expression[] {
  if (!ts.isBlock(callback.body)) return [callback.body];
  const results: ts.Expression[] = [];
  forEachNode(callback.body, (node) => {
    const isOwn = ts.isReturnStatement(node) && enclosingFunction(node) === callback;
    if (isOwn && node.expression) results.push(node.expression);
  });
  return results;
}

/** Whether the language or Node declares this. Neither has secrets of its own. */
export function isBuiltIn(symbol: ts.Symbol | undefined): boolean {
  return isBuiltInDeclaration(symbol?.declarations?.[0]);
}

function isBuiltInDeclaration(declaration: ts.Node | undefined): boolean {
  return /\/typescript\/lib\/lib\.|\/@types\/node\//.test(
    declaration?.getSourceFile().fileName ?? "",
  );
}

/** The built-in functions that `callee` may be, by its type and so under any alias: `JSON.stringify`, `Console.log`. */
export function builtInNames(checker: ts.TypeChecker, callee: ts.Expression): string[] {
  const type = checker.getTypeAtLocation(callee);
  const signatures = (type.isUnion() ? type.types : [type]).flatMap((part) =>
    part.getCallSignatures(),
  );
  return signatures.flatMap(({ declaration }) => {
    if (declaration === undefined || !isBuiltInDeclaration(declaration)) return [];
    const owner =
      ts.isInterfaceDeclaration(declaration.parent) || ts.isClassDeclaration(declaration.parent)
        ? declaration.parent.name?.text
        : undefined;
    const name = ts.getNameOfDeclaration(declaration)?.getText();
    return [[owner?.replace(/Constructor$/, ""), name].filter(Boolean).join(".")];
  });
}
