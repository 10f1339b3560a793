// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import { expectNoLeak } from "../../support/leaks.js";
import { Project } from "../../support/project.js";
import { closed, number, secret, text } from "../../support/schemas.js";

const schema = closed(
  { pin: secret, pin2: secret, 200: number, no: { ...text, description: "Café\nau lait" } },
  { title: "Card" },
);
const json = JSON.stringify(schema, null, 2);
const utf16 = (content) => Buffer.from(content, "utf16le");

async function outputFor(file, content) {
  const project = new Project({ [file]: content });
  await project.generate({ schemas: [file] });
  return JSON.stringify(project.snapshot()).replaceAll(file, "SOURCE");
}

describe("every spelling of a schema gives the same output", () => {
  it.each([
    [
      "comments and trailing commas",
      "a.jsonc",
      `// A card\n${json.replace(/\n}$/, ", /* end */}")}`,
    ],
    ["a byte-order mark and CRLF", "a.json", `\ufeff${json.replaceAll("\n", "\r\n")}`],
    ["UTF-16LE", "a.json", utf16(`\ufeff${json}`)],
    ["UTF-16BE", "a.json", utf16(`\ufeff${json}`).swap16()],
    ["UTF-16 without a mark", "a.json", utf16(json)],
    [
      "YAML with aliases and CRLF",
      "a.yaml",
      stringify(schema).replace('"200"', "200").replaceAll("\n", "\r\n"),
    ],
    ["a YAML merge key", "a.yml", stringify(schema).replace(/pin2: (\*\w+)/, "pin2: { <<: $1 }")],
    ["YAML under another ending", "a.schema", stringify(schema)],
  ])("%s", async (_, file, content) => {
    expect(await outputFor(file, content)).toBe(await outputFor("card.json", json));
  });
});

describe("a file that cannot be read is refused with its place and cause", () => {
  const aliasBomb = Array.from(
    { length: 30 },
    (_, n) => `a${n}: &a${n} [${n ? `*a${n - 1}, *a${n - 1}` : 1}]`,
  ).join("\n");

  it.each(
    [
      [
        "a.json",
        Buffer.from('{\n "title": "Café"}', "latin1"),
        /^a.json:2:15 this is not UTF-8 .* Save the file as UTF-8/,
      ],
      ["a.json", Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), /^a.json:1:1 the file is UTF-32/],
      ["a.json", " \n", /^a.json:1:1 the file is empty/],
      ["a.json", "[]", /^a.json:1:1 the file holds no schema/],
      ["a.json", '{\n  "a": 1\n  "b": "LEAK"}', /^a.json:3:3 invalid JSON: a comma is missing/],
      ["a.json", '{"default": LEAK}', /^a.json:1:13 invalid JSON: this is not a JSON value/],
      ["a.json", '{"maximum": 1e999}', /^a.json:1:2 this number is infinite/],
      [
        "a.json",
        '{"x-secret": true,\n "x-secret": false}',
        /^a.json:2:2 duplicate key "x-secret", first written on line 1/,
      ],
      ["a.yaml", "properties:\n  1: {}\n  '1': {}", /^a.yaml:3:3 duplicate key "1"/],
      ["a.yaml", "a: 1\n---\nb: 2", /^a.yaml:2:1 the file holds several YAML documents/],
      [
        "a.yaml",
        "openapi: 3.0.3\ncomponents:\n  schemas:\n    A: { minimum: one }",
        /^a.yaml:4:10 "minimum" must be of type number.* Correct it here, or in the code/,
      ],
      ["a.yaml", "a: !include LEAK", /^a.yaml:1:4 this YAML tag is unknown/],
      ["a.yaml", "a:\n\tb: LEAK", /^a.yaml:2:1 invalid YAML: tab as indent/],
      ["a.yaml", "title: A\ntype:\u00a0object\nb: 1", /^a.yaml:2:6 this is a non-breaking space/],
      ["a.yaml", 'a: |\n  b:\u00a0c\n"d":\u202fe', /^a.yaml:3:5 .* \(U\+202F\)/],
      ["a.yaml", "a: &a\n  b: *a", /^a.yaml:2:6 this alias stands inside its own anchor/],
      ["a.yaml", aliasBomb, /aliases expand to more than 1000000 values/],
      ["a.yaml", "[".repeat(20_000), /nesting is deeper than the limit of 200 levels/],
      [
        "a.json",
        '{"not":'.repeat(100_000),
        /^a.json:1:1401 nesting is deeper than the limit of 200 levels/,
      ],
      [
        "a.json",
        `{}${" ".repeat(20 * 2 ** 20)}`,
        /^a.json:1:1 the file is larger than the limit of 20 MB/,
      ],
    ].map(([file, content, expected]) => ({ file, content, expected })),
  )("$expected", async ({ file, content, expected }) => {
    const problems = await new Project({ [file]: content }).problems({ schemas: [file] });
    expectNoLeak(problems);
    expect(problems).toEqual([expect.stringMatching(expected)]);
  });

  it("names a missing file, a folder and an empty glob", async () => {
    expect(
      await new Project({ "b/c": "" }).problems({ schemas: ["a.json", "b", "c*.json"] }),
    ).toEqual([
      expect.stringContaining("a.json:1:1 cannot read the file: it does not exist"),
      expect.stringContaining("b:1:1 this is a folder"),
      expect.stringContaining("c*.json:1:1 no file matches this glob"),
    ]);
  });
});

describe("a non-breaking space in YAML that still parses", () => {
  const warningsOf = async (content) =>
    (await new Project({ "a.yaml": content }).generate({ schemas: ["a.yaml"] })).warnings
      .filter(({ message }) => message.includes("non-breaking"))
      .map(({ line, column }) => `${line}:${column}`);

  it.each([
    ["before a colon", "properties:\n  a:\n    type\u00a0: string", "3:9"],
    ["as an indent", "properties:\n  a: {}\n\u00a0\u00a0b: {}", "3:1"],
    ["within braces", "properties:\n  a: { x-secret:\u00a0true }", "2:17"],
  ])("is named %s", async (_, content, place) => {
    expect(await warningsOf(content)).toEqual([place]);
  });

  it("is left alone in text and comments", async () => {
    const content = "# a, b:\u00a0c\ntitle: A\u00a0B\ndescription: |\n  Note\u00a0: a\n  \u00a0b";
    expect(await warningsOf(content)).toEqual([]);
  });
});
