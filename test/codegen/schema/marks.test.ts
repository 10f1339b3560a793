// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { expect, it } from "vitest";
import { Project } from "../../support/project.js";
import {
  component,
  description,
  listOf,
  mapOf,
  numbered,
  open,
  password,
  ref,
  text,
} from "../../support/schemas.js";
import { describeCases } from "../../support/verdicts.js";

const vendor = description({
  "v1.client": open({
    id: text,
    code: component("Text"),
    "a.b": text,
    any: true,
    page_token: text,
  }),
  Text: text,
  order: {
    allOf: [
      open({
        clients: listOf(component("v1.client")),
        note: component("Text"),
        env: mapOf(text),
        cards: listOf(open({ cvc: text })),
        pin: password,
      }),
    ],
  },
});

describeCases({
  "each form of entry": {
    files: {
      "api.json": vendor,
      "marks.yaml": `secret:
  - v1.client.code
  - V1Client["a.b"]
  - Order.clients[].any
  - order.env.*
  - "#/components/schemas/order/allOf/0/properties/cards/items/properties/cvc"
plain: [v1.client.page_token, order.pin, v1.client.code]`,
    },
    inputs: ["api.json"],
    options: { marks: "marks.yaml" },
    type: "Order",
    warnings: [/"order.pin" is marked as plain, but/, /"v1.client.code" is marked as plain, but/],
    valid: [
      {
        clients: [{ id: "KEEP1", code: "LEAK", "a.b": "LEAK", any: "LEAK", page_token: "KEEP2" }],
        note: "KEEP3",
        env: { a: "LEAK" },
        cards: [{ cvc: "LEAK" }],
        pin: "LEAK",
      },
    ],
    check: (gen) => expect(gen.read("types.ts")).toMatch(/@secret\s+\*\/\s+code\?/),
  },
  "the labels of vendors": {
    schema: open({
      a: { ...text, "x-ms-secret": true },
      b: { ...text, "x-sensitive": true },
      c: { ...text, secret: true },
      d: { ...text, airbyte_secret: true },
      e: { ...text, "x-speakeasy-param-sensitive": true },
      page_token: { ...text, "x-ms-secret": false },
      vault: { ...text, secret: { path: "a" }, "x-sensitive": null },
      name: { ...text, nonsensitive: true, "x-case-sensitive": true },
      flags: open({ secret: true }, { writeOnly: true, airbyte_secret: false }),
    }),
    valid: [
      { a: "LEAK", b: "LEAK", c: "LEAK", d: "LEAK", e: "LEAK", flags: { secret: "LEAK" } },
      { page_token: "KEEP1", vault: "KEEP2", name: "KEEP3" },
    ],
  },
  "a plain mark against writeOnly, and against the rest": {
    files: {
      "api.json": description({
        Address: { ...text, writeOnly: true },
        Zone: open({
          ip: { ...text, writeOnly: true },
          inline: { ...text, writeOnly: true, "x-secret": false },
          mirror: component("Address"),
          backup: component("Address"),
          both: { ...password, writeOnly: true },
          login: open({ user: text }, { writeOnly: true }),
          peer: open({ host: text, pin: { ...text, writeOnly: true } }),
          pins: listOf({ ...text, writeOnly: true }),
        }),
      }),
      "marks.yaml":
        "plain: [Zone.ip, Zone.mirror, Zone.both, Zone.login.user, Zone.peer, Zone.pins]",
    },
    inputs: ["api.json"],
    options: { marks: "marks.yaml" },
    type: "Zone",
    warnings: [/"Zone.both" is marked as plain/, /"Zone.login.user" is/, /"Zone.pins" is/],
    valid: [
      { ip: "KEEP1", inline: "KEEP2", mirror: "KEEP3", backup: "LEAK", both: "LEAK" },
      { login: { user: "LEAK" }, peer: { host: "KEEP", pin: "LEAK" }, pins: ["LEAK"] },
    ],
    check: (gen) =>
      expect(gen.run.notes).toEqual([
        "Plain by its mark, in spite of writeOnly: Zone.ip, Zone.inline, Zone.mirror",
      ]),
  },
  "a root's name, one of two copies, and a definition that this run does not use": {
    schema: open(
      { pin: text, a: { $ref: "a.json#/$defs/card" }, b: { $ref: "b.json#/$defs/card" } },
      { $defs: { unused: open({ x: text }) } },
    ),
    files: {
      "a.json": { $defs: { card: open({ cvc: text }) } },
      "b.json": { $defs: { card: open({ cvc: text }) } },
      "marks.json": { secret: ["Root.pin", "b.json#/$defs/card/properties/cvc", "unused.x"] },
    },
    options: { marks: "marks.json" },
    valid: [{ pin: "LEAK", a: { cvc: "KEEP" }, b: { cvc: "LEAK" } }],
  },
  "dotted keywords": {
    schema: open({
      a: { ...text, "x-vendor": { pii: { days: 1 } } },
      b: { ...text, "x-vendor.pii": true },
      token: { ...text, "x-vendor": { pii: false } },
    }),
    options: { secretKeywords: ["x-vendor.pii", "x-vendor.pi"] },
    valid: [{ a: "LEAK", b: "LEAK", token: "KEEP" }],
    warnings: [/no schema has the keyword "x-vendor.pi"/],
  },
});

it.each([
  [
    "secret:\n  - order.clients[].kode",
    /^marks.yaml:2:5 .* matches nothing .* nearest is "order.clients\[\].code"/,
  ],
  ["plain: [Ordr.note]", /^marks.yaml:1:9 .* nearest is "order.note"/],
  [
    'secret: ["#/components/schemas/order/allOf/0/note"]',
    /nearest is "#\/components\/schemas\/order\/allOf\/0\/properties\/note"/,
  ],
  [
    "secret:\n  - #/components/schemas/order\n  - order.pin",
    /^marks.yaml:2:.* is empty.*Put it in quotes/,
  ],
  ["secrets: [order.note]\nplain: [order.note]", /^marks.yaml:1:1 .* and no "secrets"/],
  ["secret: order.note\nplain: [order.note]", /^marks.yaml:1:1 "secret" must be a list/],
  ["", /^marks.yaml:1:1 the file is empty.* Write it like { "secret"/],
  ["- order.note", /^marks.yaml:1:1 a marks file must be a map/],
])("refuses the marks %j", async (marks, expected) => {
  const project = new Project({ "api.json": vendor, "marks.yaml": marks });
  const problems = await project.problems({ schemas: ["api.json"], marks: "marks.yaml" });
  expect(problems.filter((problem) => problem.startsWith("marks"))).toEqual([
    expect.stringMatching(expected),
  ]);
});

it.each([
  ["#/components/schemas/ordr", "#/components/schemas/order"],
  ["#/definitions/Order", "#/components/schemas/order"],
  ["#order", "#/components/schemas/order"],
  ["#/components/schemas/v1.client/code", "#/components/schemas/v1.client/properties/code"],
])("answers the wrong pointer %s with %s", async (wrong, right) => {
  const problems = await new Project({ "api.json": vendor }).problems({
    schemas: [`api.json${wrong}`],
  });
  expect(problems).toEqual([expect.stringContaining(`api.json${right}".`)]);
});

it("prints many unmarked names as a marks file that settles them all", () => {
  const odd = open(
    { "my.token": text, list: listOf({ oneOf: [open({ token: text })] }), deep: ref("no: way") },
    {
      patternProperties: { "^a": open({ token: text }) },
      $defs: { "no: way": open({ token: text }) },
    },
  );
  const many = description(numbered(20, "type", () => open({ api_key: text })));
  const project = new Project({ "api.json": many, "odd.json": odd });
  const args = ["api.json", "odd.json", "--out", "out"];
  const first = project.credgen(...args);
  expect(first.stderr).toContain("\n  - type0.api_key # api.json:");
  expect(first.stdout).toMatch(/^out: \d+ files, \d+ written\n21 types, and no secrets in any/);

  project.write({ "marks.yaml": first.stderr });
  const second = project.credgen(...args, "--marks", "marks.yaml", "--strict");
  expect(second).toMatchObject({ status: 0, stderr: "" });
  expect(second.stdout).toContain("21 of 21 types have secrets");
  expect(second.stdout.split("\n").length).toBeLessThan(20);
});
