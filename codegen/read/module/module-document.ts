// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { isObject } from "../../runtime/core/objects.js";
import { escapePattern } from "../../runtime/core/patterns.js";
import type { Diagnostics, Position } from "../../support/diagnostics.js";
import { Document } from "../document.js";
import type { ModuleSchemas } from "./exports.js";

/**
 * A module's schemas. Running it does not say where a member is written, so its name is looked up
 * in the source: after what holds it, and then anywhere in the module and its imports.
 */
export class ModuleDocument extends Document {
  /** For each export that is a schema, its key in `$defs`. */
  readonly exported: ReadonlyMap<string, string>;
  readonly definitions: object = {};
  readonly #sources: readonly Document[];

  /** `sources` are the module's own text and then those of its imports. */
  constructor(
    sources: readonly [Document, ...Document[]],
    { $defs, exported }: ModuleSchemas,
    diagnostics: Diagnostics,
  ) {
    super(sources[0].file, sources.map(({ text }) => text).join(""), diagnostics);
    this.#sources = sources;
    this.exported = new Map(exported);
    const top = {};
    for (const [key, node] of Object.entries($defs)) {
      const offset = this.offsetOfExport(exported.find((each) => each[1] === key)?.[0] ?? key);
      this.add(this.definitions, key, this.#index(node, offset, false, 2), offset);
    }
    this.add(top, "$defs", this.definitions, 0);
    this.value = top;
  }

  offsetOfExport(name: string): number {
    const before = name === "default" ? "export " : "(?:const |let |var |as |exports\\.)";
    return this.#find(`(?<=${before})${escapePattern(name)}(?![\\w$])`, 0) ?? 0;
  }

  override positionAt(offset: number): Position {
    let rest = offset;
    for (const source of this.#sources) {
      if (rest < source.text.length) return source.positionAt(rest);
      rest -= source.text.length;
    }
    return super.positionAt(0);
  }

  #index(value: unknown, offset: number, areMembers: boolean, depth: number): unknown {
    if (!Array.isArray(value) && !isObject(value)) return value;
    this.checkNesting(depth, offset);
    const copy = Array.isArray(value) ? [] : {};
    for (const [name, member] of Object.entries(value)) {
      const key = `(?<![\\w$.])["']?${escapePattern(name)}\\??["']?\\s*[:(]`;
      const at =
        (areMembers ? (this.#find(key, offset) ?? this.#find(key, 0)) : undefined) ?? offset;
      this.add(
        copy,
        name,
        this.#index(member, at, !areMembers && name === "properties", depth + 1),
        at,
      );
    }
    return copy;
  }

  #find(source: string, from: number): number | undefined {
    const pattern = new RegExp(source, "g");
    pattern.lastIndex = from;
    return pattern.exec(this.text)?.index;
  }
}
