// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { postOrder } from "../../support/graph.js";
import { memoize } from "../../support/memoize.js";
import type { Schema, SchemaPool } from "../schema.js";
import { conjunctsOf } from "../tags.js";

/**
 * Descriptions from .NET close each class with `additionalProperties: false`, and extend it with
 * `allOf`. As written, each part forbids the members of the others, so that a log would hide them and
 * a clone drop them. This closes the whole instead, as they mean it.
 */
export function closeExtensionsAsWholes(pool: SchemaPool): void {
  function open(schema: Schema): Schema {
    if (schema.additionalProperties?.isNever) schema.additionalProperties = undefined;
    if (schema.unevaluatedProperties?.isNever) schema.unevaluatedProperties = undefined;
    schema.refs = schema.refs.map(opened);
    schema.allOf = schema.allOf.map(opened);
    return schema;
  }

  // A definition stays closed for its other users.
  const opened: (part: Schema) => Schema = memoize((part: Schema) => {
    if (!conjunctsOf(part).some(sealOf)) return part;
    return open(pool.add(part.site, { ...part, isBase: part.isReferenced }));
  });

  let hasCycle = false;
  const order = postOrder(
    [...pool.all],
    ({ refs, allOf }) => [...refs, ...allOf],
    () => {
      hasCycle = true;
    },
  );
  // A later check refuses it.
  if (hasCycle) return;
  for (const schema of order) {
    if (!schema.isDescribed || schema.refs.length + schema.allOf.length === 0) continue;
    const parts = conjunctsOf(schema);
    const names = parts.flatMap(({ properties }) => [...properties.keys()]);
    const culprit = parts.find(
      (part) => part.isDescribed && sealOf(part) && names.some((name) => !admits(part, name)),
    );
    if (culprit === undefined) continue;
    const seal = sealOf(culprit);
    open(schema).unevaluatedProperties ??= seal;
  }
}

function sealOf({ additionalProperties, unevaluatedProperties }: Schema): Schema | undefined {
  const rest = additionalProperties ?? unevaluatedProperties;
  return rest?.isNever ? rest : undefined;
}

function admits(part: Schema, name: string): boolean {
  const seen = part.additionalProperties ? [part] : conjunctsOf(part);
  return seen.some(
    ({ properties, patternProperties }) => properties.has(name) || patternProperties.size > 0,
  );
}
