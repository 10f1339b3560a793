// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import Database from "libsql";
import { pino } from "pino";
import { createLogGuard } from "../../src/generated/guard.js";
import { createDCRCredentialStore, secretsOfDCRCredentials } from "../../src/index.js";
import { DCRResolver } from "../../src/runner/index.js";
import { sqliteBackend } from "../../src/sqlite/index.js";
import { startDemoServer } from "./oauth-server.js";

const folder = process.argv[2] ?? fileURLToPath(new URL("data", import.meta.url));
fs.mkdirSync(folder, { recursive: true });
// A real service keeps its key apart from the database, in a secret manager.
const keyFile = path.join(folder, "key");
if (!fs.existsSync(keyFile)) fs.writeFileSync(keyFile, randomBytes(32), { mode: 0o600 });
const encryption = { keys: [fs.readFileSync(keyFile)] };
const database = new Database(path.join(folder, "clients.db"));
const store = createDCRCredentialStore(sqliteBackend({ database, encryption }));

const guard = createLogGuard();
const logger = pino(
  { level: "debug", base: null, timestamp: false, hooks: guard.pinoHooks },
  process.stdout,
);

const server = await startDemoServer();
const resolver = new DCRResolver({ store, logger, fetch: server.fetch });
const request = {
  issuer: "https://app.example",
  upstreamIssuer: server.issuer,
  redirectUri: "https://app.example/callback",
  scopes: ["openid", "email"],
  providerName: "demo",
};

try {
  console.log("Resolving the client:");
  const client = await resolver.resolve(request);
  guard.remember(secretsOfDCRCredentials(client));
  console.log(
    `Got client ${client.clientId}. Registrations in this run: ${server.registrations()}`,
  );

  console.log("\nLogging an error in which a server repeats the secret:");
  const answer = await server.fetch(client.tokenEndpoint, {
    method: "POST",
    body: new URLSearchParams({ client_secret: String(client.clientSecret) }),
  });
  logger.error(await answer.text());

  console.log(
    `\nThe client is sealed in ${folder}. Until you delete that, no run registers again.`,
  );
} finally {
  server.close();
  database.close();
}
