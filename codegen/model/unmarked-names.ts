// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { isNamedLikeSecret } from "../runtime/secret-names.js";
import { BOOLEAN, isWithin, NULL, NUMBER, TEXT } from "../schema/kinds.js";
import { positionOf } from "../schema/site.js";
import { type Diagnostics, quote } from "../support/diagnostics.js";
import type { Place } from "./model.js";
import { secretFinder, visibleContents } from "./secrets.js";

/** Warns of each property that a log would show although its name suggests a secret. */
export function checkSecretNames(roots: readonly Place[], diagnostics: Diagnostics): void {
  const holdsSecret = secretFinder(roots);
  for (const { members } of visibleContents(roots)) {
    for (const [name, { place }] of members) {
      if (!place.isDeclared || place.isReviewed || place.isSecret || !soundsSecret(name, place))
        continue;
      // Marks further in show that someone has looked, unless the value can also be plain text.
      if (holdsSecret(place) && !(place.kinds & TEXT)) continue;
      const { site } =
        place.schemas.find((schema) => schema.site.key === name) ?? place.schemas[0] ?? {};
      if (site === undefined) continue;
      diagnostics.warn(
        positionOf(site),
        `${quote(name)} is named like a secret but is not marked, so logs would show it`,
        'Add "x-secret": true, or "x-secret": false if it is not a secret.',
      );
    }
  }
}

function soundsSecret(name: string, { kinds }: Place): boolean {
  // A `password` that is a boolean is a switch, and `tokens` that are a number are a count.
  const harmlessKinds = NULL | BOOLEAN | (/[^s]s$/i.test(name) ? NUMBER : 0);
  return isNamedLikeSecret(name) && !isWithin(kinds, harmlessKinds);
}
