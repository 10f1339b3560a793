// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import { expectDisjoint } from "../../support/leaks.js";
import { buildCases } from "../../support/project.js";
import { shapes } from "../../support/random-schemas.js";
import { closed, listOf, mapOf, secret, text, uri } from "../../support/schemas.js";
import { MASK, SEALED, sealer, viaJson } from "./support.js";

const seed = Number(process.env.SEED ?? 7591);

// Here every secret is a word of its own, so that it can be looked for.
let serial = 0;
const word = fc.constant(null).map(() => `word${serial++}x`);
const TEXTS = [
  ...["#", "a #", "https://h/#?page=2", "https://u:#@h/", "https://#0123456789abcdef@h/"],
  ...["/v1?api_key=#&a=b", "Server=db;Password=#", "run --token # -v", "next=a%3Ftoken%3D#"],
  ...["v1.sealed.#", "password:#", "Cookie: #", '{"token":"#"}', "token\\u003d#", "?a=1&amp;sig=#"],
];
const texts = fc
  .tuple(fc.constantFrom(...TEXTS), word)
  .map(([template, each]) => template.replace("#", each));
const names = fc.oneof(
  fc.constantFrom(
    "accept",
    "Authorization",
    "db_pass",
    "--token",
    "x-api-key",
    "PHRASE",
    "maxTokens",
  ),
  texts,
);
const some = (item) => fc.array(item, { maxLength: 4 });
const entries = (values) => some(fc.tuple(names, values)).map(Object.fromEntries);
const reviewed = { ...text, "x-secret": false };

/** The places where only a name, or the text itself, gives a secret away. */
const guesses = {
  schema: closed(
    {
      phrase: secret,
      text,
      uri,
      map: mapOf(text),
      reviewedMap: mapOf(reviewed),
      mapOfLists: mapOf(listOf(text)),
      pairs: listOf(closed({ name: text, value: text })),
      list: listOf(text),
      reviewedList: listOf(reviewed),
      listOfLists: listOf(listOf(text)),
    },
    { additionalProperties: text },
  ),
  values: () =>
    fc.record(
      {
        phrase: word,
        Phrase: word,
        text: texts,
        uri: word.map((each) => `https://u:${each}@h/?page=2`),
        map: entries(texts),
        reviewedMap: entries(texts),
        mapOfLists: entries(some(word)),
        pairs: some(fc.record({ name: names, value: texts }, { noNullPrototype: true })),
        list: some(names),
        reviewedList: some(names),
        listOfLists: some(fc.tuple(names, texts)),
      },
      { noNullPrototype: true },
    ),
};

const samples = [guesses, ...fc.sample(shapes, { seed, numRuns: 30 })];
let modules: never[];
beforeAll(async () => {
  modules = Object.values(await buildCases({ ...samples }));
});

function forEachRecord(check) {
  const tested = samples.filter((shape, index) => {
    if (modules[index].sealRoot === undefined) return false;
    fc.assert(
      fc.property(shape.values(false), (value) => void check(modules[index], value, shape)),
      { seed, numRuns: shape === guesses ? 300 : 30 },
    );
    return true;
  });
  expect(tested.length).toBeGreaterThan(10);
}

/** Every name, text and number in a value. */
function leavesOf(value) {
  if (typeof value !== "object" || value === null) return [String(value)];
  const names = Array.isArray(value) ? [] : Object.keys(value);
  return [...names, ...Object.values(value).flatMap(leavesOf)];
}

it("compiles", () => {
  expect(modules.flatMap(({ errors }) => errors)).toEqual([]);
});

it("leaves nothing in a sealed or a public copy that secretsOfT finds in its place", () => {
  forEachRecord(({ sealRoot, toPublicRoot, secretsOfRoot }, value) => {
    const sealed = secretsOfRoot(sealRoot(value, sealer));
    expect(sealed.filter((found) => !SEALED.test(found))).toEqual([]);
    expect(secretsOfRoot(toPublicRoot(value)).filter((found) => !found.includes(MASK))).toEqual([]);
  });
});

it("seals and masks just the words that secretsOfT finds", () => {
  const { sealRoot, toPublicRoot, secretsOfRoot } = modules[0];
  const wordsIn = (texts) => new Set(texts.join(" ").match(/word\d+x/g));
  const property = fc.property(guesses.values(), (value) => {
    const secrets = wordsIn(secretsOfRoot(value));
    const plain = [...wordsIn(leavesOf(value))].filter((each) => !secrets.has(each));
    const shown = wordsIn(leavesOf(toPublicRoot(value)));
    const row = wordsIn(leavesOf(sealRoot(value, sealer)));
    expect([...secrets].filter((each) => shown.has(each) || row.has(each))).toEqual([]);
    const isLookAlike = (each) => JSON.stringify(value).includes(`sealed.${each}`);
    expect(plain.filter((each) => !row.has(each) && !isLookAlike(each))).toEqual([]);
  });
  fc.assert(property, { seed, numRuns: 300 });
});

it("undoes sealT with openT", () => {
  forEachRecord(({ sealRoot, openRoot }, value) => {
    const row = sealRoot(value, sealer);
    expectDisjoint(row, value);
    expect(isDeepStrictEqual(openRoot(row, sealer), value)).toBe(true);
    expect(isDeepStrictEqual(openRoot(viaJson(row), sealer), value)).toBe(true);
  });
});

it("undoes toPublicT with mergeT", () => {
  forEachRecord(({ toPublicRoot, mergeRoot }, value) => {
    expect(isDeepStrictEqual(mergeRoot(value, viaJson(toPublicRoot(value))), value)).toBe(true);
  });
});
