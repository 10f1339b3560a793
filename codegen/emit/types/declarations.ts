// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Place, RootType } from "../../model/model.js";
import { ARRAY, DATE, type Kinds, kindsOf, OBJECT, TEXT } from "../../schema/kinds.js";
import { isPresent, type Schema } from "../../schema/schema.js";
import type { Site } from "../../schema/site.js";
import { isFreeForPart, Names, toTypeName } from "../../support/identifiers.js";
import { innerName } from "../print/names.js";
import { seals } from "./shapes.js";
import type { TypeNode } from "./type-node.js";

/** What the surroundings of a subschema already settle. */
export interface Context {
  readonly kinds: Kinds;
  readonly isSealed: boolean;
  /** What to call a type here if the schema offers no name. */
  readonly nameHint: string;
}

export interface Declaration {
  name: string;
  readonly schema: Schema;
  readonly context: Context;
  body?: TypeNode;
}

const VARIANT_SUFFIXES = new Map<Kinds, string>([
  [OBJECT, "Object"],
  [ARRAY, "List"],
  [TEXT | DATE, "Text"],
]);

/** The named types. A definition gets one more for each way in which its users narrow it. */
export class Declarations {
  readonly all: Declaration[] = [];
  readonly #names: Names;
  readonly #byKey = new Map<string, Declaration>();
  readonly #first = new Map<Schema, Declaration>();
  readonly #rootName: string;
  readonly #rootNames: Map<Site, string>;

  constructor(roots: readonly RootType[]) {
    const exported = roots.flatMap(({ name, store }) => [name, store?.name]).filter(isPresent);
    this.#names = new Names(exported);
    this.#rootName = roots[0]?.name ?? "";
    this.#rootNames = new Map(roots.map(({ name, schema }) => [schema.site, name]));
    for (const { name, schema } of roots) {
      this.#add(name, schema, { kinds: kindsOf(schema), isSealed: false, nameHint: name });
    }
  }

  declare(schema: Schema, outer: Context): Declaration {
    const isSealed = outer.isSealed && (outer.kinds & OBJECT) !== 0 && !seals(schema);
    const context = { ...outer, isSealed };
    return (
      this.#byKey.get(keyOf(schema, context)) ??
      this.#add(this.#pickName(schema, context), schema, context)
    );
  }

  /** Gives a type another name, if that is free. */
  rename(declaration: Declaration, name: string): void {
    if (isFreeForPart(name) && this.#names.take(name) === name) declaration.name = name;
  }

  /** The type that best names what is inside a place. */
  nameOf({ contents }: Place): string | undefined {
    return contents.soleSchema && this.#first.get(contents.soleSchema)?.name;
  }

  /** The interface that has exactly the members of this place, if there is one. */
  interfaceOf({ contents: { soleSchema } }: Place): string | undefined {
    if (soleSchema === undefined || kindsOf(soleSchema) !== OBJECT) return undefined;
    const declaration = this.#byKey.get(keyOf(soleSchema, { kinds: OBJECT, isSealed: false }));
    return declaration?.body?.type === "object" ? declaration.name : undefined;
  }

  #add(name: string, schema: Schema, context: Context): Declaration {
    const nameHint = schema.isBase ? name.replace(/Base\d*$/, "") : name;
    const declaration = { name, schema, context: { ...context, nameHint } };
    this.all.push(declaration);
    this.#byKey.set(keyOf(schema, context), declaration);
    if (!this.#first.has(schema)) this.#first.set(schema, declaration);
    return declaration;
  }

  #pickName(schema: Schema, { kinds, isSealed, nameHint }: Context): string {
    const sibling = this.#first.get(schema);
    if (sibling) {
      const isWider = isSealed ? false : kinds === kindsOf(schema);
      const suffix = isWider ? "Value" : isSealed ? "Members" : (VARIANT_SUFFIXES.get(kinds) ?? "");
      return this.#names.take(sibling.name + suffix);
    }

    const { key, document } = schema.site;
    const parent = schema.isBase ? this.#rootNames.get(schema.site) : undefined;
    if (parent !== undefined) return this.#names.take(`${parent}Base`);

    const fileStem = /([^/\\.]*)[^/\\]*$/.exec(document.file)?.[1];
    const isDefinition = schema.isReferenced && !/^\d*$|^items$/.test(key ?? "file");
    const title = /^.{1,40}$/.test(schema.title ?? "") ? schema.title : undefined;
    const own = toTypeName((isDefinition ? (key ?? title ?? fileStem) : title) ?? "");
    const wish = (own === "" ? nameHint : own) + (schema.isBase ? "Base" : "");
    const free = isFreeForPart(wish) ? wish : innerName(this.#rootName, wish);
    return isDefinition
      ? this.#names.take(free)
      : this.#names.take(free, ...[nameHint].filter(isFreeForPart));
  }
}

function keyOf(schema: Schema, { kinds, isSealed }: Omit<Context, "nameHint">): string {
  return `${schema.id}/${kinds}/${isSealed}`;
}
