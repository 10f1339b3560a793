// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { expect, it } from "vitest";
import manifest from "../../../package.json" with { type: "json" };
import { Project } from "../../support/project.js";
import {
  closed,
  DRAFT_04,
  DRAFT_07,
  DRAFT_2019,
  listOf,
  mapOf,
  secret,
  text,
} from "../../support/schemas.js";
import { watching } from "../../support/watching.js";

const schema = closed(
  { cards: listOf(closed({ pin: secret })), headers: mapOf(secret), token: text },
  { title: "Wallet" },
);
const args = ["schema.json", "--out", "out"];

it("sums up the files and the secrets, and warns", () => {
  const { status, stdout, stderr } = new Project({ "schema.json": schema }).credgen(...args);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^out: (\d+) files, \1 written\n.*\n$/);
  expect(stdout).toContain("Wallet has secrets at: cards[].pin, headers.*\n");
  expect(stderr).toMatch(
    /^schema.json:\d+:5: warning: "token" is named like a secret.*\n {2}Add "x-secret"/,
  );
});

it("exits 1 on a bad schema, with no stack trace", () => {
  const { status, stderr } = new Project({ "schema.json": schema }).credgen(...args, "--strict");
  expect(status).toBe(1);
  expect(stderr).toMatch(/^schema.json:\d+:5: error: .*\n.*\n1 error; nothing was written.\n$/);
});

it("shows a diff and exits 1 under --check, until the output is current", () => {
  const project = new Project({ "schema.json": schema });
  project.credgen(...args);
  expect(project.credgen(...args, "--check").status).toBe(0);
  project.write({ "schema.json": { ...schema, required: ["token"] } });
  const { status, stdout } = project.credgen(...args, "--check");
  expect(status).toBe(1);
  expect(stdout).toContain("out/types.ts is stale\n");
  expect(stdout).toContain("-  token?: string;\n+  token: string;\n");
});

it.each([
  [[], "Name at least one schema"],
  [["schema.json"], "--out"],
  [[...args, "--nope"], "Unknown option '--nope'."],
  [[...args, "--name"], "argument missing"],
  [[...args, "--name", "a-b"], "not an identifier"],
  [[...args, "package.json", "--name", "A"], "single schema"],
  [[...args, "--import-extension", "mjs"], "js, ts, none"],
  [[...args, "--emit", "types,mock"], "types,clone,redact"],
  [[...args, "--view", "both"], "request or response"],
  [[...args, "--marks", "a", "--marks", "b"], "one file"],
  [[...args, "--check", "--watch"], "do not go together"],
])("exits 2 on %j", (given, expected) => {
  const { status, stderr } = new Project({ "schema.json": schema }).credgen(...given);
  expect([status, stderr]).toEqual([2, expect.stringContaining(expected)]);
});

it.each([undefined, DRAFT_04, DRAFT_07, DRAFT_2019])(
  "gives just what the source gives, from its precompiled parts (%s)",
  async ($schema) => {
    const stored = {
      $schema,
      ...schema,
      required: ["token"],
      "x-store": { name: "Store", key: "token" },
    };
    const project = new Project({
      "schema.json": stored,
      "bad.json": { $schema, properties: { a: { items: { type: 1 } } } },
    });
    await project.generate();
    expect(project.credgen(...args, "--check").status).toBe(0);
    expect(project.credgen("bad.json", "--out", "out").stderr).toMatch(
      /^bad.json:\d+:9: error: "type" must be one of/,
    );
  },
);

it("has --help and --version", () => {
  const project = new Project();
  expect(project.credgen("--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--secret-keyword"),
  });
  expect(project.credgen("--version")).toMatchObject({
    status: 0,
    stdout: `${manifest.version}\n`,
  });
});

it("watches referenced files and new matches, and survives a broken save", async () => {
  const project = new Project({
    "in/a.json": closed({ pin: { $ref: "../part.json" }, id: text }),
    "marks.yaml": "plain: [A.id]",
  });
  const save = watching(project, "in/*.json", "--out", "out", "--marks", "marks.yaml");
  for (const [files, expected] of [
    [{}, "there is no file part.json"],
    [{ "part.json": text }, "A has no secrets"],
    [{ "part.json": "{" }, "part.json:1:2: error"],
    [{ "part.json": secret }, "A has secrets at: pin"],
    [{ "in/b.json": text }, "B has no secrets"],
    [{ "marks.yaml": "secret: [A.id]" }, "A has secrets at: pin, id"],
  ]) {
    await save(files, expected);
  }
});
