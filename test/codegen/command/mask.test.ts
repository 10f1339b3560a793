// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { shell, start } from "../../runtime/process/children.js";
import { expectNoLeak } from "../../support/leaks.js";
import { command, Project } from "../../support/project.js";

const schemaOf = (name) => ({
  title: "Login",
  type: "object",
  properties: { [name]: { type: "string", "x-secret": true } },
});
const KEY = ["-----BEGIN PRIVATE KEY-----", "LEAKb8nH".repeat(8), "-----END PRIVATE KEY-----"];
const project = new Project({
  "a.json": schemaOf("phrase"),
  "b.json": schemaOf("pin"),
  "broken.json": "{",
  "config/credgen.yaml":
    "generate: [{ schemas: [../a.json], out: a }, { schemas: [../b.json], out: b }]",
  "marked.log": "phrase=LEAK1 pin=LEAK2 user=a\n",
  "app.log": ["fine", ...KEY, "token=LEAK1 password=LEAK2", "token=***", ""].join("\n"),
  "clean.log": "fine\n",
  "app.log.gz": gzipSync("token=LEAK1\n", { level: 0 }),
});

const launch = (args, options) =>
  start(process.execPath, [command, "mask", ...args], { cwd: project.root, ...options });
const mask = (args, options) => launch(args, options).result;
const inShell = (line) =>
  shell(line.replaceAll("MASK", `'${process.execPath}' '${command}' mask`), { cwd: project.root });

describe.concurrent("a file or a pipe", () => {
  const TEXT = "\ufeffé😀\r\ntoken=LEAK1\r\n\0\rpassword=LEAK2\nend";
  it.each([
    ["UTF-8", (text) => Buffer.from(text)],
    ["Latin-1", (text) => Buffer.from(text, "latin1")],
    ["UTF-16", (text) => Buffer.from(text, "utf16le")],
    ["big-endian UTF-16", (text) => Buffer.from(text, "utf16le").swap16()],
  ])("keeps all other bytes in %s", async (_, encode) => {
    const { bytes, status } = await mask([], { input: encode(TEXT) });
    expect([status, bytes]).toEqual([0, encode(TEXT.replace(/LEAK\d/g, "[REDACTED]"))]);
  });

  it.each([
    ["--schema", ["--schema", "a.json", "--schema", "b.json", "marked.log"], "."],
    ["credgen.yaml", ["../marked.log"], "config"],
  ])("takes the marks of %s", async (_, args, folder) => {
    const { stdout } = await mask(args, { cwd: project.path(folder) });
    expect(stdout).toBe("phrase=[REDACTED] pin=[REDACTED] user=a\n");
  });

  it("keeps the lines of a key block that is larger than the heap", async () => {
    const count = 300_000;
    const input = `a b\n${KEY[0]}\n${`${KEY[1]}\n`.repeat(count)}${KEY[2]}\nc d\n`;
    const env = { NODE_OPTIONS: "--max-old-space-size=16" };
    const { stdout, status } = await mask([], { input, env });
    expectNoLeak(stdout);
    expect([status, stdout.split("\n").length]).toEqual([0, count + 5]);
    expect(stdout.endsWith("\nc d\n")).toBe(true);
  });

  it("passes a line on while the pipe is open, and joins a secret's pieces", async () => {
    const masking = launch([], { env: { API_TOKEN: "LEAK7vK2mXw9" } });
    masking.child.stdin.write("first\ngot LEAK7v");
    await masking.untilShown("first\ngot ");
    masking.child.stdin.end("K2mXw9\n");
    expect((await masking.result).stdout).toBe("first\ngot [REDACTED]\n");
  });

  it.each(["(yes || true) | MASK | head -1", "MASK -- yes | head -1"])(
    "ends quietly on a closed pipe: %s",
    async (line) => {
      expect(await inShell(line)).toMatchObject({ status: 0, stdout: "y\n", stderr: "" });
    },
  );

  it("says that an archive passes unmasked", async () => {
    const { stdout, stderr } = await inShell("MASK app.log.gz | cmp - app.log.gz && echo same");
    expect([stdout, stderr]).toEqual(["same\n", expect.stringContaining("is not text")]);
  });

  it.each([
    ["MASK none.log", "cannot read none.log: it does not exist"],
    ["MASK config", "cannot read config: it is a folder"],
    ["MASK clean.log >> clean.log", "clean.log is the output too"],
    ["MASK --schema broken.json clean.log", "broken.json:1:"],
    ["MASK curl LEAK", 'put "--" before a command'],
    ["MASK clean.log -- echo LEAK", "not both"],
    ["MASK --", "Give a command"],
    ["MASK --check app.log.gz", "was not checked"],
  ])("exits 2 on %s", async (line, message) => {
    const { status, stdout, stderr } = await inShell(line);
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(message)]);
    expectNoLeak(stderr);
  });
});

describe.concurrent("--check", () => {
  it("lists the line on which each secret starts", async () => {
    const { status, stdout } = await mask(["--check", "clean.log", "app.log"]);
    expect([status, stdout]).toEqual([1, expect.stringMatching(/^app.log:[23]\napp.log:5\n$/)]);
  });

  it("finds nothing in what was masked, and says so", async () => {
    const result = await inShell("MASK app.log | MASK --check");
    expect(result).toMatchObject({ status: 0, stdout: "", stderr: "No secrets in 1 file.\n" });
  });

  it("goes on after a missing file", async () => {
    const { status, stdout } = await mask(["--check", "none.log", "app.log"]);
    expect([status, stdout]).toEqual([2, expect.stringContaining("app.log:5")]);
  });
});

describe.concurrent("a command", () => {
  it("gets stdin, and its two outputs and its status pass through", async () => {
    const script = 'cat; printf "err $API_TOKEN" > /dev/stderr; exit 3';
    const options = { input: "in token=LEAK1\n", env: { API_TOKEN: "LEAK7vK2" } };
    expect(await mask(["--", "sh", "-c", script], options)).toMatchObject({
      status: 3,
      stdout: "in token=[REDACTED]\n",
      stderr: "err [REDACTED]",
    });
  });

  it.runIf(process.platform === "linux")("keeps the order of both on one pipe", async () => {
    const { stdout } = await inShell(
      "MASK -- sh -c 'for i in 1 2 3; do echo o$i; echo e$i >&2; done' 2>&1",
    );
    expect(stdout).toBe("o1\ne1\no2\ne2\no3\ne3\n");
  });

  it.each([
    ["handles", 'trap "echo bye; exit 5" TERM;', { status: 5, stdout: "Name: bye\n" }],
    ["dies of", "", { signal: "SIGTERM", stdout: "Name: " }],
  ])("gets a signal that it %s", async (_, trap, expected) => {
    const running = launch(["--", "sh", "-c", `${trap} printf "Name: "; read line`]);
    await running.untilShown("Name: ");
    running.child.kill("SIGTERM");
    expect(await running.result).toMatchObject(expected);
  });

  it("is not waited for beyond a silent process that it leaves", async () => {
    const running = launch(["--", "sh", "-c", "exec 3<&0; (echo late; cat <&3) & exit 4"]);
    expect(await running.result).toMatchObject({ status: 4, stdout: "late\n" });
  });

  it("exits 127 if it does not exist", async () => {
    const { status, stderr } = await mask(["--", "./no-such-command"]);
    expect([status, stderr]).toEqual([127, expect.stringContaining("does not exist")]);
  });
});
