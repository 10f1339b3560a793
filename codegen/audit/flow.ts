// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { awaited, callTaints } from "./calls.js";
import { isEmptyType, SecretTypes } from "./secret-types.js";
import {
  ANY_STEP,
  accessedNames,
  declaredNames,
  dottedName,
  isAccess,
  isWrapper,
  symbolOf,
} from "./syntax.js";
import {
  byMember,
  distinct,
  type Flow,
  flatten,
  itemsOf,
  nest,
  omit,
  select,
  type Taint,
  taintsOfType,
  withoutOwnType,
} from "./taint.js";
import { initialTaints, writtenTaints } from "./variables.js";
import { reachingWrites, writeFinder } from "./writes.js";

const { SyntaxKind } = ts;
const SIZES = new Set(["length", "size", "byteLength"]);

/** Follows secrets backwards from an expression, within its function and through constants. */
export function createFlow(checker: ts.TypeChecker): Flow {
  const types = new SecretTypes(checker);
  const writesTo = writeFinder(checker);
  const flow: Flow = { checker, types, taintsOf };
  // Inside a loop a result can be partial, so results are only kept during one outermost question.
  const known = new Map<ts.Node, Taint[]>();

  function taintsOf(node: ts.Expression): Taint[] {
    const cached = known.get(node);
    if (cached) return cached;
    const isOutermost = known.size === 0;
    known.set(node, []);

    const type = checker.getTypeAtLocation(node);
    const origin =
      dottedName(node) ?? (type.aliasSymbol ?? type.symbol)?.name.replace(/^__.*/, "") ?? "";
    const taints = isEmptyType(type)
      ? []
      : distinct([...carriedBy(node), ...taintsOfType(flow, type, origin || "value")]);
    if (isOutermost) known.clear();
    else known.set(node, taints);
    return taints;
  }

  function carriedBy(node: ts.Expression): Taint[] {
    if (ts.isIdentifier(node)) return named(node, []);
    if (isAccess(node)) return accessed(node);
    if (isWrapper(node)) return taintsOf(node.expression);
    if (ts.isAwaitExpression(node)) return awaited(flow, node.expression);
    if (ts.isSpreadElement(node)) return itemsOf(flow, taintsOf(node.expression));
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(taintsOf);
    if (ts.isBinaryExpression(node)) return combined(node);
    if (ts.isTemplateExpression(node))
      return flatten(
        flow,
        node.templateSpans.flatMap((span) => taintsOf(span.expression)),
      );
    if (ts.isTaggedTemplateExpression(node)) return taintsOf(node.template);
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return callTaints(flow, node);
    if (ts.isObjectLiteralExpression(node)) return node.properties.reduce(withProperty, []);
    if (ts.isArrayLiteralExpression(node)) {
      const isShifted = node.elements.some(ts.isSpreadElement);
      return node.elements.flatMap((item, index) =>
        nest(taintsOf(item), isShifted ? ANY_STEP : String(index)),
      );
    }
    const isArithmetic =
      ts.isPrefixUnaryExpression(node) && node.operator !== SyntaxKind.ExclamationToken;
    return isArithmetic ? flatten(flow, taintsOf(node.operand)) : [];
  }

  function accessed(node: ts.AccessExpression): Taint[] {
    const names = accessedNames(checker, node);
    const isSize = names.every((name) => SIZES.has(name));
    const owner = isSize ? [] : taintsOf(node.expression);
    return named(
      node,
      names.flatMap((name) => select(flow, owner, name)),
    );
  }

  /** The taints of a variable or member, given those that it has from its owner. */
  function named(node: ts.Identifier | ts.AccessExpression, fromOwner: Taint[]): Taint[] {
    const symbol = symbolOf(checker, node);
    if (symbol === undefined) return fromOwner;
    if (types.isTagged(symbol)) return [{ at: [], origin: dottedName(node) ?? symbol.name }];

    const taints = [...fromOwner];
    const declaration = symbol.valueDeclaration;
    if (
      declaration &&
      (symbol.flags & ts.SymbolFlags.Variable || ts.isExportAssignment(declaration))
    ) {
      const [writes, keepsInitial] = reachingWrites(writesTo(symbol), node, declaration);
      if (keepsInitial) taints.push(...initialTaints(flow, declaration));
      taints.push(...writes.flatMap((write) => writtenTaints(flow, write)));
    }
    // If the declared type shows the secrets, the type here is the better witness: it is narrowed.
    const isDeclared =
      taints.length > 0 && types.pathIn(checker.getTypeOfSymbol(symbol)) !== undefined;
    return isDeclared ? withoutOwnType(taints) : taints;
  }

  function combined(node: ts.BinaryExpression): Taint[] {
    switch (node.operatorToken.kind) {
      // The left of `&&` only comes through when it is empty.
      case SyntaxKind.AmpersandAmpersandToken:
      case SyntaxKind.AmpersandAmpersandEqualsToken:
      case SyntaxKind.CommaToken:
      case SyntaxKind.EqualsToken:
        return taintsOf(node.right);
      case SyntaxKind.BarBarToken:
      case SyntaxKind.BarBarEqualsToken:
      case SyntaxKind.QuestionQuestionToken:
      case SyntaxKind.QuestionQuestionEqualsToken:
        return operandsOf(node).flatMap(taintsOf);
      default: {
        const isTest = checker.getTypeAtLocation(node).flags & ts.TypeFlags.BooleanLike;
        return isTest ? [] : flatten(flow, operandsOf(node).flatMap(taintsOf));
      }
    }
  }

  /** A later property replaces an earlier one, as in `{ ...record, password: undefined }`. */
  function withProperty(earlier: Taint[], property: ts.ObjectLiteralElementLike): Taint[] {
    if (ts.isSpreadAssignment(property))
      return [...earlier, ...byMember(flow, taintsOf(property.expression))];
    const names = declaredNames(checker, property.name);
    const kept = names.length === 1 ? omit(flow, earlier, names) : earlier;
    if (!ts.isPropertyAssignment(property) && !ts.isShorthandPropertyAssignment(property))
      return kept;

    const value = taintsOf(
      ts.isPropertyAssignment(property) ? property.initializer : property.name,
    );
    const key = ts.isComputedPropertyName(property.name)
      ? flatten(flow, taintsOf(property.name.expression))
      : [];
    return [...kept, ...key, ...names.flatMap((name) => nest(value, name))];
  }

  return flow;
}

/** All the operands of `a + b + c`, without recursing once for each. */
function operandsOf(node: ts.BinaryExpression): ts.Expression[] {
  const operands: ts.Expression[] = [];
  let rest: ts.Expression = node;
  for (
    ;
    ts.isBinaryExpression(rest) && rest.operatorToken.kind === node.operatorToken.kind;
    rest = rest.left
  ) {
    operands.push(rest.right);
  }
  return [...operands, rest].reverse();
}
