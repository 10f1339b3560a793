// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { escapePattern } from "../core/patterns.js";
import { isNamedLikeSecret } from "../redact/secret-names.js";
import { type Cue, cueOf } from "./cues.js";
import type { SchemaNames } from "./member-rules.js";
import { foldMarked } from "./names.js";

/** One of these is in the end of each name that sounds secret. A test holds them to that. */
const STEMS =
  "pass pwd secret token credential creds cookie jwt bearer auth sig assertion verifier sessionid sessid";
const STEM_ENDINGS = "(?:[_-]?(?:word|wd|phrase|code)|orization|nature)?";
const FORMS = "s?(?:[_-]?(?:pem|json|base|b|hex|value|string|data|header|hash|confirm(?:ation)?))?";
/** `tokenType` and `token_type` are about something else. */
const END_OF_NAME = "(?![a-z]|[_-][a-z])";
/** As in "Failed password for a user": a sentence goes on, and quotes nothing. A flag is no word of one. */
const NOT_IN_SENTENCE = String.raw`(?! (?<!-[\w.-]{1,60} )(?<!auth )(?!is |was |of |to |set )[a-z]{1,15} (?:(?!got |received)[^\n"'\x60[|│]){0,200}(?:\n|$))`;
const AFTER_NAME = `"':=> ]%&\\,`;
/** For the search, which knows a character by five bits. */
const ANY_CHARACTER = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_";
const SEPARATORS = ["_", "-", " "];

/** Where a name may end for which a rule holds. Without one of these, a passage is not read. */
export function nameCues({ secret, owned, inUrls = [] }: SchemaNames): Cue[] {
  const ownedNames = new Set(owned.flatMap((owner) => owner.secret));
  return [
    cueOf(STEMS, `(?<!oauth)${STEM_ENDINGS}${FORMS}${END_OF_NAME}${NOT_IN_SENTENCE}`),
    cueOf(
      "key",
      String.raw`(?<=[a-z][\W\d_]{0,3}key)(?<!,"key)${FORMS}${END_OF_NAME}${NOT_IN_SENTENCE}`,
    ),
    cueOf("connection", String.raw`[\W_]?string${FORMS}${END_OF_NAME}`),
    cueOf(
      "code",
      String.raw`(?<!\wcode)(?==|\\?["']?: ?\\?["']?(?=[\w./~+-]{0,40}\d|[a-z]{16})[\w./~+-]{12})`,
    ),
    cueOf("basic", String.raw` +[a-z\d+/]{16}`),
    cueOf("opaque kubernetes.io/ helm.sh/ sensitive queryString"),
    ...secret.filter((name) => !isNamedLikeSecret(name)).map((name) => cueOfName(name, "")),
    ...inUrls.map((name) => cueOfName(name, "(?==)")),
    ...[...ownedNames].map((name) => ({
      starts: padded(name),
      pattern: new RegExp(String.raw`(?<![A-Za-z\d])${escapePattern(name)}(?!\w)`, "y"),
    })),
  ];
}

/** In any case, and with or without separators. */
function cueOfName(name: string, after: string): Cue {
  const letters = foldMarked(name).split("");
  const [first = "", second = "", third = ""] = letters;
  const starts = [
    letters.slice(0, 4).join(""),
    ...SEPARATORS.flatMap((gap) => [
      first + gap + second,
      first + second + gap,
      first + second + third + gap,
    ]),
  ];
  const spelling = letters.map(escapePattern).join(String.raw`[\s_=\]-]{0,3}`);
  return {
    starts: starts.flatMap((start) => [start, start.toUpperCase()]).flatMap(padded),
    pattern: new RegExp(spelling + END_OF_NAME + after, "iy"),
  };
}

/** A start needs three characters, so a shorter name takes what may follow a name. */
function padded(start: string): string[] {
  if (start.length >= 3) return [start];
  const next = start.length === 1 ? AFTER_NAME : ANY_CHARACTER;
  return [...next].flatMap((char) => padded(start + char));
}
