// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { hasOwn, isDate, isObject, type Members } from "../core/objects.js";
import { dateToText, isPlain, shallowCopy } from "./json-form.js";
import { needsOnlyQuotes } from "./json-text.js";
import { type Check, COPYING } from "./run.js";

/**
 * A closed object or a list that is checked and written in one pass. Each member is read once, so
 * the text is what was checked, and a list of many small objects takes no copy of each.
 */
export interface Outline {
  /** `before` and then the JSON text of `value`, or `undefined` if that is not valid. */
  write(before: string, value: unknown): string | undefined;
}

/** What stands at one place of an outline. */
type Part = Outline | Check;

/** The text that leads up to a value, also with its usual starts, since each piece of a text costs time. */
interface Lead {
  readonly bare: string;
  readonly quoted: string;
  readonly withTrue: string;
  readonly withFalse: string;
}

interface Slot {
  readonly name: string;
  readonly part: Part;
  readonly isRequired: boolean;
  readonly asFirst: Lead;
  readonly asLater: Lead;
  /** The slot that the schema lists next, which is mostly the next of a value too. */
  readonly next: Slot | undefined;
}

export function objectOutline(parts: Record<string, Part>, required: readonly string[]): Outline {
  const slots = new Map<string, Slot>();
  let first: Slot | undefined;
  for (const [name, part] of Object.entries(parts).reverse()) {
    const label = `${JSON.stringify(name)}:`;
    const [asFirst, asLater] = [leadOf(`{${label}`), leadOf(`,${label}`)];
    first = { name, part, isRequired: required.includes(name), asFirst, asLater, next: first };
    slots.set(name, first);
  }

  return {
    write(before, value) {
      if (!((typeof value === "object" && value !== null && isPlain(value)) || isObject(value)))
        return undefined;
      let text: string | undefined = before;
      let expected = first;
      let isEmpty = true;
      let found = 0;
      for (const name in value) {
        const member = hasOwn(value, name) ? (value as Members)[name] : undefined;
        if (member === undefined) continue;
        const slot = expected?.name === name ? expected : slots.get(name);
        if (slot === undefined) return undefined;
        text = writePart(text, isEmpty ? slot.asFirst : slot.asLater, slot.part, member);
        if (text === undefined) return undefined;
        if (slot.isRequired) found++;
        expected = slot.next;
        isEmpty = false;
      }
      return found < required.length ? undefined : text + (isEmpty ? "{}" : "}");
    },
  };
}

export function listOutline(part: Part): Outline {
  const [asFirst, asLater] = [leadOf("["), leadOf(",")];
  return {
    write(before, value) {
      if (!Array.isArray(value)) return undefined;
      const { length } = value;
      let text: string | undefined = before;
      for (let index = 0; index < length; index++) {
        text = writePart(text, index === 0 ? asFirst : asLater, part, value[index]);
        if (text === undefined) return undefined;
      }
      return text + (length > 0 ? "]" : "[]");
    },
  };
}

function leadOf(bare: string): Lead {
  // `join` gives one flat string, where `+` would leave two pieces in every result.
  const plus = (more: string): string => [bare, more].join("");
  return { bare, quoted: plus('"'), withTrue: plus("true"), withFalse: plus("false") };
}

function writePart(before: string, lead: Lead, part: Part, value: unknown): string | undefined {
  if (typeof part !== "function") return part.write(before + lead.bare, value);
  const copy = typeof value === "object" ? shallowCopy(value) : value;
  if (!part(copy, COPYING)) return undefined;
  if (typeof copy === "string" && needsOnlyQuotes(copy)) return `${before + lead.quoted + copy}"`;
  if (typeof copy === "number") return before + lead.bare + copy;
  if (typeof copy === "boolean") return before + (copy ? lead.withTrue : lead.withFalse);
  return before + lead.bare + JSON.stringify(datesAsText(copy));
}

/** In a copy that has passed its check, every Date stands where the schema wants one. */
function datesAsText(copy: unknown): unknown {
  if (typeof copy !== "object" || copy === null) return copy;
  if (isDate(copy)) return dateToText(copy);
  for (const [name, member] of Object.entries(copy)) {
    // Plain assignment is safe even for `__proto__`, since that is an own member already.
    if (typeof member === "object") (copy as Members)[name] = datesAsText(member);
  }
  return copy;
}
