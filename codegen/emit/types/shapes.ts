// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { setMember } from "../../runtime/objects.js";
import { compilePattern } from "../../runtime/patterns.js";
import { choicesOf, isPresent, type Schema } from "../../schema/schema.js";
import { docText, isInherited, literal } from "../print/literals.js";
import { alongside, factorsOf } from "./factors.js";
import { isNever, isUnknown, type TypeNode, typeNamed, union } from "./type-node.js";
import type { Usage } from "./usage.js";

/** A longer `minItems` would only spell out a wall of items. */
const MAX_SPELLED_ITEMS = 8;

export interface ShapeContext {
  /** The type of a member or item. `step` helps to name it; `isRepeated` says that it prints more than once. */
  inner(schema: Schema, step: string, isRepeated?: boolean): TypeNode;
  usageOf(schema: Schema): Usage;
  /** How to write a global type, which a root type may hide. */
  global(name: string): string;
  /** Whether an enclosing schema forbids the members that none of its parts declares. */
  readonly isSealed: boolean;
  /** Whether an object that lists members and says nothing of others gets no index signature. */
  readonly isClosed: boolean;
}

export function documented(
  node: TypeNode,
  schema: Schema | undefined,
  isSecret: boolean,
): TypeNode {
  const tags = [...(schema?.isDeprecated ? ["@deprecated"] : []), ...(isSecret ? ["@secret"] : [])];
  const paragraphs = [docText(schema?.description ?? ""), tags.join("\n")];
  const description = paragraphs.filter((paragraph) => paragraph !== "").join("\n\n");
  return description === "" ? node : { ...node, description };
}

export function seals(schema: Schema): boolean {
  return (schema.additionalProperties ?? schema.unevaluatedProperties)?.isNever === true;
}

/** Parts whose members may be present although the type does not spell the part out. */
export function unspelledParts(schema: Schema, isSealed: boolean): Schema[] {
  if (schema.additionalProperties?.isNever && schema.patternProperties.size === 0) return [];
  // Several branches of anyOf can hold at once, while TypeScript picks one to find excess members.
  return alongside([...factorsOf(schema).unprinted, ...(isSealed ? schema.anyOf : [])]);
}

export function objectShape(schema: Schema, context: ShapeContext): TypeNode {
  const unspelled = unspelledParts(schema, context.isSealed);
  const members = namedMembers(schema, unspelled, context);
  const required = new Set(schema.required);
  const properties: Record<string, TypeNode> = {};
  for (const [name, node] of members) {
    const inherits = isInherited(name) && !name.startsWith("__") && !required.has(name);
    setMember(properties, name, inherits ? orInherited(node, name, context) : node);
  }

  const rest = otherMembers(schema, unspelled, members.size > 0, context);
  const shape: TypeNode = { type: "object", properties, required: schema.required };
  if (!isNever(rest)) return { ...shape, additionalProperties: rest };
  if (members.size > 0) return { ...shape, additionalProperties: false };
  // `{}` would accept anything.
  return restSchema(schema) ? { ...shape, additionalProperties: rest } : typeNamed("object");
}

/** An absent member with a name like `toString` is still there to TypeScript, by inheritance. */
function orInherited(
  { description, ...node }: TypeNode,
  name: string,
  context: ShapeContext,
): TypeNode {
  const inherited = typeNamed(`${context.global("Object")}[${literal(name)}]`);
  return { ...union([node, inherited]), ...(description ? { description } : {}) };
}

function namedMembers(
  schema: Schema,
  unspelled: readonly Schema[],
  context: ShapeContext,
): Map<string, TypeNode> {
  const members = new Map<string, TypeNode>();
  for (const [name, member] of schema.properties) {
    members.set(
      name,
      documented(context.inner(member, name), member, context.usageOf(member).isSecret),
    );
  }
  for (const name of schema.required.filter((required) => !members.has(required))) {
    const matching = [...schema.patternProperties].find(([pattern]) =>
      compilePattern(pattern).test(name),
    );
    const member = matching?.[1] ?? schema.additionalProperties;
    const node = member ? context.inner(member, "Value", true) : typeNamed("unknown");
    members.set(
      name,
      documented(node, undefined, member !== undefined && context.usageOf(member).isSecret),
    );
  }
  if (restSchema(schema)) return members;

  for (const [name, member] of unspelled.flatMap((part) => [...part.properties])) {
    const { holdsSecret } = context.usageOf(member);
    if (schema.properties.has(name) || (members.has(name) && !holdsSecret)) continue;
    members.set(name, documented(typeNamed("unknown"), member, holdsSecret));
  }
  return members;
}

/** The schema for all members that `schema` itself neither names nor matches, if there is one. */
function restSchema(schema: Schema): Schema | undefined {
  const standsAlone = choicesOf(schema).length === 0;
  return schema.additionalProperties ?? (standsAlone ? schema.unevaluatedProperties : undefined);
}

function otherMembers(
  schema: Schema,
  unspelled: readonly Schema[],
  hasMembers: boolean,
  context: ShapeContext,
): TypeNode {
  const rest = restSchema(schema);
  const allowed = [schema, ...(rest ? [] : unspelled)]
    .flatMap((part) => [
      ...part.patternProperties.values(),
      part.additionalProperties,
      part.unevaluatedProperties,
    ])
    .filter(isPresent)
    .filter((member) => !member.isNever);

  const hasNoOthers = context.isSealed || (context.isClosed && hasMembers);
  let node = typeNamed(hasNoOthers && allowed.length === 0 ? "never" : "unknown");
  if (rest)
    node = union(
      [...schema.patternProperties.values(), rest].map((member) =>
        context.inner(member, "Value", schema.required.length > 0),
      ),
    );
  const usages = allowed.map(context.usageOf);
  return documented(
    node,
    undefined,
    usages.some((usage) => (isUnknown(node) ? usage.holdsSecret : usage.isSecret)),
  );
}

export function arrayShape(schema: Schema, context: ShapeContext): TypeNode {
  const standsAlone = choicesOf(schema).length === 0 && !schema.contains;
  const restItems = schema.items ?? (standsAlone ? schema.unevaluatedItems : undefined);
  const { minItems = 0, maxItems = Number.POSITIVE_INFINITY } = schema.assertions as Record<
    string,
    number
  >;
  const rest = restItems ? context.inner(restItems, "Item", minItems > 0) : typeNamed("unknown");
  const items = schema.prefixItems.map((item, index) =>
    context.inner(item, `Item${index + 1}`, true),
  );

  const most = isNever(rest) ? Math.min(maxItems, items.length) : maxItems;
  if (minItems > most) return typeNamed("never");
  if (most === 0) return typeNamed("[]");

  while (items.length < minItems && minItems <= MAX_SPELLED_ITEMS) items.push({ ...rest });
  if (items.length === 0) return { type: "array", items: rest };
  const least = Math.min(minItems, items.length);
  return most <= items.length
    ? {
        type: "array",
        items: items.slice(0, most),
        minItems: least,
        maxItems: most,
        additionalItems: false,
      }
    : { type: "array", items, minItems: least, additionalItems: rest };
}
