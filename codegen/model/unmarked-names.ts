// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { BOOLEAN, isWithin, NULL, NUMBER, TEXT } from "../schema/kinds.js";
import { positionOf } from "../schema/site.js";
import { type Diagnostics, quote } from "../support/diagnostics.js";
import type { Place } from "./model.js";
import { secretFinder, visibleContents } from "./secrets.js";

/** Matched against the name in lower case without separators, so `dbpassword` counts too. */
const SECRET_ENDING =
  /(?:password|passwd|passphrase|secret|token|credential|connectionstring|(?:api|private|secret|access|signing|encryption|master|license|auth|shared|account)key)(s?)(?:pem|json|base64|hex)?$/;

/** Too short to count inside another word, as in `bypass`. */
const SECRET_LAST_WORD = /(?:^|[^a-z])(?:pass|pwd|jwt)$|^authorization$/;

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
  const words = name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^a-z]+$/, "");
  const ending = SECRET_ENDING.exec(words.replace(/[^a-z]/g, ""));
  if (ending === null && !SECRET_LAST_WORD.test(words)) return false;
  // `usePassword` is a switch and `maxTokens` a count.
  return !isWithin(kinds, NULL | BOOLEAN | (ending?.[1] ? NUMBER : 0));
}
