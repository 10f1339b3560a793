// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Event } from "js-yaml";
import { MAX_NESTING } from "../support/limits.js";
import { loadPackage } from "../support/package-files.js";
import type { Document } from "./document.js";

/** A merge key, or a number that js-yaml would read as text because it is too large. */
const UNUSUAL_TEXT = /<< *:|[ [,][-+]?[\d.]+e\+?\d{3,} *(?:[,\]}#]|$)/im;

/**
 * Parses YAML that is only maps, lists and scalars, as nearly all large descriptions are, five times
 * as fast as yaml.ts. For any other text it returns false and leaves `document` as it was: js-yaml
 * refuses layouts that people write, such as a closing bracket below its key.
 */
export function parsePlainYaml(document: Document): boolean {
  const yaml: typeof import("js-yaml") = loadPackage("js-yaml");
  const { DOCUMENT, MAPPING, POP, SCALAR } = yaml.EVENT_ID;
  const { text } = document;
  let events: Event[];
  try {
    events = yaml.parseEvents(text, { maxDepth: MAX_NESTING - 1 });
  } catch {
    return false;
  }
  if (UNUSUAL_TEXT.test(text) || !arePlain(events, yaml)) return false;

  const open: object[] = [];
  let key: string | undefined;
  let keyOffset = 0;
  for (const event of events) {
    if (event.type === POP) open.pop();
    if (event.type === POP || event.type === DOCUMENT || !("style" in event)) continue;

    const owner = open.at(-1);
    let value: unknown = event.type === MAPPING ? {} : [];
    let offset: number;
    if (event.type === SCALAR) {
      const source = yaml.getScalarValue(text, event);
      const isBare = event.style === yaml.SCALAR_STYLE.PLAIN;
      // Quoted text starts at its quote.
      offset = event.valueStart - Number(!isBare);
      if (owner && !Array.isArray(owner) && key === undefined) {
        [key, keyOffset] = [source, offset];
        continue;
      }
      value = isBare ? yaml.CORE_SCHEMA.resolveImplicitScalarTag(source).value : source;
    } else {
      offset = event.start;
      open.push(value as object);
    }

    if (owner === undefined) document.value = value;
    else if (Array.isArray(owner)) document.add(owner, String(owner.length), value, offset);
    else document.add(owner, key ?? "", value, keyOffset);
    key = undefined;
  }
  return true;
}

/** Whether there is one document, with text for keys, and no directive, alias, tag or empty item. */
function arePlain(events: readonly Event[], { EVENT_ID }: typeof import("js-yaml")): boolean {
  // For each open collection, what its next node is.
  const next: ("key" | "value" | "item")[] = [];
  for (const [index, event] of events.entries()) {
    if (event.type === EVENT_ID.POP) {
      next.pop();
    } else if (event.type === EVENT_ID.DOCUMENT) {
      if (index > 0 || event.directives.length > 0) return false;
      next.push("item");
    } else {
      if (event.type === EVENT_ID.ALIAS || event.tagStart >= 0) return false;
      const role = next.pop();
      next.push(role === "key" ? "value" : role === "value" ? "key" : "item");
      if (event.type === EVENT_ID.SCALAR) {
        if (event.valueStart < 0 && role !== "value") return false;
      } else {
        if (role === "key") return false;
        next.push(event.type === EVENT_ID.MAPPING ? "key" : "item");
      }
    }
  }
  return events.length > 0;
}
