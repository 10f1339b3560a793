// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { escapePattern } from "../core/patterns.js";
import type { Span } from "../redact/spans.js";

const PLACEHOLDERS = /(\{(?:secret)?})/;
const IN_SEGMENT = String.raw`[^\s/?#"'<>\\]`;
/** A route as a framework logs it: `/invites/:token`, `/invites/{token}`. */
const PARAMETER = /^(?::\w+|\{\w*}|\*)\W*$/;

/** Finds the secret segments of the paths that fit a template such as `/teams/{}/invites/{secret}`. */
export function pathFinder(template: string): (text: string) => Span[] {
  const parts = template.split(PLACEHOLDERS).filter((part) => part !== "");
  const sources = parts.map((part) =>
    PLACEHOLDERS.test(part) ? `(${IN_SEGMENT}{1,2000})` : `(${escapePattern(part)})`,
  );
  const end = template.endsWith("/") ? "" : String.raw`(?![\w-])`;
  const pattern = new RegExp(sources.join("") + end, "gi");
  return (text) => {
    const spans: Span[] = [];
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      let start = match.index;
      for (const [index, found] of match.slice(1).entries()) {
        const isSecret = parts[index] === "{secret}" && !PARAMETER.test(found);
        if (isSecret) spans.push([start, start + found.replace(/[,;)]$/, "").length]);
        start += found.length;
      }
    }
    return spans;
  };
}
