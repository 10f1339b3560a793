// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { memoize } from "../../support/memoize.js";

export type Call = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;
export type Routine = ts.FunctionLikeDeclaration & { readonly body: ts.ConciseBody };

const WRAPPERS = new Set([
  ts.SyntaxKind.ParenthesizedExpression,
  ts.SyntaxKind.AsExpression,
  ts.SyntaxKind.TypeAssertionExpression,
  ts.SyntaxKind.SatisfiesExpression,
  ts.SyntaxKind.NonNullExpression,
  ts.SyntaxKind.ExpressionWithTypeArguments,
  ts.SyntaxKind.AwaitExpression,
]);

/** The expression inside parentheses, casts, `!` and `await`, none of which changes what it holds. */
export function unwrap(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

export function isWrapper(node: ts.Node): node is ts.Expression & { expression: ts.Expression } {
  return WRAPPERS.has(node.kind);
}

export function isAccess(node: ts.Node): node is ts.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isThis(node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword;
}

export function isCall(node: ts.Node): node is Call {
  return (
    ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node)
  );
}

export function calleeOf(call: Call): ts.Expression {
  return unwrap(ts.isTaggedTemplateExpression(call) ? call.tag : call.expression);
}

export function argumentsOf(call: Call): readonly ts.Expression[] {
  if (!ts.isTaggedTemplateExpression(call)) return call.arguments ?? [];
  const spans = ts.isTemplateExpression(call.template) ? call.template.templateSpans : [];
  // The first argument of a tag is the fixed text.
  const fixed = ts.isTemplateExpression(call.template) ? call.template.head : call.template;
  return [fixed as ts.Expression, ...spans.map((span) => span.expression)];
}

/** For `receiver.name(...)`. */
export function methodOf(node: ts.Node): { receiver: ts.Expression; name: string } | undefined {
  const callee = ts.isCallExpression(node) ? calleeOf(node) : undefined;
  return callee && ts.isPropertyAccessExpression(callee)
    ? { receiver: callee.expression, name: callee.name.text }
    : undefined;
}

export function isRoutine(node: ts.Node): node is Routine {
  return ts.isFunctionLike(node) && (node as ts.FunctionLikeDeclaration).body !== undefined;
}

export function isInlineFunction(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

/** Those that take arguments, which a declared `this` does not. */
export const parametersOf = memoize(
  (routine: ts.SignatureDeclaration): readonly ts.ParameterDeclaration[] =>
    routine.parameters.filter((parameter) => nameOf(parameter) !== "this"),
);

export function nameOf(declaration: ts.Node): string | undefined {
  const name = ts.getNameOfDeclaration(declaration as ts.Declaration);
  return name && "text" in name ? name.text : undefined;
}

/** `a.b.c` for a chain of plain names. No literal is ever quoted, since it could be a secret. */
export function dottedName(expression: ts.Expression): string | undefined {
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) return node.text;
  if (isThis(node)) return node.kind === ts.SyntaxKind.ThisKeyword ? "this" : "super";
  if (ts.isCallExpression(node)) return dottedName(node.expression)?.concat("()");
  if (!isAccess(node)) return undefined;
  const owner = dottedName(node.expression);
  return (
    owner && (ts.isPropertyAccessExpression(node) ? `${owner}.${node.name.text}` : `${owner}[]`)
  );
}

/** The nodes below `root` in source order. It keeps its own stack, for long chains of `+`. */
export function descendants(
  root: ts.Node,
  enters: (node: ts.Node) => boolean = () => true,
): ts.Node[] {
  const found: ts.Node[] = [];
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    found.push(node);
    if (!enters(node)) continue;
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (const child of children.reverse()) stack.push(child);
  }
  return found;
}

/** The nodes that run when `body` does, and so not those of the functions in it. */
export function runBy(body: ts.Node): ts.Node[] {
  return descendants(body, (node) => !ts.isFunctionLike(node) && !ts.isClassLike(node));
}

export function returnedBy({ body }: Routine): ts.Expression[] {
  if (!ts.isBlock(body)) return [body];
  return runBy(body).flatMap((node) => (ts.isReturnStatement(node) && node.expression) || []);
}

export const enclosingFunction = memoize(
  (node: ts.Node): ts.Node =>
    ts.findAncestor(node.parent, ts.isFunctionLike) ?? node.getSourceFile(),
);

export function isInside(node: ts.Node, outer: ts.Node): boolean {
  return ts.findAncestor(node, (ancestor) => ancestor === outer) !== undefined;
}

/** The values that `a ? b : c`, `a ?? b`, `a = b` and the like choose between. */
export function alternativesOf(node: ts.Node): ts.Expression[] | undefined {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (!ts.isBinaryExpression(node)) return undefined;
  switch (node.operatorToken.kind) {
    // The left of `&&` only comes through when it is empty.
    case ts.SyntaxKind.AmpersandAmpersandToken:
    case ts.SyntaxKind.AmpersandAmpersandEqualsToken:
    case ts.SyntaxKind.CommaToken:
    case ts.SyntaxKind.EqualsToken:
      return [node.right];
    case ts.SyntaxKind.BarBarToken:
    case ts.SyntaxKind.BarBarEqualsToken:
    case ts.SyntaxKind.QuestionQuestionToken:
    case ts.SyntaxKind.QuestionQuestionEqualsToken:
      return [node.left, node.right];
    default:
      return undefined;
  }
}

/** The function that a call runs: for `f.call(...)` and `f.apply(...)`, that is `f`. */
export function functionOf(call: Call): ts.Expression {
  const method = methodOf(call);
  return method && isIndirect(call) ? method.receiver : calleeOf(call);
}

export function isIndirect(call: Call): boolean {
  const [first] = argumentsOf(call);
  // `redis.call("GET", key)` is no `Function.call`.
  return (
    /^(?:call|apply)$/.test(methodOf(call)?.name ?? "") && !!first && !ts.isStringLiteralLike(first)
  );
}

export function operatorOf({ operatorToken }: ts.BinaryExpression): string {
  return ts.tokenToString(operatorToken.kind) ?? "";
}

/** A literal, or an empty list or object. */
export function holdsNothing(node: ts.Node): boolean {
  if (ts.isArrayLiteralExpression(node)) return node.elements.length === 0;
  if (ts.isObjectLiteralExpression(node)) return node.properties.length === 0;
  return ts.isLiteralExpression(node) || (ts.isIdentifier(node) && node.text === "undefined");
}
