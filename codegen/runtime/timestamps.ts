// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

const TIMESTAMP =
  /^(\d{4}-\d\d-\d\d)[T\s](\d\d:\d\d):(\d\d)(?:\.(\d+))?(?:Z|([+-]\d\d):?(\d\d)?)$/i;

/** RFC 3339 text for a date, or `undefined` for an invalid one. */
export function formatTimestamp(date: Date): string | undefined {
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}

/** The date that RFC 3339 text names, to the millisecond, or `undefined` for other text. */
export function parseTimestamp(text: string): Date | undefined {
  const match = TIMESTAMP.exec(text);
  if (match === null) return undefined;

  // Date.parse is only specified for one spelling, and that one has no leap second.
  const [, day, minute, second, fraction = "", offsetHours = "+00", offsetMinutes = "00"] = match;
  const start = Date.parse(`${day}T${minute}:00${offsetHours}:${offsetMinutes}`);
  const time = start + Number(second) * 1000 + Number(fraction.padEnd(3, "0").slice(0, 3));
  return Number.isNaN(time) ? undefined : new Date(time);
}
