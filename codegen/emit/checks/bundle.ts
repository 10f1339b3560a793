// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ALWAYS, applicable, MARKS_ONLY } from "../../model/applicable.js";
import { type Members, setMember } from "../../runtime/objects.js";
import { allChildren, type Schema } from "../../schema/schema.js";
import { postOrder } from "../../support/graph.js";
import { Names, toWords } from "../../support/identifiers.js";

type Json = Members | boolean;

const SINGLE_KEYWORDS = [
  "not",
  "additionalProperties",
  "unevaluatedProperties",
  "propertyNames",
  "items",
  "unevaluatedItems",
  "contains",
] as const;

/** Self-contained 2020-12 schemas that refer to each other by name. Those used come before their users. */
export interface Bundle {
  readonly definitions: ReadonlyMap<string, Json>;
  readonly names: ReadonlyMap<Schema, string>;
  readonly tracksEvaluation: boolean;
}

/**
 * Writes the graph back as JSON Schema for ajv, with only the keywords that validate. So one ajv
 * serves all drafts, vendor keywords mean nothing to it, and no `default` or example gets into the code.
 */
export function bundleSchemas(roots: readonly Schema[], knownFormats: ReadonlySet<string>): Bundle {
  const schemas = postOrder(roots, allChildren);
  const tracksEvaluation = schemas.some(
    (schema) => schema.unevaluatedProperties ?? schema.unevaluatedItems,
  );
  // With tracking, conditions and `contains` are written twice, so they are referred to by name.
  const repeated = tracksEvaluation
    ? schemas.flatMap(({ condition, contains }) => [condition?.test, contains])
    : [];
  const named = new Set([...roots, ...repeated]);
  const pool = new Names();
  const names = new Map<Schema, string>();
  for (const schema of schemas.filter(
    (candidate) => candidate.isReferenced || named.has(candidate),
  )) {
    names.set(schema, pool.take(toWords(schema.site.key ?? "").replace(/\W/g, "") || "Root"));
  }

  function use(schema: Schema): Json {
    const name = names.get(schema);
    return name === undefined ? write(schema) : { $ref: name };
  }

  function write(schema: Schema): Json {
    const json = !schema.isNever && assertionsOf(schema, knownFormats);
    if (json === false) return false;

    const { condition, refs, allOf, anyOf, oneOf, prefixItems, dependentSchemas } = schema;
    const singles = [
      ...SINGLE_KEYWORDS.map((keyword) => [keyword, schema[keyword]] as const),
      ["if", condition?.test],
      ["then", condition?.ifTrue],
      ["else", condition?.ifFalse],
    ] as const;
    for (const [keyword, child] of singles) if (child) json[keyword] = use(child);
    for (const [keyword, children] of Object.entries({
      allOf: [...refs, ...allOf],
      anyOf,
      oneOf,
      prefixItems,
    })) {
      if (children.length > 0) json[keyword] = children.map(use);
    }

    // ajv skips a property named `__proto__`, but a pattern reaches it.
    const properties = new Map(schema.properties);
    const patternProperties = new Map(schema.patternProperties);
    const proto = properties.get("__proto__");
    if (proto && properties.delete("__proto__")) patternProperties.set("^(?:__proto__)$", proto);
    for (const [keyword, children] of Object.entries({
      properties,
      patternProperties,
      dependentSchemas,
    })) {
      if (children.size > 0)
        json[keyword] = Object.fromEntries([...children].map(([key, child]) => [key, use(child)]));
    }
    if (tracksEvaluation) mendEvaluation(schema, json);
    return json;
  }

  /** ajv miscounts what `if` and `contains` evaluate. Under a double `not` they evaluate nothing. */
  function mendEvaluation(schema: Schema, json: Members): void {
    if (schema.condition) {
      setMember(json, "then", { allOf: [json.if, json.then ?? true] });
      json.if = { not: { not: json.if } };
    }
    if (schema.contains) {
      const { contains, minContains, maxContains } = json;
      for (const keyword of ["contains", "minContains", "maxContains"]) delete json[keyword];
      const counts = { not: { not: { contains, minContains, maxContains } } };
      json.allOf = [...((json.allOf as Json[]) ?? []), counts];
    }
    if (schema.unevaluatedItems && schema.site.draft === 2020) {
      const matchers = [...applicable([[schema, ALWAYS]])].flatMap(([{ contains }, role]) =>
        contains && role !== MARKS_ONLY ? [use(contains)] : [],
      );
      if (matchers.length > 0)
        json.unevaluatedItems = { anyOf: [...matchers, json.unevaluatedItems] };
    }
  }

  const definitions = new Map([...names].map(([schema, name]) => [name, write(schema)]));
  return { definitions, names, tracksEvaluation };
}

function assertionsOf(schema: Schema, knownFormats: ReadonlySet<string>): Members | false {
  const json = { ...schema.assertions };
  if (Array.isArray(json.enum) && json.enum.length === 0) return false;
  if (!knownFormats.has(String(json.format))) delete json.format;
  if (schema.required.length > 0) json.required = schema.required;
  if (Array.isArray(json.type)) json.type = [...new Set(json.type)];
  // "Must be string" would mislead someone who has to pass a Date.
  if (schema.isDate && json.type === "string") {
    delete json.type;
    json.date = true;
  }
  return json;
}
