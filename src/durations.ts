// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** Node turns a longer delay into one millisecond. */
const MAX_TIMER_MS = 2 ** 31 - 1;

export function checkDuration(name: string, milliseconds: number): number {
  if (Number.isInteger(milliseconds) && milliseconds > 0 && milliseconds <= MAX_TIMER_MS)
    return milliseconds;
  throw new TypeError(`${name} must be a whole number of milliseconds, from 1 to ${MAX_TIMER_MS}`);
}
