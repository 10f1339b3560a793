// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { beforeAll, describe, expect, it } from "vitest";
import { expectNoLeak } from "./leaks.js";
import { buildCases } from "./project.js";

/**
 * Builds the cases in one run of tsc, and tests each: its `valid` values pass `is<type>` and its
 * `invalid` ones fail, a log has no LEAK of either or of `logs` and every KEEP of a valid one, it
 * warns just as `warnings` says, and its own `check` holds.
 */
export function describeCases(cases) {
  let built: Record<string, never>;
  beforeAll(async () => {
    built = await buildCases(cases);
  });

  describe.each(Object.keys(cases))("%s", (name) => {
    const {
      type = "Root",
      valid = [],
      invalid = [],
      logs = [],
      warnings = [],
      check,
    } = cases[name];
    it("compiles and behaves", () => {
      const gen = built[name];
      expect(gen.errors).toEqual([]);
      expect(gen.run.warnings.map(({ message, mend }) => `${message}. ${mend}`)).toEqual(
        warnings.map((pattern) => expect.stringMatching(pattern)),
      );
      for (const value of [...valid, ...invalid]) {
        expect([value, gen[`is${type}`](value)]).toEqual([value, valid.includes(value)]);
      }
      for (const value of [...valid, ...logs, ...invalid]) {
        const line = JSON.stringify(gen[`redact${type}`](value));
        expectNoLeak(line);
        const kept = invalid.includes(value) ? [] : (JSON.stringify(value).match(/KEEP\w*/g) ?? []);
        for (const word of kept) expect(line).toContain(word);
      }
      check?.(gen);
    });
  });
}

export const rootsOf = (gen) => gen.run.types.map(({ name }) => name);
