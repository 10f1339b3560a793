// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { expect } from "vitest";
import { stringify } from "yaml";
import {
  component,
  description,
  listOf,
  number,
  open,
  password,
  posting,
  text,
} from "../../../support/schemas.js";
import { describeCases, rootsOf } from "../../../support/verdicts.js";

const api = (schemas, more) => ({
  files: { "api.json": description(schemas, more) },
  inputs: ["api.json"],
});
const account = open(
  { name: text, pin: password, owner: open({ city: text }) },
  { required: ["name"] },
);
const members = (properties, more) => ({
  ...api({ Item: open(properties), Account: account }, more),
  type: "Item",
});
const crd = (kind, spec) => ({
  apiVersion: "apiextensions.k8s.io/v1",
  kind: "CustomResourceDefinition",
  spec: {
    names: { kind },
    versions: [
      { name: "v1alpha1", storage: false, schema: { openAPIV3Schema: open({ spec: text }) } },
      { name: "v1", storage: true, schema: { openAPIV3Schema: open({ spec }) } },
    ],
  },
});
const user = open(
  { id: { allOf: [component("Id")] }, name: text, pin: { ...text, writeOnly: true } },
  { required: ["id", "name", "pin"] },
);
const users = api({
  Id: { ...number, readOnly: true },
  User: user,
  Admin: { allOf: [component("User")] },
  Named: open({ name: text }, { required: ["name"] }),
  Frozen: { allOf: [component("Named"), open({ name: { readOnly: true } })] },
});

describeCases({
  "components are closed roots under their own names": {
    ...api({
      user: text,
      User: account,
      "io.example.Team": listOf(component("User")),
      ValidationError: text,
      Error: account,
      Record: open({}),
    }),
    type: "IoExampleTeam",
    valid: [[{ name: "KEEP", pin: "LEAK", other: 1 }]],
    invalid: [[{}]],
    usage: `// @ts-expect-error\nexport const typo = (user: gen.User) => user.nmae;\nexport const free: gen.Record = { any: 1 };`,
    check: (gen) =>
      expect(rootsOf(gen)).toEqual([
        "User2",
        "User",
        "IoExampleTeam",
        "ValidationErrorRecord",
        "Error",
        "Record",
      ]),
  },
  "a description in many files, all of which a glob matches": {
    files: {
      "api/main.yaml": stringify({
        ...description({ Account: { $ref: "parts/acct.yaml" } }),
        paths: { "/cards": { $ref: "parts/cards-path.yaml" } },
      }),
      "api/parts/acct.yaml": stringify(
        open({
          home: { $ref: "common.yaml#/Address", nullable: true },
          inner: open({ pin: password }),
        }),
      ),
      "api/parts/common.yaml": stringify({
        Address: open({ floor: { ...number, minimum: 0, exclusiveMinimum: true } }),
      }),
      "api/parts/cards-path.yaml": stringify(posting(listOf({ $ref: "Card.yaml" }))["/login"]),
      "api/parts/Card.yaml": stringify(open({ pin: password })),
    },
    inputs: ["api/**/*.yaml"],
    type: "Account",
    valid: [{ home: null, inner: { pin: "LEAK" } }, { home: { floor: 1 } }],
    invalid: [{ home: { floor: 0 } }],
    check(gen) {
      expect(rootsOf(gen).sort()).toEqual(["Account", "Address", "Card"]);
      expect(gen.read("types.ts")).toContain("export interface Account {");
      expect(gen.read("types.ts")).not.toContain("@deprecated");
    },
  },
  "a table of components in a file of its own": {
    files: {
      "api.json": description({ $ref: "index.json" }),
      "index.json": { Account: { $ref: "a.json" } },
      "a.json": account,
    },
    inputs: ["api.json"],
    check: (gen) => expect(rootsOf(gen)).toEqual(["Account"]),
  },
  "two descriptions that share a component": {
    files: {
      "a.json": description({ Account: account, Id: text }),
      "b.json": description({ Account: account, Id: number }),
    },
    inputs: ["a.json", "b.json"],
    check: (gen) => expect(rootsOf(gen)).toEqual(["Account", "Id", "Id2"]),
  },
  "pointers, into a description and into any other file": {
    files: {
      "api.json": description(
        { Account: account, Broken: { $ref: "nowhere.json" } },
        { paths: posting(account) },
      ),
      "c#/spec.json": { docs: "x", connection: { title: "Source", ...account } },
    },
    inputs: [
      "api.json#/components/schemas/Account",
      "api.json#/paths/~1login/post/requestBody/content/application~1json/schema",
      "c#/spec.json#/connection",
    ],
    check: (gen) => expect(rootsOf(gen)).toEqual(["Account", "LoginPostRequestBody", "Source"]),
  },
  "a file that only refers to a component": {
    schema: { $ref: "api.json#/components/schemas/Account" },
    files: { "api.json": description({ Account: account }) },
    inputs: ["schema.json"],
    options: { name: "Account" },
    type: "Account",
    valid: [{ name: "KEEP", pin: "LEAK" }],
    usage: `export const old: gen.Account2 = { name: "a", extra: 1 };\nexport const owners: gen.AccountOwner[] = [{} as gen.Account2Owner];`,
    check: (gen) =>
      expect(gen.read("types.ts")).toMatch(
        /interface Account \{.*@deprecated Use Account\.\s+\*\/\nexport type Account2 = Account;/s,
      ),
  },
  "null beside each kind of keyword": {
    ...members({
      all: { nullable: true, allOf: [component("Account")] },
      one: { "x-nullable": true, oneOf: [text, number] },
      ref: { nullable: true, ...component("Account") },
      listed: { ...text, nullable: true, enum: ["a"] },
      fixed: { nullable: true, const: "a" },
      hidden: { nullable: true, writeOnly: true, allOf: [text] },
      at: { nullable: true, tsType: "Date", allOf: [{ ...text, format: "date-time" }] },
      plain: text,
    }),
    valid: [
      { all: null, one: null, ref: null, listed: null, fixed: null, at: null },
      { all: { name: "KEEP", pin: "LEAK" }, hidden: "LEAK", at: new Date(0) },
    ],
    invalid: [{ all: {} }, { one: true }, { listed: "b" }, { plain: null }],
    usage:
      "export const item: gen.Item = { all: null, one: null, ref: null, listed: null, fixed: null, at: new Date() };",
  },
  "Swagger and the habits of its generators": {
    files: {
      "api.yaml": `swagger: 2.0
definitions:
  Id: { type: string }
  Item:
    properties:
      upload: { type: file, required: true, format: null }
      count: { type: integer, maximum: 5, exclusiveMaximum: true, minimum: 1, exclusiveMinimum: false }
      id: { $ref: "#/definitions/Id", type: object }
      port: { type: string, format: int-or-string }
`,
    },
    inputs: ["api.yaml"],
    type: "Item",
    valid: [{ upload: "KEEP", count: 1, id: "a", port: 1 }],
    invalid: [{ count: 5 }, { upload: 1 }, 42],
    usage: "export const id = (item: gen.Item): string | undefined => item.id;",
  },
  "3.1 and later, where the siblings of $ref validate": {
    ...members(
      { a: { ...component("Account"), required: ["pin"] }, b: { type: ["string", "null"] } },
      { openapi: "3.2.0", jsonSchemaDialect: "https://spec.openapis.org/oas/3.1/dialect/base" },
    ),
    valid: [{ a: { name: "KEEP", pin: "LEAK" }, b: null }],
    invalid: [{ a: { name: "a" } }],
  },
  "patterns of other languages": {
    ...members({
      flags: { ...text, pattern: "^(?is)a.b$" },
      anchors: { ...text, pattern: "\\A(?P<id>[[:alpha:]_]+)\\p{Digit}\\z" },
      escaped: { ...text, pattern: "^\\\\A$" },
    }),
    valid: [{ flags: "A\nB", anchors: "a_B1", escaped: "\\A" }],
    invalid: [{ flags: "ab" }, { anchors: "1a1" }],
  },
  "a pattern that cannot run, without validators": {
    ...api({
      Item: open(
        { id: { ...text, pattern: "a++" } },
        { patternProperties: { "(?>x)": password }, additionalProperties: text },
      ),
    }),
    options: { emit: ["clone", "redact"] },
    type: "Item",
    logs: [{ id: "KEEP", x: "LEAK" }],
    check(gen) {
      expect(gen.cloneItem({ x: "a" })).toEqual({ x: "a" });
      expect(gen.isItem).toBeUndefined();
    },
  },
  "CRDs, several in a file": {
    files: {
      "crds.yaml": [
        crd(
          "Backup",
          open({
            port: { "x-kubernetes-int-or-string": true },
            pin: password,
            values: open({ a: text }, { "x-kubernetes-preserve-unknown-fields": true }),
          }),
        ),
        { apiVersion: "v1", kind: "Namespace" },
        {
          ...crd("Old"),
          spec: { names: { kind: "Old" }, validation: { openAPIV3Schema: account } },
        },
      ]
        .map((resource) => `---\n${stringify(resource)}`)
        .join(""),
    },
    inputs: ["crds.yaml"],
    type: "Backup",
    valid: [
      {
        metadata: { name: "KEEP", annotations: { applied: "LEAK" } },
        spec: { port: 1, pin: "LEAK" },
      },
    ],
    invalid: [{ spec: "alpha" }, { spec: { port: 1.5 } }],
    usage: `export const backup: gen.Backup = { kind: "Backup", metadata: { labels: {} }, spec: { values: { b: 1 } } };`,
    check: (gen) => expect(rootsOf(gen)).toEqual(["Backup", "Old"]),
  },
  "the request view": {
    ...users,
    options: { view: "request" },
    type: "Admin",
    valid: [{ name: "KEEP", pin: "LEAK" }],
    invalid: [{ id: 1, name: "a" }],
    usage: `export const admin: gen.Admin = { name: "a", pin: "b" };`,
    check: (gen) => expect([gen.isFrozen({}), gen.isNamed({})]).toEqual([true, false]),
  },
  "the response view": {
    ...users,
    options: { view: "response" },
    type: "User",
    valid: [{ id: 1, name: "KEEP" }],
    invalid: [{ name: "a", pin: "LEAK" }],
  },
  "no view": { ...users, warnings: [/"id", which is readOnly, and "pin".*--view request/] },
  "a file with no schema keyword": {
    schema: { name: "shop", spec: account },
    warnings: [/no schema keyword at the top.*schema\.json#\/spec"/],
  },
  "a file of definitions only": {
    schema: { $defs: { a: text } },
    warnings: [/no schema keyword.*#\/\$defs\/a"/],
  },
  "a file of definitions that another input uses": {
    files: { "in/a.json": { $ref: "b.json#/$defs/id" }, "in/b.json": { $defs: { id: text } } },
    inputs: ["in/*.json"],
  },
  "a description with no schemas": {
    ...api({}, { paths: { "/c": { $ref: "gone.json" } } }),
    warnings: [/no component schemas and gives no type/, /cannot resolve "gone.json"/],
  },
  "inline bodies as types": {
    ...api(
      {
        LoginBody: open({ id: text }),
        Login: open({
          response: open({ id: text, by: open({ age: number }, { title: "Owner" }) }),
        }),
      },
      {
        paths: {
          "/login": {
            post: {
              operationId: "login",
              requestBody: {
                content: {
                  "application/json": {
                    schema: open(
                      { ...account.properties, owner: open({ city: text }, { title: "Owner" }) },
                      { required: ["name"] },
                    ),
                  },
                },
              },
              responses: { 200: { content: { "*/*": { schema: listOf(component("Login")) } } } },
            },
          },
        },
      },
    ),
    options: { operations: true },
    type: "LoginBody2",
    valid: [{ name: "KEEP", pin: "LEAK" }],
    invalid: [{}],
    usage: `// @ts-expect-error\nexport const typo = (body: gen.LoginBody2) => body.nmae;\nexport const owner: gen.Owner = { age: 1 };`,
    check: (gen) => expect(gen.isLoginResponse([{ response: { id: "a" } }])).toBe(true),
  },
  "a form of Swagger": {
    files: {
      "api.json": {
        swagger: "2.0",
        paths: {
          "/token": {
            parameters: [{ in: "formData", name: "user", required: true, ...text }],
            post: { parameters: [{ in: "formData", name: "code", ...password }] },
          },
        },
      },
    },
    inputs: ["api.json"],
    type: "PostTokenBody",
    valid: [{ user: "KEEP", code: "LEAK" }],
    invalid: [{ code: "LEAK" }],
    usage: "export const whole: gen.Api = {};",
    check: (gen) => expect(rootsOf(gen)).toEqual(["PostTokenBody"]),
  },
  "members that are a reference": {
    files: {
      "api/main.json": description({
        Host: open({ $ref: "parts/members.json", port: number }),
        Tree: open({ label: text, inner: open({ $ref: "#/components/schemas/Tree/properties" }) }),
      }),
      "api/parts/members.json": { type: text, pin: { $ref: "pin.json" } },
      "api/parts/pin.json": password,
    },
    inputs: ["api/**/*.json"],
    type: "Host",
    valid: [{ type: "KEEP", pin: "LEAK", port: 1 }],
    invalid: [{ type: 1 }, { port: "" }],
    check(gen) {
      expect(rootsOf(gen)).toEqual(["Host", "Tree", "Pin"]);
      const trees = ["a", 1].map((label) => ({ inner: { inner: { label } } }));
      expect(trees.map(gen.isTree)).toEqual([true, false]);
    },
  },
  "descriptions that name their own address": {
    files: {
      "a.json": description(
        { Host: open({ pin: { $ref: "b#/components/schemas/Pin" }, up: { $ref: "up.json" } }) },
        { openapi: "3.2.0", $self: "https://shop.example/v1/a" },
      ),
      "b.json": description(
        { Pin: password },
        { openapi: "3.2.0", $self: "https://shop.example/v1/b" },
      ),
      "up.json": text,
    },
    inputs: ["a.json", "b.json"],
    type: "Host",
    valid: [{ pin: "LEAK", up: "KEEP" }],
  },
  "lists that allOf narrows": {
    ...api({
      User: open({ name: text }, { required: ["name"] }),
      Page: open({
        items: listOf({ type: "object" }),
        maybe: listOf({}, { nullable: true }),
        data: open({ rows: listOf(open({ id: number }, { required: ["id"] })) }),
      }),
      Users: {
        allOf: [
          component("Page"),
          open({
            items: listOf(component("User"), { minItems: 1 }),
            maybe: listOf(text, { nullable: true }),
            data: open({ rows: listOf(component("User")) }),
          }),
        ],
      },
      Names: { allOf: [listOf({}), listOf(text)] },
    }),
    usage: `export const names = (page: gen.Users, all: gen.Names): (string[] | undefined)[] => [
      page.items?.map((user) => user.name),
      page.maybe?.filter((name) => name.startsWith("a")),
      page.data?.rows?.map((row) => row.id.toFixed() + row.name),
      all.map((name) => name),
    ];
    export const page: gen.Users = { maybe: null, data: { rows: [{ id: 1, name: "a" }] } };`,
  },
  "listed values of another type": {
    ...members({
      list: listOf(text, { enum: ["a"], nullable: true }),
      count: { type: "integer", enum: ["1", 1.5] },
      split: { allOf: [text, { const: 1 }] },
      some: { type: "integer", enum: ["1", 2] },
      nothing: { ...text, nullable: true, enum: [null] },
    }),
    warnings: [
      /"enum" has the type "array".*into "items"/,
      /"integer"/,
      /"const" has the type "string"/,
    ],
  },
});
