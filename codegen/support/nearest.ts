// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** Longer texts are compared by their start, since the cost is the product of the lengths. */
const MAX_COMPARED = 100;

/** The candidate that the fewest edits turn `text` into. Case and separators cost nothing. */
export function nearest(text: string, candidates: Iterable<string>): string | undefined {
  let best: { candidate: string; distance: number } | undefined;
  for (const candidate of candidates) {
    const distance = candidate === text ? -1 : editDistance(fold(text), fold(candidate));
    if (best === undefined || distance < best.distance) best = { candidate, distance };
  }
  return best?.candidate;
}

/** Text without its case and separators. */
export function fold(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

function editDistance(a: string, b: string): number {
  const columns = [...b.slice(0, MAX_COMPARED)];
  let above = Array.from({ length: columns.length + 1 }, (_, index) => index);
  for (const letter of a.slice(0, MAX_COMPARED)) {
    const row = [(above[0] ?? 0) + 1];
    for (const [index, other] of columns.entries()) {
      const change = (above[index] ?? 0) + Number(letter !== other);
      row.push(Math.min(change, (above[index + 1] ?? 0) + 1, (row[index] ?? 0) + 1));
    }
    above = row;
  }
  return above.at(-1) ?? 0;
}
