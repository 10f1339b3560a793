// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { shapedKinds } from "../../schema/kinds.js";
import { allChildren, inPlaceChildren, type Schema } from "../../schema/schema.js";
import { leadingTo } from "../../support/graph.js";
import type { Checks } from "./definitions.js";

/**
 * The schemas whose values must be checked on a copy. A Date belongs to a place and not to a branch,
 * so a check can only judge one where it alone says what stands there.
 */
export function tangledSchemas(roots: readonly Schema[], checks: Checks): Set<Schema> {
  const dated = leadingTo(roots, allChildren, ({ isDate }) => isDate === true);

  function judgesAlone(schema: Schema): boolean {
    if (schema.isDate) return allChildren(schema).length === 0;
    const { allOf, nullOr, kinds, ...others } = checks.definitionOf(schema) ?? {};
    const parts = inPlaceChildren(schema).length;
    if (parts === 0) return !others.jsonData && !schema.contains;
    const forwards = (parts === 1 && allOf !== undefined) || (parts === 2 && nullOr !== undefined);
    const refusesDates = kinds !== undefined && String(kinds).includes("string");
    return forwards && !refusesDates && !shapedKinds(schema) && Object.keys(others).length === 0;
  }

  return leadingTo(dated, allChildren, (schema) => dated.has(schema) && !judgesAlone(schema));
}
