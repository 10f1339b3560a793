// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

type Branch<Value> = Map<unknown, Branch<Value> | Value>;

/**
 * Finds values by a key that is a fixed number of primitives, without joining those into text.
 *
 * It is a trie that only branches where two keys share a start, because a Map for each part of
 * each key would take more memory than the values do. Values must not be Maps.
 */
export class PartsIndex<Value extends object> {
  readonly #root: Branch<Value> = new Map();
  readonly #partsOf: (value: Value) => readonly unknown[];

  constructor(partsOf: (value: Value) => readonly unknown[]) {
    this.#partsOf = partsOf;
  }

  get(parts: readonly unknown[]): Value | undefined {
    let node: Branch<Value> | Value | undefined = this.#root;
    let depth = 0;
    while (node instanceof Map) node = node.get(parts[depth++]);
    return node && this.#matches(node, parts, depth) ? node : undefined;
  }

  /** Adds `value`, in place of any with the same parts. */
  set(value: Value): void {
    const parts = this.#partsOf(value);
    let branch = this.#root;
    for (let depth = 0; ; depth++) {
      let next = branch.get(parts[depth]);
      if (!(next instanceof Map)) {
        if (next === undefined || this.#matches(next, parts, depth + 1)) {
          branch.set(parts[depth], value);
          return;
        }
        next = new Map([[this.#partsOf(next)[depth + 1], next]]);
        branch.set(parts[depth], next);
      }
      branch = next;
    }
  }

  /** Whether `value` has these parts from `depth` on. The way to it has settled the earlier ones. */
  #matches(value: Value, parts: readonly unknown[], depth: number): boolean {
    const own = this.#partsOf(value);
    for (let index = depth; index < parts.length; index++) {
      if (own[index] !== parts[index]) return false;
    }
    return true;
  }
}
