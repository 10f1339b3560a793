// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { knownFunction } from "./functions.js";
import { methodTaints, resultOf } from "./methods.js";
import { isEmptyType, SecretTypes } from "./secret-types.js";
import {
  ANY_STEP,
  accessedNames,
  declaredNames,
  dottedName,
  isAccess,
  isMerge,
  isWrapper,
  KEY_STEP,
  symbolOf,
  unwrap,
} from "./syntax.js";
import { hasSecretTag } from "./tags.js";
import {
  awaited,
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

/** Follows secrets backwards from an expression, within its function and through constants. */
export function createFlow(checker: ts.TypeChecker): Flow {
  const types = new SecretTypes(checker);
  const writesTo = writeFinder(checker);
  const flow: Flow = { checker, types, taintsOf };
  const known = new Map<ts.Node, Taint[]>();
  const open = new Set<ts.Node>();
  // In a loop an answer can depend on itself. Those found meanwhile are partial, and are not kept.
  let partial: ts.Node[] | undefined;

  function taintsOf(node: ts.Expression): Taint[] {
    const cached = known.get(node);
    if (cached) return cached;
    if (open.has(node)) {
      partial ??= [];
      return [];
    }

    open.add(node);
    const type = checker.getTypeAtLocation(node);
    const taints = isEmptyType(type)
      ? []
      : distinct(flow, [...carriedBy(node), ...shownByType(node, type)]);
    open.delete(node);
    known.set(node, taints);
    partial?.push(node);
    if (open.size === 0) {
      for (const stale of partial ?? []) known.delete(stale);
      partial = undefined;
    }
    return taints;
  }

  function shownByType(node: ts.Expression, type: ts.Type): Taint[] {
    // A literal's members are all followed, which is more exact than its type.
    if (ts.isObjectLiteralExpression(node) || isMerge(node)) return [];
    const origin = dottedName(node) ?? (type.aliasSymbol ?? type.symbol)?.name.replace(/^__.*/, "");
    return taintsOfType(flow, type, origin || "value");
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
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return called(node);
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

  function called(call: ts.CallExpression | ts.NewExpression): Taint[] {
    const callee = unwrap(call.expression);
    const args = [...(call.arguments ?? [])];
    const [first, second] = args;
    if (isMerge(call)) return args.reduce(withSpread, []);
    // The old way to copy a value keeps its shape.
    const inner =
      dottedName(callee) === "JSON.parse" && first && ts.isCallExpression(first)
        ? first
        : undefined;
    if (inner?.arguments[0] && dottedName(inner.expression) === "JSON.stringify")
      return taintsOf(inner.arguments[0]);

    const passed = knownFunction(flow, callee, () => args.map(taintsOf));
    if (passed && second && dottedName(callee) === "Array.from")
      return nest(resultOf(flow, second, itemsOf(flow, passed)), ANY_STEP);
    if (passed) return passed;
    // Any other function is judged by its return type alone.
    return ts.isCallExpression(call) && ts.isPropertyAccessExpression(callee)
      ? methodTaints(flow, call, callee)
      : [];
  }

  function accessed(node: ts.AccessExpression): Taint[] {
    const owner = taintsOf(node.expression);
    return named(
      node,
      accessedNames(checker, node).flatMap((name) => select(flow, owner, name)),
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
    if (ts.isSpreadAssignment(property)) return withSpread(earlier, property.expression);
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
    if (hasSecretTag(property))
      return [...kept, { at: names.slice(0, 1), origin: names[0] ?? "value" }];
    return [...kept, ...nest(key, KEY_STEP), ...names.flatMap((name) => nest(value, name))];
  }

  function withSpread(earlier: Taint[], source: ts.Expression): Taint[] {
    const members = checker.getTypeAtLocation(source).getProperties();
    const replaced = members
      .filter(({ flags }) => !(flags & ts.SymbolFlags.Optional))
      .map(({ name }) => name);
    return [...omit(flow, earlier, replaced), ...byMember(flow, taintsOf(source))];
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
