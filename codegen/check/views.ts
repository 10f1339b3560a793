// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Graph } from "../schema/link.js";
import type { Schema } from "../schema/schema.js";
import { positionOf } from "../schema/site.js";
import { conjunctsOf } from "../schema/tags.js";
import { membersOutside } from "../schema/views.js";
import { type Diagnostics, quote } from "../support/diagnostics.js";

/** Without `--view`, warns of each object that neither a request nor a response can satisfy. */
export function checkViews({ schemas }: Graph, diagnostics: Diagnostics): void {
  if (
    !schemas.some(({ isReadOnly }) => isReadOnly) ||
    !schemas.some(({ isWriteOnly }) => isWriteOnly)
  )
    return;
  for (const schema of schemas) {
    const conflict = conflictIn(schema);
    // It is said once, and not again for each schema that builds on this one.
    if (!conflict || [...schema.refs, ...schema.allOf].some(conflictIn)) continue;
    const [readOnly, writeOnly] = conflict.map(quote);
    diagnostics.warn(
      positionOf(schema.site),
      `this requires ${readOnly}, which is readOnly, and ${writeOnly}, which is writeOnly, so no request or response is valid`,
      "Pass --view request or --view response.",
    );
  }
}

function conflictIn(schema: Schema): [readOnly: string, writeOnly: string] | undefined {
  const required = conjunctsOf(schema).flatMap((part) => part.required);
  if (required.length < 2) return undefined;
  const [readOnly, writeOnly] = [
    membersOutside("request", schema),
    membersOutside("response", schema),
  ];
  const first = required.find((name) => readOnly.has(name));
  const second = required.find((name) => name !== first && writeOnly.has(name));
  return first !== undefined && second !== undefined ? [first, second] : undefined;
}
