// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Schema } from "../../schema/schema.js";
import { toWords } from "../../support/identifiers.js";
import type { Definition } from "./definition.js";
import { OWN_FORMATS, patternFormats } from "./formats.js";

/** The keywords of a schema that have no subschemas. */
export function assertionsOf(schema: Schema, uncheckedFormats: readonly string[]): Definition {
  const { type, format: written, ...json } = schema.assertions;
  if (schema.isNever || (Array.isArray(json.enum) && json.enum.length === 0))
    return { never: true };
  if (type !== undefined) json.kinds = [...new Set([type].flat())];

  // Text that is to become a Date must name one moment, whatever else goes unchecked.
  const format = schema.isDate
    ? "date-time"
    : uncheckedFormats.includes(String(written))
      ? ""
      : String(written);
  if (OWN_FORMATS.has(format)) json.ownFormat = format;
  else if (Object.hasOwn(patternFormats(), format)) json.format = format;
  if (schema.isDate) json.date = true;

  // With it, ajv finds duplicates by looking them up.
  const itemType = schema.items?.isDate ? undefined : schema.items?.assertions.type;
  if (json.uniqueItems && itemType !== undefined && schema.prefixItems.length === 0)
    json.itemType = itemType;
  return json;
}

/** A name for a check that has only assertions, such as `UuidStringOrNull`. */
export function nameOfAssertions({
  kinds,
  format,
  ownFormat,
  date,
  never,
  ...others
}: Definition): string {
  if (never) return "Nothing";
  if (date) return "Date";
  const types = (kinds as string[] | undefined)?.join(" or ") ?? "value";
  const traits = [
    "enum" in others || "const" in others ? "listed" : "",
    "pattern" in others ? "matching" : "",
    Object.keys(others).some((keyword) => /^(?:exclusive)?m(?:in|ax)/i.test(keyword))
      ? "bounded"
      : "",
  ];
  return toWords([...traits, format ?? ownFormat ?? "", types].join(" "));
}
