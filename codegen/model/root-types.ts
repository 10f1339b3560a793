// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import path from "node:path";
import { getMember } from "../runtime/objects.js";
import type { Graph } from "../schema/link.js";
import type { Schema } from "../schema/schema.js";
import { positionOf } from "../schema/site.js";
import { type Diagnostics, quote } from "../support/diagnostics.js";
import { isUsableTypeName, Names, toTypeName } from "../support/identifiers.js";
import { mergePlaces } from "./merge.js";
import type { Place, RootType } from "./model.js";
import { readStore } from "./store.js";

/** The model of each input file, with the names that its exports are built from. */
export function buildRootTypes(
  graph: Graph,
  givenName: string | undefined,
  diagnostics: Diagnostics,
): RootType[] {
  const places = mergePlaces(graph.roots);
  const names = new Names();
  const roots = graph.roots.map((schema, index): RootType => {
    const place = places[index] as Place;
    const name = givenName === undefined ? pickName(schema, names) : names.take(givenName);
    return { name, schema, place, store: diagnostics.attempt(() => readStore(schema, place)) };
  });

  for (const { schema, store } of roots) {
    if (store && names.take(store.name) !== store.name) {
      const message = `${quote(store.name)} is already the name of a type or store`;
      diagnostics.error(
        positionOf(schema.site, "x-store", "name"),
        message,
        "Choose another name.",
      );
    }
  }
  for (const { site } of graph.schemas) {
    if (site.key !== undefined && getMember(site.value, "x-store") !== undefined) {
      const mend = "Move this record to a file of its own, and pass that as an input.";
      diagnostics.error(
        positionOf(site, "x-store"),
        '"x-store" only works at the top of a file',
        mend,
      );
    }
  }
  return roots;
}

function pickName({ title, site }: Schema, names: Names): string {
  const stem = path.basename(site.document.file).replace(/(?:[._-]schema)?\.[^.]*$/i, "");
  const wishes = [title ?? "", stem, "Root"].map(toTypeName).filter((name) => name !== "");
  const usable = wishes.map((name) => (isUsableTypeName(name) ? name : `${name}Record`));
  return names.take(...(usable.slice(0, Math.max(1, usable.length - 1)) as [string, ...string[]]));
}
