// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { memoize } from "../support/memoize.js";
import {
  enclosingFunction,
  forEachNode,
  isAccess,
  isMerge,
  isWrapper,
  symbolOf,
} from "./syntax.js";

const ADDING_METHODS = new Set(["add", "append", "fill", "push", "set", "splice", "unshift"]);

/** A mention of a variable that puts something into it. */
export interface Write {
  /** The variable itself, or the member of it that is changed. */
  readonly target: ts.Expression;
  /** The call that changes the target, if it is not assigned to. */
  readonly call?: ts.CallExpression;
  readonly variable: ts.Identifier;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** Finds the writes to a variable, reading each file once. */
export function writeFinder(checker: ts.TypeChecker): (variable: ts.Symbol) => Write[] {
  const writesIn = memoize((file: ts.SourceFile) => {
    const writes = new Map<ts.Symbol | undefined, Write[]>();
    forEachNode(file, (node) => {
      const write = ts.isIdentifier(node) ? asWrite(node) : undefined;
      if (write === undefined) return;
      const symbol = symbolOf(checker, node);
      const list = writes.get(symbol) ?? [];
      list.push(write);
      writes.set(symbol, list);
    });
    return writes;
  });
  return (variable) => {
    const file = variable.valueDeclaration?.getSourceFile();
    return (file && writesIn(file).get(variable)) ?? [];
  };
}

function asWrite(variable: ts.Identifier): Write | undefined {
  let target: ts.Expression = variable;
  while (
    (isAccess(target.parent) || isWrapper(target.parent)) &&
    target.parent.expression === target
  ) {
    target = target.parent;
  }
  const { parent } = target;
  if (!ts.isCallExpression(parent)) return isAssignedTo(target) ? { variable, target } : undefined;
  if (parent.expression !== target) {
    const isMerged = isMerge(parent) && parent.arguments[0] === target;
    return isMerged ? { variable, target, call: parent } : undefined;
  }
  const isAdding = ts.isPropertyAccessExpression(target) && ADDING_METHODS.has(target.name.text);
  return isAdding
    ? { variable, target: (target as ts.PropertyAccessExpression).expression, call: parent }
    : undefined;
}

/** Whether `node` is the left of an assignment, the variable of a loop, or inside a pattern that is. */
function isAssignedTo(node: ts.Node): boolean {
  const { parent } = node;
  if (isAssignment(parent)) return parent.left === node;
  if (ts.isForOfStatement(parent)) return parent.initializer === node;
  if (ts.isPropertyAssignment(parent))
    return parent.initializer === node && isAssignedTo(parent.parent);
  if (ts.isShorthandPropertyAssignment(parent) || ts.isSpreadAssignment(parent))
    return isAssignedTo(parent.parent);
  return (
    (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) && isAssignedTo(parent)
  );
}

/** The writes whose effect `use` can see, and whether it can still see the initial value. */
export function reachingWrites(
  writes: readonly Write[],
  use: ts.Node,
  declaration: ts.Node,
): [Write[], boolean] {
  const home = enclosingFunction(use);
  const isLocal = ({ variable }: Write): boolean => enclosingFunction(variable) === home;
  // A closure may run at any time.
  if (enclosingFunction(declaration) !== home) return [[...writes], true];

  const replacement = writes.findLast((write) => isLocal(write) && surelyPrecedes(write, use));
  const since = replacement?.variable.pos ?? 0;
  const loops = enclosingLoops(use).filter((loop) => loop.pos >= Math.max(since, declaration.end));
  const reaching = writes.filter((write) => {
    const { pos } = write.variable;
    const isEarlier = pos >= since && (write.call ?? write.target.parent).end <= use.pos;
    const isInPattern =
      pos >= since && pos < use.pos && !write.call && !isAssignment(write.target.parent);
    return (
      !isLocal(write) ||
      ((isEarlier || isInPattern) && !isCutOff(write.variable, use)) ||
      loops.some((loop) => loop.pos <= pos && pos < loop.end)
    );
  });
  return [reaching, replacement === undefined];
}

/** Whether the write is a plain `variable = ...;` that runs before `use` on every path. */
function surelyPrecedes({ variable }: Write, use: ts.Node): boolean {
  const assignment = variable.parent;
  if (!isAssignment(assignment) || assignment.operatorToken.kind !== ts.SyntaxKind.EqualsToken)
    return false;
  const statement = assignment.parent;
  const block = statement.parent;
  const isInBlock = ts.isExpressionStatement(statement) && "statements" in block;
  return isInBlock && statement.end <= use.pos && use.end <= block.end;
}

/** Whether control cannot pass from `write` to `use`: they are in opposite branches, or a `return` is between. */
function isCutOff(write: ts.Node, use: ts.Node): boolean {
  const holdsUse = (node: ts.Node): boolean => node.pos <= use.pos && use.end <= node.end;
  let isLeft = false;
  let node = write;
  for (; !holdsUse(node.parent); node = node.parent) {
    const last =
      ts.isBlock(node.parent) || ts.isCaseClause(node.parent)
        ? node.parent.statements.at(-1)
        : undefined;
    if (last && ts.isReturnStatement(last)) isLeft = true;
    // A `catch` or `finally` is reached even so.
    if (ts.isTryStatement(node.parent)) isLeft = false;
  }
  const { parent } = node;
  return (
    (isLeft && !ts.isTryStatement(parent)) ||
    (ts.isIfStatement(parent) && node === parent.thenStatement)
  );
}

function enclosingLoops(node: ts.Node): ts.Node[] {
  const loop = ts.findAncestor(node.parent, (ancestor) => ts.isIterationStatement(ancestor, false));
  return loop ? [loop, ...enclosingLoops(loop)] : [];
}
