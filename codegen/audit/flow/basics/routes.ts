// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import {
  type Call,
  calleeOf,
  isAccess,
  isAssignment,
  methodOf,
  unwrap,
} from "../../code/syntax.js";
import type { Write } from "../../code/writes.js";
import { ANY, type Path } from "../../want.js";
import type { Flow } from "../flow.js";
import { accessedKeys, keysOf } from "./keys.js";

/** Whether a mention only hands its value to a library, which is taken to leave it as it is. */
export function isPassedToLibrary(flow: Flow, { kind, node }: Write): boolean {
  return kind === "pass" && flow.origins.routinesOf(calleeOf(node as Call)).length === 0;
}

/** The members of the holder that a write changes. */
export function changedPaths(flow: Flow, write: Write): Path[] {
  const route = routeOf(flow, write).map(({ keys }) => keys);
  const method = write.kind === "method" ? methodOf(write.node)?.name : undefined;
  const [key] = method ? (write.node as ts.CallExpression).arguments : [];
  if (method) route.push(key && /^(?:set|append|delete)$/.test(method) ? keysOf(flow, key) : [ANY]);
  return route.reduce<Path[]>(
    (paths, keys) => paths.flatMap((path) => keys.map((each) => [...path, each])),
    [[]],
  );
}

/** The one member, if any, whose earlier value a write surely replaces. */
export function overwrittenBy(flow: Flow, write: Write): Path[] {
  const { node } = write;
  const isPlain = isAssignment(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  const paths = isPlain || methodOf(node)?.name === "set" ? changedPaths(flow, write) : [];
  return write.kind !== "pass" && paths.length === 1 && !paths[0]?.includes(ANY) ? paths : [];
}

/** The steps from the holder to the target, and the expression of each that is computed. */
export function routeOf(
  flow: Flow,
  { holder, target }: Write,
): { keys: string[]; key?: ts.Expression | undefined }[] {
  const route = [];
  for (let node = unwrap(target); node !== holder; ) {
    if (isAccess(node)) {
      const key = ts.isElementAccessExpression(node) ? node.argumentExpression : undefined;
      route.unshift({ keys: accessedKeys(flow, node), key });
      node = unwrap(node.expression);
    } else {
      const [key] = (node as ts.CallExpression).arguments;
      route.unshift({ keys: key ? keysOf(flow, key) : [ANY] });
      node = unwrap(methodOf(node)?.receiver ?? holder);
    }
  }
  return route;
}
