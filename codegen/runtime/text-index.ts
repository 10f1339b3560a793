// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Span } from "./spans.js";
import { MIN_LENGTH } from "./spellings.js";

const BASE = 0x01000193;

/** The bit table always has this many bits for each text, or more. */
const SLOTS_PER_TEXT = 32;
const MIN_SLOT_BITS = 12;

/** A count for each key. */
class Tally<Key> extends Map<Key, number> {
  /** Returns the new count. */
  change(key: Key, by: number): number {
    const count = (this.get(key) ?? 0) + by;
    if (count > 0) this.set(key, count);
    else this.delete(key);
    return count;
  }
}

/**
 * Finds any of many texts in one pass, however many there are, and can change between passes.
 *
 * A rolling hash of six characters is looked up in a bit table. At a hit, the hashes of 6, 12, 24...
 * characters are looked up in turn, so texts that begin alike, as tokens do, cost no more than one.
 */
export class TextIndex {
  readonly #texts = new Tally<string>();
  /** The hashes of the first 6, 12, 24... characters of each text. */
  readonly #beginnings = new Tally<number>();
  readonly #wholes = new Tally<number>();
  /** The lengths of the texts, by the last of those steps that they reach. */
  readonly #lengths = new Map<number, Tally<number>>();
  readonly #powers: number[] = [1];
  #slotBits = MIN_SLOT_BITS;
  #slots = new Int32Array(0);
  /** Bits set since the table was built. Those of texts that have gone stay until the next time. */
  #slotsUsed = 0;

  /** Counts `text` once more, or with -1 once less. */
  change(text: string, by: 1 | -1): void {
    if (this.#texts.change(text, by) !== Math.max(by, 0)) return;
    while (this.#powers.length <= text.length) {
      this.#powers.push(Math.imul(this.#powers[this.#powers.length - 1] ?? 1, BASE));
    }
    let lastStep = MIN_LENGTH;
    for (let step = MIN_LENGTH; step <= text.length; step *= 2) {
      this.#beginnings.change(hashOf(text, step), by);
      lastStep = step;
    }
    this.#wholes.change(hashOf(text, text.length), by);
    const lengths = this.#lengths.get(lastStep) ?? new Tally<number>();
    this.#lengths.set(lastStep, lengths);
    lengths.change(text.length, by);

    if (by < 0) return;
    if (++this.#slotsUsed * SLOTS_PER_TEXT < this.#slots.length * 32) this.#setSlot(text);
    else this.#rebuildSlots();
  }

  readonly find = (text: string): Span[] => {
    const spans: Span[] = [];
    if (this.#texts.size === 0 || text.length < MIN_LENGTH) return spans;
    const slots = this.#slots;
    const shift = 32 - this.#slotBits;
    const power = this.#powers[MIN_LENGTH] ?? 0;
    let prefixes: Int32Array | undefined;
    let hash = hashOf(text, MIN_LENGTH);
    for (let start = 0, next = MIN_LENGTH; ; start++, next++) {
      const slot = Math.imul(hash, BASE) >>> shift;
      if (((slots[slot >>> 5] ?? 0) >>> slot) & 1 && this.#beginnings.has(hash)) {
        prefixes ??= prefixHashes(text);
        this.#findAt(text, start, prefixes, spans);
      }
      if (next === text.length) return spans;
      const dropped = Math.imul(text.charCodeAt(start), power);
      hash = (Math.imul(hash, BASE) + text.charCodeAt(next) - dropped) | 0;
    }
  };

  #findAt(text: string, start: number, prefixes: Int32Array, spans: Span[]): void {
    const isAmong = (hashes: Tally<number>, length: number): boolean => {
      const before = Math.imul(prefixes[start] ?? 0, this.#powers[length] ?? 0);
      const upToEnd = prefixes[start + length];
      return upToEnd !== undefined && hashes.has((upToEnd - before) | 0);
    };
    for (let step = MIN_LENGTH; isAmong(this.#beginnings, step); step *= 2) {
      for (const length of this.#lengths.get(step)?.keys() ?? []) {
        if (!isAmong(this.#wholes, length)) continue;
        const [last, end] = [spans[spans.length - 1], start + length];
        // An overlap is taken on its hash: comparing each would take quadratic time on "aaaa...".
        if (last && start < last[1]) last[1] = Math.max(last[1], end);
        else if (this.#texts.has(text.slice(start, end))) spans.push([start, end]);
      }
    }
  }

  #setSlot(text: string): void {
    const slot = Math.imul(hashOf(text, MIN_LENGTH), BASE) >>> (32 - this.#slotBits);
    this.#slots[slot >>> 5] = (this.#slots[slot >>> 5] ?? 0) | (1 << slot);
  }

  #rebuildSlots(): void {
    this.#slotsUsed = this.#texts.size;
    const wanted = Math.ceil(Math.log2(this.#slotsUsed * SLOTS_PER_TEXT)) + 1;
    this.#slotBits = Math.max(MIN_SLOT_BITS, wanted);
    this.#slots = new Int32Array(2 ** (this.#slotBits - 5));
    for (const text of this.#texts.keys()) this.#setSlot(text);
  }
}

function hashOf(text: string, length: number): number {
  let hash = 0;
  for (let index = 0; index < length; index++) {
    hash = (Math.imul(hash, BASE) + text.charCodeAt(index)) | 0;
  }
  return hash;
}

/** From these, the hash of any stretch of `text` takes one step. */
function prefixHashes(text: string): Int32Array {
  const hashes = new Int32Array(text.length + 1);
  for (let index = 0; index < text.length; index++) {
    hashes[index + 1] = Math.imul(hashes[index] ?? 0, BASE) + text.charCodeAt(index);
  }
  return hashes;
}
