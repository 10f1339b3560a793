// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { guardsOf } from "../code/order.js";
import { declarationOf, isBuiltIn } from "../code/symbols.js";
import { dottedName, unwrap } from "../code/syntax.js";
import type { Flow } from "./flow.js";

export function isError(flow: Flow, type: ts.Type): boolean {
  const { checker } = flow.code;
  if (type.flags & ts.TypeFlags.TypeParameter)
    return isError(flow, checker.getBaseConstraintOfType(type) ?? checker.getUnknownType());
  if (type.isUnionOrIntersection()) return type.types.some((member) => isError(flow, member));
  if (type.symbol?.name === "Error" && isBuiltIn(declarationOf(type.symbol))) return true;
  const generic = (type as ts.TypeReference).target ?? type;
  return (
    generic.isClassOrInterface() &&
    checker.getBaseTypes(generic).some((base) => isError(flow, base))
  );
}

/** Whether a test has shown a variable to be no error, as in `e instanceof Error ? e.message : e`. */
export function isNoError(use: ts.Identifier): boolean {
  const tested = (test: ts.Expression): ts.Expression | undefined => {
    if (ts.isCallExpression(test))
      return /is(?:Axios|Native)?Error$/.test(dottedName(test.expression) ?? "")
        ? test.arguments[0]
        : undefined;
    const isInstanceOf =
      ts.isBinaryExpression(test) && test.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
    return isInstanceOf && /^(?:Axios)?Error$/.test(dottedName(test.right) ?? "")
      ? test.left
      : undefined;
  };
  return guardsOf(use).some(({ test, isTrue }) => {
    const isNegated =
      ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken;
    const subject = isTrue === isNegated && tested(unwrap(isNegated ? test.operand : test));
    return subject && dottedName(subject) === use.text;
  });
}
