// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

// The numbers come first, where a bundler can write them into their uses.
const DAY_MS = 86_400_000;
const END_OF_YEAR_9999 = 253_402_300_800_000;
const QUARTERS_BEFORE_1970 = 2_877_875;
const QUARTERS_A_CENTURY = 146_097;
const QUARTERS_A_YEAR = 1461;
const NEXT_JANUARY = 12 * 153;
const ZERO = 48;
const DASH = 45;
const COLON = 58;
const DOT = 46;
const LETTER_T = 84;
const LETTER_Z = 90;

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** What `toISOString` writes for the years 1000 to 9999. Only the day can still be out of range. */
const CANONICAL =
  /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}Z$/;
const TIMESTAMP =
  /^(\d{4}-\d\d-\d\d)[T\s](\d\d:\d\d):(\d\d)(?:\.(\d+))?(?:Z|([+-]\d\d):?(\d\d)?)$/i;

/** Whether `value` is a Date between 1970 and 9999, and so surely has RFC 3339 text. */
export function isWritableDate(value: unknown): boolean {
  const time = value instanceof Date ? value.getTime() : Number.NaN;
  return time >= 0 && time < END_OF_YEAR_9999;
}

/** RFC 3339 text for a date, or `undefined` for an invalid one. */
export function formatTimestamp(date: Date): string | undefined {
  const time = date.getTime();
  // Whatever its type says, `toJSON` gives null for an invalid date.
  if (!(time >= 0 && time < END_OF_YEAR_9999)) return date.toJSON() ?? undefined;

  // The text of toISOString, which takes longer than redacting the rest of a record. Each getUTC
  // method is a call into the engine, so the date is worked out as Neri and Schneider do: in quarter
  // days, and in years that start in March.
  const days = (time / DAY_MS) | 0;
  // `%` is slow on a number as large as a time.
  const ms = (time - days * DAY_MS) | 0;
  const quarters = 4 * days + QUARTERS_BEFORE_1970;
  const inCentury = (quarters % QUARTERS_A_CENTURY) | 3;
  // In fifths of a day, of which an average month has 153. They count from the January before.
  const inYear = ((inCentury % QUARTERS_A_YEAR) >> 2) * 5 + 308;
  const year =
    100 * ((quarters / QUARTERS_A_CENTURY) | 0) +
    ((inCentury / QUARTERS_A_YEAR) | 0) +
    ((inYear / NEXT_JANUARY) | 0);
  const month = (((inYear / 153) | 0) % 12) + 1;
  const day = (inYear % 153) / 5 + 1;
  // Character codes give one flat string, where joining pieces would leave a tree for the collector.
  // biome-ignore format: one field a line
  return String.fromCharCode(
    digitOf(year, 1000), digitOf(year, 100), digitOf(year, 10), digitOf(year, 1), DASH,
    digitOf(month, 10), digitOf(month, 1), DASH,
    digitOf(day, 10), digitOf(day, 1), LETTER_T,
    digitOf(ms, 36_000_000), digitOf(ms, 3_600_000), COLON,
    digitOf(ms % 3_600_000, 600_000), digitOf(ms, 60_000), COLON,
    digitOf(ms % 60_000, 10_000), digitOf(ms, 1000), DOT,
    digitOf(ms, 100), digitOf(ms, 10), digitOf(ms, 1), LETTER_Z,
  );
}

function digitOf(number: number, place: number): number {
  return ZERO + (((number / place) | 0) % 10);
}

/** The date that RFC 3339 text names, to the millisecond, or `undefined` for other text. */
export function parseTimestamp(text: string): Date | undefined {
  if (isCanonicalTimestamp(text)) {
    const year = pairAt(text, 0) * 100 + pairAt(text, 2);
    const day = Date.UTC(year, pairAt(text, 5) - 1, pairAt(text, 8));
    const seconds = (pairAt(text, 11) * 60 + pairAt(text, 14)) * 60 + pairAt(text, 17);
    return new Date(day + seconds * 1000 + pairAt(text, 20) * 10 + text.charCodeAt(22) - ZERO);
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
  return CANONICAL.test(text) && pairAt(text, 8) <= (DAYS_IN_MONTH[pairAt(text, 5) - 1] ?? 0);
}

/** The number that the two digits at `start` spell. */
function pairAt(text: string, start: number): number {
  return (text.charCodeAt(start) - ZERO) * 10 + text.charCodeAt(start + 1) - ZERO;
}
