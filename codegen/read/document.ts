// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { setMember } from "../runtime/objects.js";
import { type Diagnostics, type Position, quote, refusal } from "../support/diagnostics.js";
import { MAX_NESTING } from "../support/limits.js";

/** A parsed file that remembers where each of its members was written. */
export class Document {
  readonly file: string;
  readonly text: string;
  value: unknown;
  readonly #offsets = new WeakMap<object, Map<string, number>>();
  readonly #diagnostics: Diagnostics;
  #lineStarts: number[] | undefined;

  constructor(file: string, text: string, diagnostics: Diagnostics) {
    this.file = file;
    this.text = text;
    this.#diagnostics = diagnostics;
  }

  /** For parsers: adds a member or item that was written at `offset`. */
  add(owner: object, name: string, value: unknown, offset: number): void {
    const offsets = this.#offsets.get(owner) ?? new Map<string, number>();
    const earlier = offsets.get(name);
    if (earlier !== undefined) {
      this.#diagnostics.error(
        this.positionAt(offset),
        `duplicate key ${quote(name)}, first written on line ${this.positionAt(earlier).line}`,
        "Merge the two: one would silently replace the other, secret marks included.",
      );
    }
    if (typeof value === "number" && !Number.isFinite(value)) {
      const message = "this number is infinite or not a number, which JSON cannot hold";
      throw refusal(this.positionAt(offset), message, "Write a finite number, or quote it.");
    }
    this.#offsets.set(owner, offsets.set(name, offset));
    setMember(owner, name, value);
  }

  /** For parsers: refuses an object or array that has `depth` others around it. */
  checkNesting(depth: number, offset: number): void {
    if (depth >= MAX_NESTING) throw this.nestingRefusal(offset);
  }

  nestingRefusal(offset: number): Error {
    return refusal(
      this.positionAt(offset),
      `nesting is deeper than the limit of ${MAX_NESTING} levels`,
      'Move inner parts to "$defs" and refer to them with "$ref".',
    );
  }

  offsetOf(owner: object, name: string): number | undefined {
    return this.#offsets.get(owner)?.get(name);
  }

  positionAt(offset: number): Position {
    this.#lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)];
    const starts = this.#lineStarts;
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  }
}
