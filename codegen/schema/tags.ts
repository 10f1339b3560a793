// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { reachable } from "../support/graph.js";
import { isPresent, literalsOf, type Schema } from "./schema.js";

/** `schemas`, and all that must hold for the same value through references and `allOf`. */
export function conjunctsOf(...schemas: Schema[]): Schema[] {
  return [...reachable(schemas, ({ refs, allOf }) => [...refs, ...allOf])];
}

/** The subschemas that must hold for the member `name` of an object. */
export function memberConjuncts(schema: Schema, name: string): Schema[] {
  return conjunctsOf(
    ...conjunctsOf(schema)
      .map(({ properties }) => properties.get(name))
      .filter(isPresent),
  );
}

/** The values that `parts` all allow, if one of them lists its values and none is an object or array. */
export function listedValues(parts: readonly Schema[]): unknown[] | undefined {
  const [first, ...others] = parts.map(literalsOf).filter(isPresent);
  const values = first?.filter((value) => others.every((list) => list.includes(value)));
  return first?.some((value) => typeof value === "object" && value !== null) ? undefined : values;
}

/** The values that an object's member `name` can have, if they are listed. */
export function tagValues(schema: Schema, name: string): unknown[] | undefined {
  return listedValues(memberConjuncts(schema, name));
}

export function requires(schema: Schema, name: string): boolean {
  return conjunctsOf(schema).some(({ required }) => required.includes(name));
}
