// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { callbackInput, entryTaints } from "./methods.js";
import {
  ANY_STEP,
  accessedNames,
  declaredNames,
  dottedName,
  isAccess,
  isInlineFunction,
  isMerge,
  KEY_STEP,
  unwrap,
} from "./syntax.js";
import {
  byMember,
  type Flow,
  flatten,
  isWhollySecret,
  itemsOf,
  nest,
  omit,
  select,
  type Taint,
} from "./taint.js";
import { isAssignment, type Write } from "./writes.js";

/** What a variable or parameter holds when it is declared. */
export function initialTaints(flow: Flow, declaration: ts.Node): Taint[] {
  if (ts.isExportAssignment(declaration)) return flow.taintsOf(declaration.expression);
  const isVariable =
    ts.isVariableDeclaration(declaration) ||
    ts.isParameter(declaration) ||
    ts.isBindingElement(declaration);
  if (!isVariable) return [];

  const given = declaration.initializer ? flow.taintsOf(declaration.initializer) : [];
  if (ts.isBindingElement(declaration)) return [...boundTaints(flow, declaration), ...given];
  if (ts.isParameter(declaration)) return [...argumentTaints(flow, declaration), ...given];

  const loop = declaration.parent.parent;
  if (ts.isForOfStatement(loop)) return itemsOf(flow, flow.taintsOf(loop.expression));
  return ts.isForInStatement(loop) ? flow.taintsOf(loop.expression).filter(isWhollySecret) : given;
}

function argumentTaints(flow: Flow, parameter: ts.ParameterDeclaration): Taint[] {
  const callback = parameter.parent;
  const call = callback.parent;
  if (!isInlineFunction(callback) || !ts.isCallExpression(call) || call.arguments[0] !== callback)
    return [];
  return callbackInput(flow, call, callback.parameters.indexOf(parameter));
}

function boundTaints(flow: Flow, element: ts.BindingElement): Taint[] {
  const { checker } = flow;
  const pattern = element.parent;
  const whole = [
    ...initialTaints(flow, pattern.parent),
    ...flow.taintsOf(pattern as ts.Node as ts.Expression),
  ];
  if (ts.isArrayBindingPattern(pattern))
    return fromArray(flow, whole, pattern.elements.indexOf(element), !!element.dotDotDotToken);

  const namesIn = ({ propertyName, name }: ts.BindingElement): string[] =>
    declaredNames(checker, propertyName ?? (name as ts.Identifier));
  if (!element.dotDotDotToken) return namesIn(element).flatMap((name) => select(flow, whole, name));
  return omit(flow, whole, pattern.elements.filter((other) => other !== element).flatMap(namesIn));
}

function fromArray(flow: Flow, whole: readonly Taint[], index: number, isRest: boolean): Taint[] {
  if (!isRest) return select(flow, whole, String(index));
  const skipped = Array.from({ length: index }, (_, earlier) => String(earlier));
  return nest(itemsOf(flow, omit(flow, whole, skipped)), ANY_STEP);
}

/** What a write puts into its variable. */
export function writtenTaints(flow: Flow, { target, call }: Write): Taint[] {
  let taints = call ? addedTaints(flow, call) : assignedTaints(flow, target);
  for (let node = unwrap(target); isAccess(node); node = unwrap(node.expression)) {
    const inner = taints;
    const key = ts.isElementAccessExpression(node)
      ? flatten(flow, flow.taintsOf(node.argumentExpression))
      : [];
    taints = [
      ...accessedNames(flow.checker, node).flatMap((name) => nest(inner, name)),
      ...nest(key, KEY_STEP),
    ];
  }
  return taints;
}

function addedTaints(flow: Flow, call: ts.CallExpression): Taint[] {
  if (/\.(?:set|append)$/.test(dottedName(call.expression) ?? ""))
    return entryTaints(flow, call.arguments);
  if (isMerge(call)) return byMember(flow, call.arguments.slice(1).flatMap(flow.taintsOf));
  return nest(call.arguments.flatMap(flow.taintsOf), ANY_STEP);
}

/** What `target` receives, where it stands on the left of an assignment or in a pattern there. */
function assignedTaints(flow: Flow, target: ts.Node): Taint[] {
  const { parent } = target;
  if (isAssignment(parent)) {
    const taints = flow.taintsOf(parent.right);
    return parent.operatorToken.kind === ts.SyntaxKind.PlusEqualsToken
      ? flatten(flow, taints)
      : taints;
  }
  if (ts.isForOfStatement(parent)) return itemsOf(flow, flow.taintsOf(parent.expression));
  if (ts.isArrayLiteralExpression(parent)) {
    const index = parent.elements.indexOf(target as ts.Expression);
    return fromArray(flow, assignedTaints(flow, parent), index, ts.isSpreadElement(target));
  }
  if (ts.isSpreadElement(parent)) return assignedTaints(flow, parent);

  const property = parent as ts.ObjectLiteralElementLike;
  const whole = assignedTaints(flow, property.parent);
  const namesIn = ({ name }: ts.ObjectLiteralElementLike): string[] =>
    name ? declaredNames(flow.checker, name) : [];
  if (!ts.isSpreadAssignment(property))
    return namesIn(property).flatMap((name) => select(flow, whole, name));
  return omit(flow, whole, property.parent.properties.flatMap(namesIn));
}
