// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { getMember, isObject, type Members } from "../runtime/objects.js";
import { type Diagnostics, refusal } from "../support/diagnostics.js";
import { MAX_MODEL_NODES } from "../support/limits.js";
import { isInDraft } from "./drafts.js";
import { DynamicScope } from "./dynamic-scope.js";
import { type Linker, readAnnotations, readAssertions, readSubschemas } from "./keywords.js";
import type { Library } from "./library.js";
import { resolveReference, splitReference } from "./references.js";
import { allChildren, emptySchema, type Schema } from "./schema.js";
import { positionOf, type Site } from "./site.js";
import { Twins } from "./twins.js";

export interface Graph {
  /** One schema for each site given. */
  readonly roots: readonly Schema[];
  readonly schemas: readonly Schema[];
}

/** Builds the graph of all that `tops` use. It goes on past faults, so that all get reported. */
export function linkSchemas(
  tops: readonly Site[],
  library: Library,
  secretKeywords: readonly string[],
  diagnostics: Diagnostics,
): Graph {
  const schemas: Schema[] = [];
  const built = new Map<unknown, Map<DynamicScope, Schema>>();
  const pending: [Schema, DynamicScope][] = [];
  let dynamicCopies = 0;

  const resolve = (from: Site, keyword: string): Site | undefined =>
    diagnostics.attempt(() => resolveReference(library, from, keyword));
  const twins = new Twins((reference) => {
    const site = library.knownSite(reference);
    return site && resolve(site, "$ref");
  });

  function create(site: Site): Schema {
    const schema = emptySchema(schemas.length, site);
    schemas.push(schema);
    return schema;
  }

  function schemaAt(site: Site, outer: DynamicScope): Schema {
    if (!isObject(site.value)) return create(site);
    const scope = outer.enter(site.resource);
    const byScope = built.get(site.value) ?? new Map<DynamicScope, Schema>();
    let schema = byScope.get(scope);
    if (schema === undefined) {
      if (byScope.size > 0 && ++dynamicCopies > MAX_MODEL_NODES) {
        const message = `dynamic anchors combine into more than ${MAX_MODEL_NODES} schemas, the limit`;
        throw refusal(positionOf(site), message, 'Use "$ref" where nothing is overridden.');
      }
      schema = create(site);
      built.set(site.value, byScope.set(scope, schema));
      pending.push([schema, scope]);
    }
    return schema;
  }

  function linkerFor(site: Site, scope: DynamicScope): Linker {
    return {
      child: (owner, key) => schemaAt(library.child(site, owner, key), scope),
      reference(keyword) {
        const found = resolve(site, keyword);
        if (found === undefined) return undefined;
        const [, anchor] = splitReference(String(getMember(site.value, keyword)));
        const target = keyword === "$ref" ? twins.originalOf(found) : scope.redirect(anchor, found);
        const schema = schemaAt(target, scope);
        schema.isReferenced = true;
        return schema;
      },
    };
  }

  function fill(schema: Schema, scope: DynamicScope): void {
    const { site } = schema;
    const link = linkerFor(site, scope);
    const [active, ignored] = splitByDraft(site);
    readAnnotations(schema, site.value as Members, secretKeywords);
    readAssertions(schema, active);
    readSubschemas(schema, active, link);
    if (ignored === undefined) return;

    const rest = create(site);
    readSubschemas(rest, ignored, link);
    if (allChildren(rest).length > 0) schema.ignored = rest;
  }

  const outermost = new DynamicScope();
  const roots = tops.map((site) => schemaAt(site, outermost));
  for (const [schema, scope] of pending) fill(schema, scope);
  return { roots, schemas };
}

/** Up to draft-07, `$ref` overrides its siblings. Every draft ignores the keywords of later ones. */
function splitByDraft({ value, draft }: Site): [active: Members, ignored?: Members] {
  const raw = value as Members;
  const isOverridden = draft <= 7 && "$ref" in raw;
  const isActive = ([keyword]: [string, unknown]): boolean =>
    isOverridden ? keyword === "$ref" : isInDraft(keyword, draft);
  const entries = Object.entries(raw);
  if (entries.every(isActive)) return [raw];
  const ignored = entries.filter((entry) => !isActive(entry));
  return [Object.fromEntries(entries.filter(isActive)), Object.fromEntries(ignored)];
}
