// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { expect } from "vitest";
import {
  closed,
  component,
  description,
  listOf,
  number,
  open,
  password,
  ref,
  text,
} from "../../../support/schemas.js";
import { describeCases } from "../../../support/verdicts.js";

const api = (schemas) => ({
  files: { "api.json": description(schemas) },
  inputs: ["api.json"],
  type: "Pet",
});
const pet = (discriminator, more) =>
  open({ kind: text, chip: text }, { required: ["kind"], discriminator, ...more });
const heir = (parent, properties, more) => ({
  allOf: [component(parent), open(properties)],
  ...more,
});
const byKind = (mapping) => ({ propertyName: "kind", mapping });
const heirs = {
  Cat: heir("Pet", { toy: text }),
  Dog: heir("Pet", { age: number }),
  Puppy: heir("Dog", { chip: password, vet: text }),
};
const narrows = (tag) =>
  `export const toy = (pet: gen.Pet): string | undefined => (pet.kind === "${tag}" ? pet.toy : undefined);`;
const byName = {
  valid: [
    { kind: "Cat", toy: "KEEP" },
    { kind: "Puppy", chip: "LEAK", vet: "KEEP" },
    { kind: "Dog", toy: 1 },
  ],
  invalid: [{ kind: "Cat", toy: 1 }, { kind: "Puppy", age: "" }, { kind: "Fish" }, {}],
  usage: narrows("Cat"),
};

describeCases({
  "subtypes at any depth, without a mapping": {
    ...api({
      Pet: pet(byKind()),
      ...heirs,
      Home: open({ dogs: listOf({ nullable: true, allOf: [component("Dog")] }) }),
    }),
    ...byName,
    check(gen) {
      expect(gen.isPet({ kind: "Pet" })).toBe(true);
      expect(gen.redactHome({ dogs: [{ kind: "Puppy", chip: "LEAK" }, null] })).toEqual({
        dogs: [{ kind: "Puppy", chip: "[REDACTED]" }, null],
      });
      expect(gen.redactCat({ chip: "a" })).toEqual({ chip: "a" });
    },
  },
  "Swagger's plain text, through a pointer": {
    ...api({ Pet: pet("kind"), ...heirs }),
    ...byName,
    inputs: ["api.json#/components/schemas/Pet"],
  },
  "a discriminator in a part of allOf": {
    ...api({ Pet: { allOf: [pet(byKind())] }, ...heirs }),
    ...byName,
  },
  "a parent that lists its subtypes": {
    ...api({ Pet: pet(byKind(), { oneOf: [component("Cat"), component("Dog")] }), ...heirs }),
    ...byName,
    invalid: [...byName.invalid, { kind: "Pet" }],
  },
  "a mapping by name and by reference, with one subtype left out": {
    ...api({
      Pet: pet(byKind({ cat: "Cat", kitten: component("Cat").$ref, dog: "Dog", gone: "Fish" })),
      ...heirs,
    }),
    valid: [{ kind: "cat" }, { kind: "kitten", toy: "KEEP" }, { kind: "Puppy", chip: "LEAK" }],
    invalid: [{ kind: "Cat" }, { kind: "dog", age: "" }],
    usage: narrows("cat"),
    warnings: [/this mapping names no schema/],
  },
  "tags from an extension, and from the parent's enum": {
    ...api({
      Pet: open({ kind: { enum: ["cat", "hound", "fish"] } }, { discriminator: "kind" }),
      Cat: heirs.Cat,
      Dog: { ...heirs.Dog, "x-ms-discriminator-value": "hound" },
    }),
    valid: [{ kind: "cat", age: "" }, { kind: "hound", toy: 1 }, { kind: "fish" }],
    invalid: [
      { kind: "cat", toy: 1 },
      { kind: "hound", age: "" },
    ],
    usage: narrows("cat"),
  },
  "a union of strangers that overlap, with tags of their own and a nested union": {
    ...api({
      Pet: {
        nullable: true,
        oneOf: [component("A"), component("B"), component("Wild")],
        discriminator: byKind(),
      },
      A: open({ kind: { enum: ["cat"] }, toy: text }),
      B: open({ kind: text, chip: password }),
      Wild: { oneOf: [component("Fox")], discriminator: byKind() },
      Fox: open({ kind: text, den: text }),
      Sold: heir("Pet", { price: number }),
    }),
    valid: [
      null,
      { kind: "cat", toy: "KEEP" },
      { kind: "B", chip: "LEAK" },
      { kind: "Fox", den: "KEEP" },
    ],
    invalid: [{ kind: "A" }, { kind: "Sold" }, { toy: "a" }],
    usage: narrows("cat").replace("pet.kind", "pet?.kind"),
    check: (gen) =>
      expect([gen.isSold({ kind: "B" }), gen.isSold({ kind: "Sold" })]).toEqual([true, false]),
  },
  "numbers as tags, and a default": {
    ...api({
      Pet: {
        oneOf: [component("A")],
        discriminator: { ...byKind({ 1: "A" }), defaultMapping: "Other" },
      },
      A: open({ kind: number, toy: text }),
      Other: open({ chip: password }),
    }),
    valid: [{ kind: 1, toy: "KEEP" }, { kind: 2, toy: 1, chip: "LEAK" }, {}],
    invalid: [{ kind: 1, toy: 1 }],
  },
  "subtypes in files of their own": {
    files: {
      "api.json": description({ Pet: { $ref: "pet.json" }, Puppy: { $ref: "young.json" } }),
      "pet.json": pet(byKind({ cat: "./cat.json" })),
      "cat.json": { allOf: [{ $ref: "pet.json" }, open({ toy: text })] },
      "young.json": {
        allOf: [{ $ref: "api.json#/components/schemas/Pet" }, open({ chip: password })],
      },
    },
    inputs: ["api.json"],
    type: "Pet",
    valid: [
      { kind: "cat", toy: "KEEP" },
      { kind: "Puppy", chip: "LEAK" },
    ],
    invalid: [{ kind: "young" }],
    usage: narrows("cat"),
  },
  "classes that are each closed, and extend each other": {
    ...api({
      Pet: pet(byKind(), { additionalProperties: false }),
      Cat: closed({ toy: text }, { allOf: [component("Pet")] }),
      Dog: { allOf: [component("Pet"), closed({ age: number })] },
      Puppy: closed({ chip: password, vet: text }, { allOf: [component("Dog")] }),
      Tagged: open({ id: text }, { additionalProperties: { type: "object" } }),
      Group: heir("Tagged", { name: text }),
      Vault: open({}, { additionalProperties: password }),
      Safe: heir("Vault", { name: text }),
      Address: closed({ city: text }),
      Home: closed({ floor: number }, { allOf: [component("Address")] }),
    }),
    valid: [
      { kind: "Cat", chip: "LEAK", toy: "KEEP" },
      { kind: "Puppy", age: 1, vet: "KEEP" },
    ],
    invalid: [
      { kind: "Cat", age: 1 },
      { kind: "Dog", vet: "a" },
    ],
    usage: `${narrows("Cat")}\nexport const home: gen.Home = { city: "a", floor: 1 };`,
    check(gen) {
      expect([{ name: "a", more: {} }, { more: "a" }].map(gen.isGroup)).toEqual([true, false]);
      expect([gen.redactGroup, gen.redactSafe].map((redact) => redact({ name: "a" }).name)).toEqual(
        ["a", "[REDACTED]"],
      );
      const home = { city: "a", floor: 1 };
      expect([
        gen.isHome(home),
        gen.isAddress(home),
        gen.cloneHome(home),
        gen.redactHome(home),
      ]).toEqual([true, false, home, home]);
    },
  },
  "subtypes that are listed away from their parent": {
    ...api({
      Pet: pet(byKind({ cat: "Cat", dog: "Dog", puppy: "Puppy", fish: "Fish" })),
      ...heirs,
      Fish: heir("Pet", {}),
      Home: open({
        one: { oneOf: [component("Cat"), { allOf: [component("Fish")] }, text] },
        deep: { oneOf: [component("Cat"), component("Dog"), component("Puppy")] },
        any: { anyOf: [component("Cat"), component("Fish")] },
        lone: { oneOf: [component("Cat"), text] },
      }),
    }),
    type: "Home",
    valid: [
      { one: { kind: "cat", toy: "KEEP" }, deep: { kind: "puppy", chip: "LEAK" } },
      { one: "KEEP", deep: { kind: "dog" }, any: { kind: "fish", toy: 1 }, lone: { kind: "x" } },
    ],
    invalid: [
      { one: { kind: "dog" } },
      { deep: { kind: "fish" } },
      { any: { kind: "cat", toy: 1 } },
    ],
    usage: `export const toys = ({ deep, any }: gen.Home): (string | undefined)[] => [
      deep?.kind === "cat" ? deep.toy : deep?.kind === "puppy" ? deep.vet : undefined,
      any?.kind === "cat" ? any.toy : undefined,
    ];`,
  },
  "plain JSON Schema, where only the marks count": {
    schema: {
      ...ref("Pet"),
      $defs: {
        Pet: pet(byKind()),
        Puppy: { allOf: [ref("Pet"), open({ chip: password, vet: text })] },
      },
    },
    valid: [
      { kind: "Puppy", chip: "LEAK", vet: "KEEP" },
      { kind: "any", vet: 1 },
    ],
    invalid: [{}],
  },
});
