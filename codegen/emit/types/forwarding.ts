// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { RootType } from "../../model/model.js";
import type { Declaration, Declarations } from "./declarations.js";
import { visitNodes } from "./type-node.js";

/**
 * Makes one type, under the root's name, of a root and the definition that it only refers to.
 * Programs may use the names that the definition and its parts had, so those stay as aliases.
 */
export function mergeForwardingRoots(roots: readonly RootType[], declarations: Declarations): void {
  const { all } = declarations;
  const parts = new Map(all.slice(roots.length).map((part) => [part.name, part]));
  const newNames = new Map<string, string>();
  const aliases: Declaration[] = [];
  const moved = new Set<Declaration>();

  for (const [index, { name, schema }] of roots.entries()) {
    const { tsType: oldName = "", description } = all[index]?.body ?? {};
    const target = parts.get(oldName);
    if (!target?.body || newNames.has(oldName)) continue;
    // A mark on the root alone must not spread to the definition's other users.
    if (isTaggedSecret(description) !== isTaggedSecret(target.body.description)) continue;

    const isNumbered = oldName.startsWith(name) && /^\d+$/.test(oldName.slice(name.length));
    const inside = isNumbered
      ? [...parts].filter(
          ([own]) => own.startsWith(oldName) && /^\p{Lu}/u.test(own.slice(oldName.length)),
        )
      : [];
    for (const [own, part] of inside) declarations.rename(part, name + own.slice(oldName.length));
    target.name = name;
    if (schema.description !== undefined && description !== undefined)
      target.body = { ...target.body, description };
    all[index] = target;
    moved.add(target);

    for (const [own, part] of [[oldName, target] as const, ...inside]) {
      if (part.name === own) continue;
      newNames.set(own, part.name);
      // Only whole files were roots when those names were given.
      if (schema.site.key !== undefined) continue;
      aliases.push({
        ...part,
        name: own,
        body: { tsType: part.name, description: `@deprecated Use ${part.name}.` },
      });
    }
  }
  if (moved.size === 0) return;

  const kept = all.splice(roots.length).filter((part) => !moved.has(part));
  for (const part of kept) all.push(part);
  for (const { body } of all) {
    visitNodes(body ?? {}, (node) => {
      if (node.tsType !== undefined) node.tsType = newNames.get(node.tsType) ?? node.tsType;
    });
  }
  all.push(...aliases);
}

function isTaggedSecret(description = ""): boolean {
  return /^@secret$/m.test(description);
}
