// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import fc from "fast-check";
import { expect, it } from "vitest";
import { Document } from "../../../codegen/read/document.js";
import { parseJson } from "../../../codegen/read/json.js";
import { readPlainJson } from "../../../codegen/read/plain-json.js";
import { objectsIn } from "../../../codegen/schema/site.js";
import { Diagnostics } from "../../../codegen/support/diagnostics.js";

const read = (text) => readPlainJson("a.json", text, new Diagnostics(false));
const positions = (document) =>
  [...objectsIn(document.value)].map((owner) => [
    document.pathTo(owner),
    Object.keys(owner).map((name) => document.offsetOf(owner, name)),
  ]);

it("gives the values and positions that the careful parser gives", () => {
  const property = fc.property(fc.jsonValue(), fc.constantFrom("", " ", "\t"), (value, indent) => {
    const text = ` ${JSON.stringify({ 'a\\":,{': value, 2: [value, "]"], 1: {} }, null, indent)}`;
    const careful = new Document("a.json", text, new Diagnostics(false));
    parseJson(careful);
    expect(read(text).value).toEqual(careful.value);
    expect(positions(read(text))).toEqual(positions(careful));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it.each([
  '{ "a": { "b": 1, "\\u0062": 2 } }',
  '{ "a": 1e999 }',
  '{ "a": 1 } // a comment',
  "[".repeat(201) + "]".repeat(201),
])("leaves the faulty text %# to that parser", (text) => {
  expect(read(text)).toBeUndefined();
});
