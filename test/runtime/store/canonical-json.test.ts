// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { expect, it } from "vitest";
import { canonicalJson } from "../../../codegen/runtime/store/canonical-json.js";

const TEXTS = [
  [{ b: 1, a: 2 }, '{"a":2,"b":1}'],
  [{ a: 2, b: 1 }, '{"a":2,"b":1}'],
  [{ b: 1, c: 3 }, '{"b":1,"c":3}'],
  [{ b: 1 }, '{"b":1}'],
  [{ b: 1, a: undefined }, '{"b":1}'],
  [{ b: { d: 4, c: 3 }, a: [{ z: 0, y: null }] }, '{"a":[{"y":null,"z":0}],"b":{"c":3,"d":4}}'],
  [{ 9: true, 10: false, 'a"\n': "" }, '{"10":false,"9":true,"a\\"\\n":""}'],
  [{}, "{}"],
];

it("gives a key one text, whichever key came before it", () => {
  for (const [before] of TEXTS)
    for (const [key, text] of TEXTS) {
      canonicalJson(before);
      expect(canonicalJson(key)).toBe(text);
    }
});
