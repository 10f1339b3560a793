// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { PART_NAMES } from "../../../codegen/options.js";
import configSchema from "../../../schema/credgen.schema.json" with { type: "json" };
import { Project } from "../../support/project.js";
import { closed, secret, text } from "../../support/schemas.js";
import { watching } from "../../support/watching.js";

const schemas = {
  "login.json": closed({ user: text, pin: secret }),
  "card.json": closed({ brand: text, number: secret }),
};
const target = (name, out = name) =>
  `  - schemas: [${name}.json]\n    out: ${out}\n    emit: [redact]\n`;
const config = `generate:\n${target("login")}${target("card")}`;
const projectWith = (content, more = {}) =>
  new Project({ ...schemas, "credgen.yaml": content, ...more });

describe("credgen.yaml", () => {
  it("generates and checks each target", () => {
    const project = projectWith(config);
    expect(project.credgen().stdout).toMatch(
      /^login: \d files, \d written\nLogin has secrets at: pin\ncard: .*\nCard has secrets at: number\n$/,
    );
    expect(project.credgen("--check").status).toBe(0);
    project.write({ "card.json": closed({ holder: text }) });
    expect(project.credgen("--check")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^login: .* all up to date\ncard.*holder/s),
    });
  });

  it("writes no target if one fails, here under --strict", () => {
    const project = projectWith(config, { "card.json": closed({ password: text }) });
    expect(project.credgen("--strict").status).toBe(1);
    expect(project.snapshot("login")).toEqual({});
  });

  it("gives way to inputs on the command line, and to flags", () => {
    const project = projectWith("not: [valid");
    expect(project.credgen("login.json", "--out", "out").status).toBe(0);
    project.write({ "credgen.yaml": config });
    project.credgen("--import-extension", "ts");
    expect(project.read("card/index.ts")).toContain('"./redact.ts"');
  });

  it("takes paths from its own folder, whatever that is called", () => {
    const project = new Project({
      "a [1]/b.yaml":
        "generate: [{ schemas: [in/*.json], out: out, marks: m.yaml, headerFile: h }]",
      "a [1]/in/login.json": schemas["login.json"],
      "a [1]/m.yaml": "secret: [Login.user]",
      "a [1]/h": "Ours",
    });
    expect(project.credgen("--config", "a [1]/b.yaml").stdout).toContain("secrets at: user, pin");
    expect(project.read("a [1]/out/index.ts")).toMatch(/^\/\/ Ours/);
  });

  it("reads the same as UTF-16 with CRLF", () => {
    const saved = Buffer.from(`\ufeff${config.replaceAll("\n", "\r\n")}`, "utf16le");
    expect(projectWith(saved).credgen().stdout).toBe(projectWith(config).credgen().stdout);
  });

  it.each([
    [config.replace("emit", "emits"), /^credgen.yaml:4:5: .*"emits".* mean "emit"\?/],
    [config.replace("schemas", "schema"), /^credgen.yaml:2:5: .* mean "schemas"\?\n.*\n1 error/],
    [`${config}audit:\n  by-name: true`, /^credgen.yaml:9:3: .* mean "byName"/],
    [config.replace("[redact]", "[mock]"), /^credgen.yaml:4:12: .*item of "emit" must be one of/],
    [config.replace("    out: card\n", ""), /^credgen.yaml:5:5: error: "out" is missing/],
    [`${config}    name: a-b`, /^credgen.yaml:5:5: .*not an identifier/],
    [config.replace("out: card", "out: link/../login/"), /^credgen.yaml:6:5: .*line 2 writes to/],
    [config.replace("out: card", "out: link/login"), /^credgen.yaml:6:5: .*line 2 writes to/],
    [config.replace("out: card", "out:\u00a0card"), /^credgen.yaml:6:9: .*non-breaking space/],
    ["audit:\n", /has no target/],
    ["[]", /^credgen.yaml:1:1: error: the file must be object/],
  ])("exits 2 on fault %#", (content, expected) => {
    const project = projectWith(content);
    fs.symlinkSync(project.root, project.path("link"), "junction");
    const { status, stderr } = project.credgen();
    expect([status, stderr]).toEqual([2, expect.stringMatching(expected)]);
  });

  it("is watched itself", async () => {
    const project = projectWith(`generate:\n${target("login")}`);
    const save = watching(project);
    await save({}, "Login has secrets");
    await save({ "credgen.yaml": "generat: []" }, 'mean "generate"');
    await save({ "credgen.yaml": config }, "Card has secrets at: number");
    await save({ "card.json": closed({ code: secret }) }, "Card has secrets at: code");
  });

  it("knows every part", () => {
    expect(configSchema.definitions.Target.properties.emit.items.enum).toEqual(PART_NAMES);
  });
});
