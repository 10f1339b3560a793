// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import Database from "libsql";
import { createDCRCredentialStore } from "../../src/index.js";
import { DCRResolver } from "../../src/runner/index.js";
import { sqliteBackend } from "../../src/sqlite/index.js";
import { askInBrowser } from "./ask-user.js";
import { openSession } from "./session.js";

const USAGE = `Usage: tsx examples/mcp-client/main.ts [--database FILE] [--port N] URL TOOL [JSON]
Set STORE_KEY to the same 32 bytes in base64 on every run, for example from "openssl rand -base64 32".`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    database: { type: "string", default: fileURLToPath(new URL("clients.db", import.meta.url)) },
    port: { type: "string", default: "8976" },
  },
});
const [serverUrl, tool, input = "{}"] = positionals;
const key = Buffer.from(process.env.STORE_KEY ?? "", "base64");
if (serverUrl === undefined || tool === undefined || key.length !== 32) {
  console.error(USAGE);
  process.exit(2);
}

const database = new Database(values.database);
try {
  const resolver = new DCRResolver({
    store: createDCRCredentialStore(sqliteBackend({ database, encryption: { keys: [key] } })),
    renewBeforeMs: 24 * 60 * 60 * 1000,
    showServerErrors: true,
    allowLoopbackHttp: true,
  });
  const session = await openSession(new URL(serverUrl), {
    resolver,
    redirectUri: `http://127.0.0.1:${values.port}/callback`,
    askUser: askInBrowser,
  });
  console.log(JSON.stringify(await session.callTool(tool, JSON.parse(input))));
} finally {
  database.close();
}
