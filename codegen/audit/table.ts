// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { ts } from "ts-morph";
import { keyOf, type Want } from "./want.js";

// A project has about ten questions for each node that is asked, but few kinds of question. With a
// number for each kind, a question holds no text or want of its own.

/** More than memory could hold of anything, and small enough that two such numbers make one. */
const NUMBERS = 2 ** 26;

export class Kinds {
  readonly #numbers = new Map<Want | string, number>();
  readonly #wants = new Map<string, Want>();

  /** The one object for all equal wants. Most rules hand it on, which spares making its key. */
  canonical(want: Want): Want {
    if (this.#numbers.has(want)) return want;
    const key = keyOf(want);
    if (!this.#wants.has(key)) this.#wants.set(key, want);
    return this.#wants.get(key) ?? want;
  }

  /** For a canonical want, or a text that tells other kinds apart. */
  numberOf(kind: Want | string): number {
    const number = this.#numbers.get(kind) ?? this.#numbers.size;
    if (number === this.#numbers.size) this.#numbers.set(kind, number);
    return number;
  }
}

/** Values by a node and two numbers. */
export class Table<Value> {
  readonly #rows = new Map<ts.Node, Map<number, Value>>();

  get(node: ts.Node, first: number, second: number): Value | undefined {
    return this.#rows.get(node)?.get(first * NUMBERS + second);
  }

  add(node: ts.Node, first: number, second: number, value: Value): Value {
    const row = this.#rows.get(node) ?? new Map<number, Value>();
    if (row.size === 0) this.#rows.set(node, row);
    row.set(first * NUMBERS + second, value);
    return value;
  }
}
