// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { findInLayers, textOfBytes, unescaped } from "./decodings.js";
import { findLabelled } from "./labels.js";
import { REDACTED } from "./mask-uri.js";
import { MARKED, type MemberRules } from "./member-rules.js";
import type { Redacted, RedactedMembers } from "./redaction.js";
import { maskSpans, type Span } from "./spans.js";
import { MIN_LENGTH } from "./spellings.js";
import { endOfString, readStructure, type TextEntry } from "./structures.js";
import type { TextIndex } from "./text-index.js";
import { findInText } from "./text-secrets.js";
import { toJson } from "./to-json.js";

/** Text without any of these holds no named secret. None is part of compact JSON's own syntax. */
const SIGN_OF_NAME = /[=@%\\']|[^"\d]:(?!\/\/)|\d: |[ "]--?[a-zA-Z]|Bearer /g;

/** Strings can hold one another without escapes only while they use different quotes. */
const KINDS_OF_QUOTES = 3;

/** The guard's three rules, on text. */
export class TextGuard {
  readonly #rules: MemberRules;
  readonly #remembered: TextIndex;

  constructor(rules: MemberRules, remembered: TextIndex) {
    this.#rules = rules;
    this.#remembered = remembered;
  }

  /** Masks any text. JSON stays JSON. */
  mask(text: string): string {
    if (isJson(text)) return this.maskJson(text);
    const known = findInLayers(text, this.#remembered.find);
    return maskSpans(text, known.concat(findInLayers(text, this.#findNamed)));
  }

  /** Masks text that is known to be a JSON object or list. */
  maskJson(json: string): string {
    const known = findInLayers(json, this.#remembered.find);
    const spans = known.length > 0 ? withinScalars(json, known) : known;
    let nextSign = -1;
    readStructure(json, json.search(/[{[]/), {
      onString: (start, end) => {
        if (nextSign < start - 1) {
          SIGN_OF_NAME.lastIndex = start - 1;
          nextSign = SIGN_OF_NAME.test(json) ? SIGN_OF_NAME.lastIndex - 1 : json.length;
        }
        if (nextSign < end) this.#findInJsonString(json.slice(start, end), start, spans);
      },
      onClose: (entries, parent, isItem) => this.#judge(entries, parent, isItem, spans),
    });
    return spans.length > 0 ? maskSpans(json, spans) : json;
  }

  /** A fresh JSON value. It goes through text so that one reader applies the rules. */
  maskValue(value: unknown): Redacted {
    const json = this.maskJson(JSON.stringify({ "": toJson(value) }));
    return (JSON.parse(json) as RedactedMembers)[""] ?? null;
  }

  /** Whether bytes, read as text, have something to mask. */
  holdsSecret(bytes: ArrayLike<number>): boolean {
    const text = textOfBytes(bytes);
    return this.mask(text) !== text;
  }

  #findInJsonString(content: string, offset: number, spans: Span[]): void {
    const decoded = unescaped(content);
    for (const span of findInLayers(decoded?.text ?? content, this.#findNamed)) {
      const [start, end, mask] = decoded?.toSource(span) ?? span;
      spans.push([offset + start, offset + end, mask?.replaceAll('"', '\\"')]);
    }
  }

  readonly #findNamed = (text: string): Span[] => {
    const spans: Span[] = [];
    this.#findInStructures(text, 0, KINDS_OF_QUOTES, spans);
    return spans.concat(findInText(text, this.#rules.isSecret), findLabelled(text, this.#rules));
  };

  #findInStructures(text: string, offset: number, depth: number, spans: Span[]): void {
    const own: Span[] = [];
    const opening = /{|\[(?![\d;]+m)/g;
    for (let match = opening.exec(text); match; match = opening.exec(text)) {
      opening.lastIndex = readStructure(text, match.index, {
        onString: (start, end) => {
          if (depth > 0) this.#findInStructures(text.slice(start, end), start, depth - 1, own);
        },
        onClose: (entries, parent, isItem) => this.#judge(entries, parent, isItem, own),
      });
    }
    for (const [start, end, mask] of own) spans.push([offset + start, offset + end, mask]);
  }

  #judge(
    entries: readonly TextEntry[],
    parent: TextEntry | undefined,
    isItem: boolean,
    spans: Span[],
  ): number {
    const bytes = parent && bytesIn(entries, parent);
    if (bytes && this.holdsSecret(bytes)) {
      spans.push(spanOf(parent));
      return MARKED;
    }
    const holds = this.#rules.judge(entries, isItem);
    for (const entry of entries) if (entry.isHidden) spans.push(spanOf(entry));
    return holds;
  }
}

function spanOf({ start, end, isString }: TextEntry): Span {
  return isString ? [start + 1, end - 1] : [start, end, `"${REDACTED}"`];
}

/** JSON has a Buffer as the list `data`, and another array of bytes as an object. */
function bytesIn(entries: readonly TextEntry[], parent: TextEntry): number[] | undefined {
  if (entries.length < MIN_LENGTH || (parent.name !== "data" && entries[0]?.name !== "0")) return;
  const values = entries.map((entry) => entry.scalar());
  const isByte = (value: unknown): value is number => value === (Number(value) & 255);
  return values.every(isByte) ? values : undefined;
}

function isJson(text: string): boolean {
  if (!/^\s*(\{\s*"|\[\s*["{[\d])/.test(text)) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Cuts spans down to the strings and numbers that they touch, and never splits an escape. */
function withinScalars(json: string, spans: readonly Span[]): Span[] {
  const isCovered = new Uint8Array(json.length);
  for (const [start, end] of spans) isCovered.fill(1, start, end);
  const touches = (start: number, end: number): boolean =>
    isCovered.subarray(start, end).includes(1);

  const fitted: Span[] = [];
  const scalar = /"|[\w.+-]+/g;
  for (let match = scalar.exec(json); match; match = scalar.exec(json)) {
    if (match[0] !== '"') {
      const end = scalar.lastIndex;
      if (touches(match.index, end)) fitted.push([match.index, end, `"${REDACTED}"`]);
      continue;
    }
    const close = endOfString(json, match.index);
    scalar.lastIndex = close + 1;
    for (let start = match.index + 1, end = start; start < close; start = end) {
      end += json[start] !== "\\" ? 1 : json[start + 1] === "u" ? 6 : 2;
      if (!(end - start === 1 ? isCovered[start] : touches(start, end))) continue;
      const last = fitted[fitted.length - 1];
      if (last?.[1] === start) last[1] = end;
      else fitted.push([start, end]);
    }
  }
  return fitted;
}
