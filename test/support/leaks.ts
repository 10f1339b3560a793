// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { inspect } from "node:util";
import { expect } from "vitest";

/** Every made-up secret in the tests holds the word LEAK. A failure does not repeat the text. */
export function expectNoLeak(thing) {
  const options = { depth: null, showHidden: true, maxStringLength: null, maxArrayLength: null };
  expect(inspect(thing, options).includes("LEAK"), "a secret is shown").toBe(false);
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown");
}

export function rejectionOf(promise) {
  return promise.then(
    () => Promise.reject(new Error("The promise was not rejected")),
    (error) => error,
  );
}

function objectsIn(value, found = new Set()) {
  if (typeof value !== "object" || value === null) return found;
  for (const member of Object.values(value)) objectsIn(member, found);
  return found.add(value);
}

export function expectDisjoint(a, b) {
  const inA = objectsIn(a);
  expect([...objectsIn(b)].filter((object) => inA.has(object)).length, "shared objects").toBe(0);
}
