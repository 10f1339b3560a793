// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { descendants, isAssignment, type Routine, returnedBy } from "../code/syntax.js";
import type { Flow } from "./flow.js";

/** The functions that a method's decorators put in its place, and which so get its arguments first. */
export function wrappersOf({ origins }: Flow, method: Routine): Routine[] {
  const decorators = ts.isMethodDeclaration(method) ? (ts.getDecorators(method) ?? []) : [];
  return decorators
    .flatMap(({ expression }) => origins.routinesOf(expression))
    .flatMap(({ node }) => [...returnedBy(node), ...descriptorValues(node)])
    .flatMap((value) => origins.routinesOf(value))
    .map(({ node }) => node);
}

/** A standard decorator returns its wrapper, and an experimental one sets `descriptor.value`. */
function descriptorValues(decorator: Routine): ts.Node[] {
  return descendants(decorator.body).flatMap((node) =>
    isAssignment(node) &&
    ts.isPropertyAccessExpression(node.left) &&
    node.left.name.text === "value"
      ? node.right
      : [],
  );
}
