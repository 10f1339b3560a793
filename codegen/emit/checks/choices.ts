// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import {
  ANY,
  ARRAY,
  BOOLEAN,
  DATE,
  kindsOf,
  NULL,
  NUMBER,
  OBJECT,
  TEXT,
} from "../../schema/kinds.js";
import type { Schema } from "../../schema/schema.js";
import { conjunctsOf, requires, tagValues } from "../../schema/tags.js";
import type { Choices, Use } from "./definition.js";

const JSON_TYPES = {
  null: NULL,
  boolean: BOOLEAN,
  number: NUMBER,
  string: TEXT | DATE,
  array: ARRAY,
  object: OBJECT,
};

/** A union, with what tells at a glance which of its branches a value is meant for. */
export function choicesFor(
  rule: Choices["rule"],
  branches: readonly Schema[],
  use: (branch: Schema) => Use,
): Choices {
  const objects = branches.filter((branch) => kindsOf(branch) & OBJECT);
  const name = tagOf(objects);
  return {
    rule,
    tag:
      name === undefined
        ? undefined
        : { name, isRequired: objects.every((branch) => requires(branch, name)) },
    branches: branches.map((branch) => ({
      check: use(branch),
      types:
        kindsOf(branch) === ANY
          ? undefined
          : Object.entries(JSON_TYPES).flatMap(([type, kinds]) =>
              kindsOf(branch) & kinds ? [type] : [],
            ),
      tags: name === undefined ? undefined : tagValues(branch, name),
    })),
  };
}

/** The member whose listed values tell the most branches apart. */
function tagOf(branches: readonly Schema[]): string | undefined {
  const lists = new Map<string, Set<string>>();
  for (const branch of branches) {
    for (const name of new Set(
      conjunctsOf(branch).flatMap(({ properties }) => [...properties.keys()]),
    )) {
      const values = tagValues(branch, name);
      if (values)
        lists.set(name, (lists.get(name) ?? new Set<string>()).add(JSON.stringify(values)));
    }
  }
  const [best] = [...lists].sort(([, a], [, b]) => b.size - a.size);
  return best && (best[1].size > 1 || branches.length === 1) ? best[0] : undefined;
}
