// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ANY, type Kinds, kindsOf, NONE } from "../schema/kinds.js";
import { choicesOf, type Schema } from "../schema/schema.js";
import { ALWAYS, type Entry, MAYBE } from "./applicable.js";
import { type Slot, slotEntries } from "./slots.js";

export interface SlotKinds {
  /** What a valid value can hold in the slot. */
  readonly valid: Kinds;
  /** The part of `valid` that some subschema declares. */
  readonly declared: Kinds;
}

/** The kinds in one slot of a value that a schema applies to. */
export type KindsUnder = (schema: Schema) => SlotKinds;

const UNMENTIONED: SlotKinds = { valid: ANY, declared: NONE };
const IMPOSSIBLE: SlotKinds = { valid: NONE, declared: NONE };

/** `shortcut` may know the answer for a schema already. */
export function kindsUnder(
  slot: Slot,
  shortcut?: (schema: Schema) => SlotKinds | undefined,
): KindsUnder {
  const known = new Map<Schema, SlotKinds>();

  function compute(schema: Schema): SlotKinds {
    if (!(kindsOf(schema) & slot.parentKind)) return IMPOSSIBLE;
    let { valid, declared } = combine(slotEntries(schema, slot), ownKinds);
    for (const choice of choicesOf(schema)) {
      let validInAny = NONE;
      for (const branch of choice) {
        const kinds = branch ? under(branch) : UNMENTIONED;
        validInAny |= kinds.valid;
        declared |= kinds.declared;
      }
      valid &= validInAny;
    }
    return { valid, declared: declared & valid };
  }

  function under(schema: Schema): SlotKinds {
    let kinds = shortcut?.(schema) ?? known.get(schema);
    if (kinds === undefined) {
      kinds = compute(schema);
      known.set(schema, kinds);
    }
    return kinds;
  }

  return under;
}

export function ownKinds(schema: Schema): SlotKinds {
  return { valid: kindsOf(schema), declared: kindsOf(schema) };
}

/** Only a schema that always applies can rule a kind out, but one that may apply can declare it. */
export function combine(entries: readonly Entry[], under: KindsUnder): SlotKinds {
  let { valid, declared } = UNMENTIONED;
  for (const [schema, role] of entries) {
    if (role === ALWAYS) valid &= under(schema).valid;
    if (role >= MAYBE) declared |= under(schema).declared;
  }
  return { valid, declared: declared & valid };
}
