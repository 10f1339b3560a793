// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { createRequire } from "node:module";
import path from "node:path";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { FORMATS } from "../../codegen/command/audit-formats.js";

const at = (file, line) => ({ file: path.resolve(file), line, column: 3 });
const finding = {
  ...at("src/a, b.ts", 9),
  secret: "login.password",
  sink: "note",
  mend: "Leave 100% out.",
  trace: [at("src/login.ts", 1), at("src/a, b.ts", 8), at("src/a, b.ts", 9)],
};
const warning = { ...at("tsconfig.json", 1), severity: "warning", message: "odd", mend: "Mend." };
const result = { findings: [finding], warnings: [warning], fileCount: 2, secretCount: 1 };
const format = (name, changes = {}) => FORMATS.get(name)({ ...result, ...changes });

beforeEach(() => vi.stubEnv("GITHUB_WORKSPACE", undefined));
afterEach(() => vi.unstubAllEnvs());

it("shows a finding, its trace and the summary as text", () => {
  expect(format("text").split("\n")).toEqual([
    "src/a, b.ts:9:3: the secret login.password reaches note",
    "  Leave 100% out.",
    "  Trace: src/login.ts:1 -> src/a, b.ts:8 -> 9",
    "1 finding in 2 files, with 1 secret place known",
  ]);
});

it("shows only the ends of a long trace as text, and all of it as JSON", () => {
  const trace = Array.from({ length: 9 }, (_, index) => at("a.ts", index + 1));
  const findings = [{ ...finding, trace }];
  expect(format("text", { findings })).toContain("a.ts:1 -> 2 -> 3 -> ... -> a.ts:7 -> 8 -> 9\n");
  expect(JSON.parse(format("json", { findings }))[0].trace).toEqual(
    trace.map((step) => ({ ...step, file: "a.ts" })),
  );
});

it("escapes workflow commands, and names files from the repository's root", () => {
  vi.stubEnv("GITHUB_WORKSPACE", path.resolve("src"));
  expect(format("github").split("\n").slice(0, 2)).toEqual([
    "::warning file=../tsconfig.json,line=1,col=3,title=credgen audit::odd%0AMend.",
    "::error file=a%2C b.ts,line=9,col=3,title=credgen audit::the secret login.password reaches note" +
      "%0ALeave 100%25 out.%0ATrace: src/login.ts:1 -> src/a, b.ts:8 -> 9",
  ]);
});

it("gives the trace as a SARIF code flow", () => {
  const [run] = JSON.parse(format("sarif")).runs;
  const [{ ruleId, codeFlows }] = run.results;
  const steps = codeFlows[0].threadFlows[0].locations.map(
    ({ location: { physicalLocation: place } }) =>
      `${place.artifactLocation.uri}:${place.region.startLine}`,
  );
  expect(steps).toEqual(["src/login.ts:1", "src/a%2C%20b.ts:8", "src/a%2C%20b.ts:9"]);
  expect(ruleId).toBe(run.tool.driver.rules[0].id);
  expect(run.invocations[0].toolExecutionNotifications).toHaveLength(1);
});

it("writes SARIF that fits the 2.1.0 schema", () => {
  const schema = createRequire(import.meta.url)(
    "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json",
  );
  // One of the schema's patterns is not valid with the `u` flag.
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const errorsIn = (log) => (validate(log) ? [] : validate.errors);
  const outside = { ...finding, file: path.resolve("../a b.ts") };
  for (const findings of [[], [finding, outside]])
    expect(errorsIn(JSON.parse(format("sarif", { findings })))).toEqual([]);
  expect(errorsIn(JSON.parse(format("sarif").replace("threadFlows", "flows")))).not.toEqual([]);
});
