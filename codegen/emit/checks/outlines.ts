// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { leadingTo, postOrder } from "../../support/graph.js";
import { literal, memberKey } from "../print/literals.js";
import type { SourceFile } from "../print/source-file.js";
import type { MemberLoop, Use } from "./definition.js";
import type { Check } from "./definitions.js";

/**
 * Writes the outlines of runtime/codec/outlines.ts, and gives the name of each root check's. Only a
 * list of closed objects repays one, so a type without such a list gets none.
 */
export function writeOutlines(
  file: SourceFile,
  all: readonly Check[],
  rootNames: ReadonlySet<string>,
): Map<string, string> {
  const byName = new Map(all.map((check) => [check.name, check]));
  const inner = (check: Check): Check[] =>
    usesIn(check)
      .map(({ use }) => byName.get(use.name) as Check)
      .filter((each) => closedLoopOf(each) ?? itemsOf(each));
  const isListOfObjects = (check: Check): boolean =>
    itemsOf(check) !== undefined && inner(check).some(closedLoopOf);
  const roots = all.filter(({ name }) => rootNames.has(name));
  const repaying = leadingTo(roots, inner, isListOfObjects);
  const starts = roots.filter((root) => repaying.has(root));

  const names = new Map<string, string>();
  // Where a type holds itself, the outline is not written yet, and the check stands in for it.
  const partFor = ({ use }: Use): string => names.get(use.name) ?? use.name;
  for (const check of postOrder(starts, inner)) {
    const name = file.declare(check.name.replace(/^check/, "outlineOf"));
    const head = `${rootNames.has(check.name) ? "export " : ""}const ${name}: ${file.helperType("Outline")}`;
    file.add(`${head} = /* @__PURE__ */ ${outlineCall(file, check, partFor)};`);
    names.set(check.name, name);
  }
  return new Map([...names].filter(([check]) => rootNames.has(check)));
}

function outlineCall(file: SourceFile, check: Check, partFor: (use: Use) => string): string {
  const loop = closedLoopOf(check);
  if (loop === undefined) return `${file.helper("listOutline")}(${usesIn(check).map(partFor)})`;
  const parts = loop.named.map(([name, use]) => `${memberKey(name)}: ${partFor(use)},\n`);
  return `${file.helper("objectOutline")}({\n${parts.join("")}}, ${literal(loop.required)})`;
}

function usesIn(check: Check): Use[] {
  const items = itemsOf(check);
  return items ? [items] : (closedLoopOf(check)?.named.map(([, use]) => use) ?? []);
}

function closedLoopOf(check: Check): MemberLoop | undefined {
  const loop = soleKeyword<MemberLoop>(check, "object", "members");
  return loop?.others === false ? loop : undefined;
}

function itemsOf(check: Check): Use | undefined {
  return soleKeyword<Use>(check, "array", "items");
}

/** The keyword's value, if the check asks for nothing but that and one type. */
function soleKeyword<T>({ definition }: Check, type: string, keyword: string): T | undefined {
  const isSole = String(definition.kinds) === type && Object.keys(definition).length === 2;
  return isSole ? (definition[keyword] as T | undefined) : undefined;
}
