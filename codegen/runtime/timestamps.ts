// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** What `toISOString` writes for the years 1000 to 9999. Only the day can still be out of range. */
const CANONICAL =
  /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}Z$/;
const TIMESTAMP =
  /^(\d{4}-\d\d-\d\d)[T\s](\d\d:\d\d):(\d\d)(?:\.(\d+))?(?:Z|([+-]\d\d):?(\d\d)?)$/i;

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAY_MS = 86_400_000;
const END_OF_YEAR_9999 = 253_402_300_800_000;
const TWO_DIGITS = Array.from({ length: 100 }, (_, number) => String(number).padStart(2, "0"));

/** RFC 3339 text for a date, or `undefined` for an invalid one. */
export function formatTimestamp(date: Date): string | undefined {
  const time = date.getTime();
  if (!(time >= 0 && time < END_OF_YEAR_9999)) {
    return Number.isNaN(time) ? undefined : date.toISOString();
  }

  // The same text as toISOString gives, which takes longer than redacting the rest of a record.
  const milliseconds = time % DAY_MS;
  const seconds = Math.floor(milliseconds / 1000);
  const month = TWO_DIGITS[date.getUTCMonth() + 1];
  const day = `${date.getUTCFullYear()}-${month}-${TWO_DIGITS[date.getUTCDate()]}`;
  const hour = TWO_DIGITS[Math.floor(seconds / 3600)];
  const minute = TWO_DIGITS[Math.floor(seconds / 60) % 60];
  const fraction = `${TWO_DIGITS[Math.floor((milliseconds % 1000) / 10)]}${milliseconds % 10}`;
  return `${day}T${hour}:${minute}:${TWO_DIGITS[seconds % 60]}.${fraction}Z`;
}

/** The date that RFC 3339 text names, to the millisecond, or `undefined` for other text. */
export function parseTimestamp(text: string): Date | undefined {
  if (isCanonicalTimestamp(text)) {
    const day = Date.UTC(digits(text, 0, 4), digits(text, 5, 7) - 1, digits(text, 8, 10));
    const minutes = digits(text, 11, 13) * 60 + digits(text, 14, 16);
    return new Date(day + (minutes * 60 + digits(text, 17, 19)) * 1000 + digits(text, 20, 23));
  }

  const match = TIMESTAMP.exec(text);
  if (match === null) return undefined;

  // Date.parse is only specified for one spelling, and that one has no leap second.
  const [, day, minute, second, fraction = "", offsetHours = "+00", offsetMinutes = "00"] = match;
  const start = Date.parse(`${day}T${minute}:00${offsetHours}:${offsetMinutes}`);
  const time = start + Number(second) * 1000 + Number(fraction.padEnd(3, "0").slice(0, 3));
  return Number.isNaN(time) ? undefined : new Date(time);
}

/** Whether `text` is surely valid and in the codec's own spelling. A leap day takes the long way. */
export function isCanonicalTimestamp(text: string): boolean {
  return (
    CANONICAL.test(text) && digits(text, 8, 10) <= (DAYS_IN_MONTH[digits(text, 5, 7) - 1] ?? 0)
  );
}

function digits(text: string, start: number, end: number): number {
  let number = 0;
  for (let index = start; index < end; index++) number = number * 10 + text.charCodeAt(index) - 48;
  return number;
}
