// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { escapePattern } from "../core/patterns.js";
import { endOfLast, type Span } from "../redact/spans.js";
import { checkFindings, MAX_TEXT_LENGTH } from "./limits.js";
import { CHUNK_LENGTH, lowBytesAt, lowBytesOf } from "./low-bytes.js";
import { matchesOf } from "./readers/matching.js";

/** Text that is worth a closer look. `pattern` is sticky, and is tried where one of `starts` stands. */
export interface Cue {
  /** Each has three characters or more. */
  readonly starts: readonly string[];
  readonly pattern: RegExp;
  /** Whether a match is itself a secret, or with a group its end. Else it calls for the readers. */
  readonly isToken?: boolean;
}

export interface Sightings {
  /** Where each match ends that calls for the readers. Of a text that is too long to read, the first. */
  readonly cues: number[];
  readonly tokens: Span[];
}

/** A member's name in JSON, or a word. */
const POSSIBLE_NAME =
  /(?<=")[^"\\\n]{1,100}(?="\s?:)|[^\s"'`=:,;(){}[\]<>&?/\\-][^\s"'`=:,;(){}[\]<>&?/\\]*/g;

/** One of the space-separated `words`, in any case, with `after` following it. */
export function cueOf(words: string, after = ""): Cue {
  const starts = words.split(" ");
  return {
    starts,
    pattern: new RegExp(`(?:${starts.map(escapePattern).join("|")})${after}`, "iy"),
  };
}

/**
 * Finds all cues in one pass, which is all that most text ever gets. One pattern for all takes several
 * times as long. Characters count by their low five bits, which ignores case.
 *
 * Every second triple of characters is looked up in a filter, which has the first and the second
 * triple of each start. At a hit, the four characters there and those one earlier pick the cues to try.
 */
export class CueSearch {
  readonly #filter = new Uint8Array(2 ** 15);
  readonly #byStart = new Map<number, Cue[]>();
  readonly #isStart = new Uint8Array(2 ** 15);

  readonly #namePatterns: readonly RegExp[];

  /** A name that fits one of `namePatterns` is a cue too. */
  constructor(cues: readonly Cue[], namePatterns: readonly RegExp[]) {
    this.#namePatterns = namePatterns;
    for (const cue of cues) {
      for (const word of cue.starts.flatMap(wordsOf)) {
        const known = this.#byStart.get(word) ?? [];
        if (!known.includes(cue)) this.#byStart.set(word, [...known, cue]);
        this.#isStart[slotOf(word)] = 1;
        this.#filter[slotOf(word & 0x1f1f1f)] = 1;
        this.#filter[slotOf(word >>> 8)] = 1;
      }
    }
  }

  find(text: string): Sightings {
    const found: Sightings = { cues: [], tokens: [] };
    const filter = this.#filter;
    const isStart = this.#isStart;
    for (let offset = 0; offset < text.length; offset += CHUNK_LENGTH) {
      const view = lowBytesOf(text, offset);
      const end = Math.min(text.length - offset - 1, CHUNK_LENGTH);
      for (
        let index = nextHit(filter, view, 1, end);
        index < end;
        index = nextHit(filter, view, index + 2, end)
      ) {
        const word = view.getInt32(index, true) & 0x1f1f1f1f;
        const earlier = view.getInt32(index - 1, true) & 0x1f1f1f1f;
        if (isStart[slotOf(earlier)] !== 0) this.#try(earlier, text, offset + index - 1, found);
        if (isStart[slotOf(word)] !== 0) this.#try(word, text, offset + index, found);
      }
    }
    if (this.#namePatterns.length > 0) this.#addMatchingNames(text, found.cues);
    return found;
  }

  /** A schema's pattern has no known start, so each word is tried. */
  #addMatchingNames(text: string, cues: number[]): void {
    for (const { 0: word, index } of matchesOf(text, POSSIBLE_NAME)) {
      if (text.length > MAX_TEXT_LENGTH && cues.length > 0) return;
      if (this.#namePatterns.some((pattern) => pattern.test(word))) cues.push(index + word.length);
    }
    cues.sort((a, b) => a - b);
  }

  #try(word: number, text: string, start: number, { cues, tokens }: Sightings): void {
    for (const { pattern, isToken } of this.#byStart.get(word) ?? []) {
      pattern.lastIndex = start;
      if (!isToken) {
        const isWanted = text.length <= MAX_TEXT_LENGTH || cues.length === 0;
        if (isWanted && pattern.test(text)) cues.push(pattern.lastIndex);
        continue;
      }
      if (start < endOfLast(tokens)) continue;
      const match = pattern.exec(text);
      if (!match) continue;
      tokens.push([pattern.lastIndex - (match[1] ?? match[0]).length, pattern.lastIndex]);
      checkFindings(tokens);
    }
  }
}

/** The guard's innermost loop. It is apart to be compiled tightly. */
function nextHit(filter: Uint8Array, view: DataView, from: number, end: number): number {
  let index = from;
  while (index < end && filter[slotOf(view.getInt32(index, true) & 0x1f1f1f)] === 0) index += 2;
  return index;
}

function slotOf(word: number): number {
  return Math.imul(word, 0x9e3779b1 | 0) >>> 17;
}

/** The first four characters of a start as one number. One of three may go on with anything. */
function wordsOf(start: string): number[] {
  const word = lowBytesAt(start, 0) & 0x1f1f1f1f;
  return start.length > 3 ? [word] : Array.from({ length: 32 }, (_, last) => word | (last << 24));
}
