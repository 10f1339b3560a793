// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { Names } from "../../support/identifiers.js";
import { compareText, words } from "../../support/text.js";

/** The globals and local variables of generated code. An import of such a name gets an alias. */
const AMBIENT_NAMES = words(
  "AbortSignal Array Date JSON Number Object Promise Set convert copy index item key name options shown source text trail value",
);

interface Import {
  local: string;
  isType: boolean;
}

/** One generated module. Using a symbol records its import, and no two names can clash. */
export class SourceFile {
  readonly #names: Names;
  readonly #imports = new Map<string, Map<string, Import>>();
  readonly #parts: string[] = [];

  /** `exported` are the names that the module must declare just so. */
  constructor(exported: readonly string[] = []) {
    this.#names = new Names([...AMBIENT_NAMES, ...exported]);
  }

  declare(wish: string): string {
    return this.#names.take(wish);
  }

  /** Imports a value and returns its name here. `from` has no extension. */
  use(name: string, from: string): string {
    return this.#import(name, from, false);
  }

  useType(name: string, from = "./types"): string {
    return this.#import(name, from, true);
  }

  add(...code: string[]): void {
    this.#parts.push(...code);
  }

  toString(): string {
    const modules = [...this.#imports].sort(([a], [b]) => compareText(a, b));
    const imports = modules.map(([from, names]) => importStatement(from, names));
    return `${[imports.join("\n"), ...this.#parts].filter((part) => part !== "").join("\n\n")}\n`;
  }

  #import(name: string, from: string, isType: boolean): string {
    const names = this.#imports.get(from) ?? new Map<string, Import>();
    const entry = names.get(name) ?? { local: this.#names.take(name), isType };
    this.#imports.set(from, names.set(name, entry));
    return entry.local;
  }
}

function importStatement(from: string, names: ReadonlyMap<string, Import>): string {
  const areAllTypes = [...names.values()].every(({ isType }) => isType);
  const specifiers = [...names]
    .sort(([a], [b]) => compareText(a.toLowerCase(), b.toLowerCase()))
    .map(([name, { local, isType }]) => {
      const modifier = isType && !areAllTypes ? "type " : "";
      return `${modifier}${name}${local === name ? "" : ` as ${local}`}`;
    });
  return `import ${areAllTypes ? "type " : ""}{ ${specifiers.join(", ")} } from "${from}.js";`;
}
