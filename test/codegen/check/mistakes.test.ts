// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, it, onTestFinished } from "vitest";
import { expectNoLeak } from "../../support/leaks.js";
import { Project } from "../../support/project.js";
import {
  closed,
  DRAFT_07,
  date,
  listOf,
  number,
  numbered,
  open,
  ref,
  secret,
  text,
} from "../../support/schemas.js";

const projectWith = (schema) => new Project({ "schema.json": schema });
const stored = (key, more = {}) =>
  closed({ id: key }, { required: ["id"], "x-store": { name: "Store", key: "id" }, ...more });

describe("a mistake in a schema is an error", () => {
  it.each(
    [
      ...["x-secrets", "x_secret", "x-secert", "X-Secret", "xsecret", "x-secrt", "writeonly"].map(
        (keyword) => [
          open({ a: { [keyword]: true } }),
          `:5:7 "${keyword}" has no effect, and looks like a misspelling`,
        ],
      ),
      [{ $defs: { unused: { "x-secrets": true } } }, "looks like a misspelling"],
      [{ format: "Password" }, 'the format "Password" has no effect'],
      [{ "x-stor": { key: "id" } }, 'misspelling of "x-store"'],
      [open({ "x-secret": true }, { writeOnly: true }), "declares a property and marks nothing"],
      [stored(secret), 'key "id" is or holds a secret'],
      [stored(closed({ inner: listOf(secret) })), 'key "id" is or holds a secret'],
      [stored(text, { required: [] }), 'key "id" is optional'],
      [stored({}), "may be null or an array"],
      [
        stored(text, { "x-store": { name: "Store", key: "other" } }),
        "is not a property of the record",
      ],
      [stored(text, { "x-store": { name: "a b", key: "id" } }), 'needs a "name"'],
      [stored(text, { "x-store": { name: "Promise", key: "id" } }), "not a built-in type's"],
      [stored(text, { title: "Store" }), "is already the name of a type"],
      [open({ a: stored(text) }), "only works at the top of a file"],
      [open({ a: { type: "strnig" } }), ':5:7 "type" must be one of: array, boolean'],
      [{ items: [text] }, 'Write a tuple with "prefixItems"'],
      [
        { $schema: DRAFT_07, ...ref("a"), $defs: { a: { required: true } } },
        'List the name in the "required" array',
      ],
      [{ pattern: "(" }, ':2:3 "(" is not a regular expression'],
      [
        { patternProperties: { "[": text }, properties: { a: text } },
        '"[" is not a regular expression',
      ],
      [{ $schema: "http://json-schema.org/draft-03/schema#" }, "names no supported draft"],
      [ref("missing"), ':2:3 cannot resolve "#/$defs/missing"'],
      [{ $ref: "other.json" }, "there is no file"],
      [{ anyOf: [text, { $ref: "#" }] }, "refers back to itself"],
      [
        { ...ref("d0"), $defs: { ...numbered(300, "d", (n) => ref(`d${n + 1}`)), d300: text } },
        "limit of 200 levels",
      ],
    ].map(([schema, expected]) => ({ schema, expected })),
  )("$expected", async ({ schema, expected }) => {
    const project = projectWith(schema);
    expect(await project.problems()).toEqual([expect.stringContaining(expected)]);
    expect(project.snapshot()).toEqual({});
  });

  it("refuses a network reference without asking the network", async () => {
    let connections = 0;
    const server = createServer((_, response) => response.end("{}")).on(
      "connection",
      () => connections++,
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => server.close());
    const problems = await projectWith({
      $ref: `http://me:LEAK@127.0.0.1:${server.address().port}/a.json`,
    }).problems();
    expectNoLeak(problems);
    expect([problems, connections]).toEqual([[expect.stringContaining("never fetches")], 0]);
  });

  it("reports the errors of all files and stages together", async () => {
    const project = new Project({
      "a.json": "{",
      "b.json": open({ a: { type: 1 }, b: ref("missing"), c: { x_secret: true }, password: text }),
    });
    const problems = await project.problems({ schemas: ["[ab].json"], strict: true });
    expect(problems.map((problem) => problem.split(" ")[0])).toEqual([
      "a.json:1:2",
      "b.json:5:7",
      "b.json:8:7",
      "b.json:11:7",
      "b.json:13:5",
    ]);
  });
});

it.each([
  [{ propertes: { pin: secret } }, '"propertes" is no JSON Schema keyword'],
  [
    { asyncapi: "3.0.0", components: { schemas: { A: open({ pin: secret }) } } },
    "pass it as file#/pointer",
  ],
  [{ ...text, items: secret }, "never an array"],
  [{ ...text, tsType: "Date" }, 'has no effect without "format"'],
  [{ ...date, pattern: ":\\d\\dZ$" }, "which this schema refuses"],
])("warns of an annotation that cannot work (%#)", async (schema, expected) => {
  expect(await projectWith(schema).problems({ strict: true })).toEqual([
    expect.stringContaining(expected),
  ]);
});

it("takes a schema from inside another document through a reference", async () => {
  const project = new Project({
    "api.json": { components: { schemas: { A: open({ pin: secret }), B: secret } } },
    "schema.json": { $ref: "api.json#/components/schemas/A" },
  });
  expect((await project.generate({ strict: true })).types[0].secrets).toEqual(["pin"]);
});

describe("a name like a secret's", () => {
  const warnedNames = async (schema, options) => {
    const { warnings } = await projectWith(schema).generate(options);
    return warnings.map(({ message }) => message.split('"')[1]);
  };

  it("gets a warning, and an error when strict", async () => {
    const names = [
      "password",
      "dbPassword",
      "client_secret",
      "refresh-token",
      "APIKey",
      "api_key",
      "privateKey",
      "tokens",
      "db_pass",
      "password2",
      "privateKeyPem",
    ];
    const schema = open(Object.fromEntries(names.map((name) => [name, text])));
    expect(await warnedNames(schema)).toEqual(names);
    expect(await projectWith(schema).problems({ strict: true })).toHaveLength(names.length);
  });

  it("gets one if its owner gives it away", async () => {
    const schema = open(
      {
        jwk: open({ kty: text, n: text, d: text, qi: text }),
        point: open({ d: text, k: text }),
        a: ref("ApiKey"),
        b: open({ key: text, value: text }, { title: "Secret response" }),
        c: open({ key: text, value: secret }, { title: "Secret" }),
        e: open({ key: text }, { title: "SecretKeySelector" }),
      },
      { $defs: { ApiKey: open({ id: text, key: text }) } },
    );
    expect(await warnedNames(schema)).toEqual(["d", "qi", "value", "key"]);
  });

  it("gets one if it is text that mostly holds a secret", async () => {
    const names = ["auth", "kubeconfig", "service_account_json", "tlsKey", "SLACK_WEBHOOK_URL"];
    const schema = open({
      ...Object.fromEntries(names.map((name) => [name, text])),
      webhook_url: text,
      proxy: open({ auth: open({ user: text }) }),
    });
    expect(await warnedNames(schema)).toEqual(names);
  });

  it.each([
    [{ isSecret: { type: "boolean" } }, ["value"]],
    [{ secured: { type: ["boolean", "null"] } }, ["value"]],
    [{ type: { enum: ["String", "SecureString"] } }, ["value"]],
    [{ type: { enum: ["text", "number"] }, isDefault: { type: "boolean" } }, []],
  ])("as a value beside %j, gets warnings for %j", async (others, names) => {
    expect(await warnedNames(open({ name: text, ...others, value: text }))).toEqual(names);
  });

  it("gets none if the schema lists its values", async () => {
    const schema = open(
      {
        secrets: { enum: ["read", "write"] },
        tokens: listOf(ref("level")),
        auth: { anyOf: [ref("level"), { type: "null" }] },
        password: { anyOf: [{ const: "none" }, text] },
      },
      { $defs: { level: { ...text, enum: ["none", "all"] } } },
    );
    expect(await warnedNames(schema)).toEqual(["password"]);
  });

  it("gets none if it is marked, reviewed, hidden anyway or plainly no secret", async () => {
    const schema = open(
      {
        tokenEndpoint: text,
        secretName: text,
        key: text,
        bypass: text,
        usePassword: { type: "boolean" },
        maxTokens: number,
        password: ref("secret"),
        pageToken: { ...text, "x-secret": false },
        vault: open({ token: text }, { writeOnly: true }),
        secrets: listOf(open({ value: secret })),
      },
      { $defs: { secret }, "x-score": 1, "x-select": true },
    );
    expect(await warnedNames(schema)).toEqual([]);
  });

  it("is settled by another tool's keyword once that is adopted", async () => {
    const schema = open({ token: { ...text, acme_secret: true } });
    expect(await warnedNames(schema)).toEqual(["token", "acme_secret"]);
    const result = await projectWith(schema).generate({
      secretKeywords: ["acme_secret"],
      strict: true,
    });
    expect(result.types[0].secrets).toEqual(["token"]);
  });
});
