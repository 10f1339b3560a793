// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { escapePattern } from "../../../runtime/core/patterns.js";
import { isEnvironment } from "../../sources/environment.js";
import { ANY, isParsedMember, type Want } from "../../want.js";
import { accessedKeys } from "../basics/keys.js";
import { isFixedText } from "../basics/urls.js";
import type { Flow } from "../flow.js";
import { iteratedBy } from "./copies.js";
import { piecesOf } from "./text.js";

/** The variables that a computed look-up in `process.env` may read; `undefined` if it may be any. */
export function variablesReadBy(
  flow: Flow,
  access: ts.AccessExpression,
  want: Want,
): string[] | undefined {
  if (!ts.isElementAccessExpression(access) || !isEnvironment(flow.code, access.expression))
    return undefined;
  if (!accessedKeys(flow, access).includes(ANY)) return undefined;
  // Which member of a file is filled from which variable is written in the file.
  if (isParsedMember(want)) return [];
  const patterns = flow.origins
    .of(access.argumentExpression)
    .flatMap(({ node }) => itemsFor(flow, node))
    .map(patternOf);
  if (!patterns.every((pattern) => pattern !== undefined)) return undefined;
  const type = flow.code.typeOf(access.expression);
  const known = [
    ...type.getProperties().map(({ name }) => name),
    ...flow.secrets.indexedMarksOf(type).keys(),
  ];
  return known.filter((name) => patterns.some((pattern) => pattern.test(name)));
}

/** For the variable of a loop over a list that is written out, the items. */
function itemsFor(flow: Flow, origin: ts.Node): readonly ts.Node[] {
  const list =
    ts.isVariableDeclaration(origin) || ts.isParameter(origin) ? iteratedBy(origin) : undefined;
  if (list === undefined) return [origin];
  return flow.origins.of(list).flatMap(({ node }) => {
    const { parent } = node;
    const isGrown = flow.code.writesTo(parent).some(({ kind }) => kind === "method");
    return ts.isArrayLiteralExpression(node) && !isGrown ? node.elements : [node];
  });
}

/** For a name that is written out, at least in part. */
function patternOf(name: ts.Node): RegExp | undefined {
  let pieces: readonly ts.Node[] = [name];
  if (ts.isTemplateExpression(name) || ts.isBinaryExpression(name)) pieces = piecesOf(name);
  const sources = pieces.map((piece) => (isFixedText(piece) ? escapePattern(piece.text) : ".*"));
  return sources.some((source) => source !== ".*" && source !== "")
    ? new RegExp(`^${sources.join("")}$`)
    : undefined;
}
