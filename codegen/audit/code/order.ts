// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { memoize } from "../../support/memoize.js";
import { descendants, enclosingFunction, isAssignment, unwrap } from "./syntax.js";
import type { Write } from "./writes.js";

/** Whether `write` can run before `use`. One in another function can run at any time. */
export function mayPrecede(write: Write, use: ts.Node, declaration: ts.Node): boolean {
  if (enclosingFunction(write.holder) !== enclosingFunction(use)) return true;
  const isInPattern = write.kind === "assign" && !isAssignment(write.node);
  const isEarlier = (isInPattern ? write.holder : write.node).end <= use.pos;
  return (isEarlier && !isCutOff(write.holder, use)) || sharesLoop(write, use, declaration.end);
}

/** Whether a loop that starts after `since` can lead from `write` back to `use`. */
export function sharesLoop({ holder }: Write, use: ts.Node, since: number): boolean {
  const isShared = (node: ts.Node): boolean =>
    ts.isIterationStatement(node, false) && node.pos >= since && holds(node, holder);
  return ts.findAncestor(use, isShared) !== undefined;
}

/**
 * Whether the write is a statement that runs before `use` on every path. It may stand in a loop
 * over names, or under a test for its own target, as in `if (copy.pin) copy.pin = "***"`.
 */
export function surelyPrecedes(write: Write, use: ts.Node): boolean {
  let statement = write.node.parent;
  if (!ts.isExpressionStatement(statement) || statement.end > use.pos) return false;
  if (enclosingFunction(statement) !== enclosingFunction(use)) return false;
  const isOfMember = write.target !== write.holder || write.kind === "method";
  for (; !holds(statement.parent, use); statement = statement.parent) {
    const { parent } = statement;
    const isHarmless =
      ts.isBlock(parent) ||
      ts.isForOfStatement(parent) ||
      ts.isForInStatement(parent) ||
      (ts.isIfStatement(parent) && testsTarget(parent.expression, write));
    if (!isOfMember || !isHarmless) return false;
  }
  return "statements" in statement.parent;
}

/** Whether a condition is about the changed member: it names it, its key, or just its owner. */
function testsTarget(condition: ts.Expression, { target, node, kind }: Write): boolean {
  const changed = unwrap(target);
  let key: ts.Node | undefined;
  if (kind === "method") [key] = (node as ts.CallExpression).arguments;
  else if (ts.isPropertyAccessExpression(changed)) key = changed.name;
  else if (ts.isElementAccessExpression(changed)) key = changed.argumentExpression;
  const textOf = (part: ts.Node | undefined): unknown => part && "text" in part && part.text;
  const spelling = (part: ts.Node): string => part.getText().replace(/[?!]/g, "");
  return (
    spelling(changed).startsWith(`${spelling(condition)}.`) ||
    descendants(condition).some((part) => textOf(part) && textOf(part) === textOf(key))
  );
}

/** Whether control cannot pass from `write` to `use`: they are in opposite branches, or a `return` is between. */
function isCutOff(write: ts.Node, use: ts.Node): boolean {
  let isLeft = false;
  let node = write;
  for (; !holds(node.parent, use); node = node.parent) {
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

function holds(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

/** A test that has a known outcome where some node runs. */
export interface Guard {
  readonly test: ts.Expression;
  readonly isTrue: boolean;
  /** The `if` or `?:` that makes it. */
  readonly choice: ts.Node;
}

/** The tests around a node in its function, and the earlier ones that would have left. */
export function guardsOf(start: ts.Node): Guard[] {
  const guards: Guard[] = [];
  for (let node = start; node.parent && !ts.isFunctionLike(node); node = node.parent) {
    const choice = node.parent;
    if (ts.isConditionalExpression(choice) && node !== choice.condition)
      guards.push({ test: choice.condition, isTrue: node === choice.whenTrue, choice });
    else if (ts.isIfStatement(choice) && node !== choice.expression)
      guards.push({ test: choice.expression, isTrue: node === choice.thenStatement, choice });
    else if (ts.isBlock(choice))
      for (const exit of exitsOf(choice))
        if (exit.end <= node.pos)
          guards.push({ test: exit.expression, isTrue: false, choice: exit });
  }
  return guards;
}

const exitsOf = memoize((block: ts.Block) =>
  block.statements.filter(ts.isIfStatement).filter(({ thenStatement }) => {
    const last = ts.isBlock(thenStatement) ? thenStatement.statements.at(-1) : thenStatement;
    return (
      last &&
      (ts.isReturnStatement(last) || ts.isContinueStatement(last) || ts.isThrowStatement(last))
    );
  }),
);
