// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { pino } from "pino";
import { MemoryStorage } from "../../src/index.js";
import { DCRResolver } from "../../src/runner/index.js";
import { startDemoServer } from "./oauth-server.js";

const server = await startDemoServer();
const logger = pino({ level: "debug", base: null, timestamp: false }, process.stdout);
const resolver = new DCRResolver({ store: new MemoryStorage(), logger, allowLoopbackHttp: true });
const request = {
  issuer: "https://app.example",
  upstreamIssuer: server.issuer,
  redirectUri: "https://app.example/callback",
  scopes: ["openid", "email"],
  providerName: "demo",
};

try {
  for (const turn of ["first", "second"]) {
    console.log(`\nResolving for the ${turn} time:`);
    const { clientId } = await resolver.resolve(request);
    console.log(`Got client ${clientId}. Registrations on the server: ${server.registrations()}`);
  }
} finally {
  server.close();
}
