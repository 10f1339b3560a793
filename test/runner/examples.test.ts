// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { execFile } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import Database from "libsql";
import { beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { openSession } from "../../examples/mcp-client/session.js";
import { createDCRCredentialStore } from "../../src/index.js";
import { sqliteBackend } from "../../src/sqlite/index.js";
import { temporaryFolder } from "../support/project.js";
import { listen, resolverWith } from "../support/upstream.js";
import { expectOneRenewal } from "./managed-server.js";
import { startMcpServer, visit } from "./mcp-server.js";

const key = Buffer.alloc(32, "LEAK");
let folder: string;
beforeEach(() => {
  folder = temporaryFolder();
});

function openStore() {
  const database = new Database(path.join(folder, "clients.db"));
  onTestFinished(() => database.close());
  return createDCRCredentialStore(sqliteBackend({ database, encryption: { keys: [key] } }));
}

function run(example, ...args) {
  const command = ["--import", "tsx", `examples/${example}/main.ts`, ...args];
  const env = { ...process.env, STORE_KEY: key.toString("base64") };
  const running = promisify(execFile)(process.execPath, command, { env });
  onTestFinished(() => running.child.kill());
  return running;
}

it("has a demo that registers in its first run only, and shows no secret", async () => {
  const [first, second] = [await run("demo", folder), await run("demo", folder)];
  const [, clientId] = /Got client (\S+)\. Registrations in this run: 1/.exec(first.stdout);
  expect(second.stdout).toContain(`Got client ${clientId}. Registrations in this run: 0`);
  for (const { stdout } of [first, second]) {
    expect(stdout).toContain('"clientSecret":"[REDACTED]"');
    expect(stdout).toContain("No grant came with [REDACTED]");
  }
});

it("leaves a renewal to one of the resolvers on a SQLite file", () => expectOneRenewal(openStore));

describe("the MCP client", () => {
  let server: Awaited<ReturnType<typeof startMcpServer>>;
  let askUser: ReturnType<typeof vi.fn>;
  beforeEach(async () => {
    server = await startMcpServer();
    askUser = vi.fn(visit);
  });

  /** As a new process would. The result calls the tool, and gives the client id that the server saw. */
  async function start(redirectUri = "http://127.0.0.1:8976/callback") {
    const resolver = resolverWith({ store: openStore() });
    const session = await openSession(server.url, { resolver, redirectUri, askUser });
    return async () => (await session.callTool("whoami"))[0].text;
  }
  const counts = () => ({ registrations: server.posts, signIns: askUser.mock.calls.length });

  it("goes from a URL to a tool call, and leaves its client sealed for the next process", async () => {
    const { server: placeholder, origin } = await listen();
    await once(placeholder.close(), "close");
    const file = path.join(folder, "clients.db");
    const running = run(
      "mcp-client",
      "--database",
      file,
      "--port",
      new URL(origin).port,
      server.url.href,
      "whoami",
    );
    const page = new Promise((resolve) =>
      running.child.stderr.on("data", (text) => text.match(/(?<=sign in: )\S+/)?.forEach(resolve)),
    );
    await (await fetch(await Promise.race([page, running]))).text();

    const [{ text: clientId }] = JSON.parse((await running).stdout);
    const { client_secret } = server.clients.get(clientId);
    const stored = fs.readdirSync(folder).map((name) => fs.readFileSync(path.join(folder, name)));
    expect(Buffer.concat(stored).includes(client_secret)).toBe(false);
    expect(await (await start(`${origin}/callback`))()).toBe(clientId);
    expect(server.posts).toBe(1);
  });

  it("recovers when the server forgets the client, in a session and between two", async () => {
    const whoami = await start();
    const seen = new Set([await whoami()]);
    server.clients.clear();
    seen.add(await whoami());
    server.clients.clear();
    seen.add(await (await start())());
    expect([seen.size, counts()]).toEqual([3, { registrations: 3, signIns: 3 }]);
  });

  it("keeps the client and the user's sign-in when only the secret was renewed", async () => {
    const whoami = await start();
    const clientId = await whoami();
    const store = openStore();
    // Between the client's read of the store and the server's check of its secret.
    vi.spyOn(server.clients, "get").mockImplementationOnce(async () => {
      for await (const record of store.list())
        await store.storeDCRCredentials({ ...record, clientSecret: "LEAK-renewed" });
      return Object.assign(server.clients.get(clientId), { client_secret: "LEAK-renewed" });
    });
    server.accessTokens.clear();
    expect(await whoami()).toBe(clientId);
    expect(counts()).toEqual({ registrations: 1, signIns: 1 });
  });

  it.each([
    ["iss", "https://other.example", "another authorization server"],
    ["state", "other", "another sign-in"],
  ])("refuses an answer with another %s", async (name, value, message) => {
    askUser.mockImplementation(async (url) => {
      const answer = await visit(url);
      answer.searchParams.set(name, value);
      return answer;
    });
    await expect((await start())()).rejects.toThrow(message);
  });
});
