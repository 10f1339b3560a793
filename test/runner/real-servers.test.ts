// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { execSync } from "node:child_process";
import { InvalidGrantError } from "@modelcontextprotocol/sdk/server/auth/errors.js";
import { mcpAuthRouter } from "@modelcontextprotocol/sdk/server/auth/router.js";
import express from "express";
import Provider from "oidc-provider";
import { expect, it } from "vitest";
import { MemoryStorage } from "../../src/index.js";
import { expectNoLeak, rejectionOf } from "../support/leaks.js";
import { listen, requestFor, resolverWith } from "../support/upstream.js";

/** Resolves twice, as across a restart, and returns the record as the store has it. */
async function storedAfterRestart(request) {
  const store = new MemoryStorage();
  const resolvers = [resolverWith({ store }), resolverWith({ store })];
  const first = await resolvers[0].resolve(request);
  expect((await resolvers[1].resolve(request)).clientId).toBe(first.clientId);
  const log = JSON.stringify(resolvers.map(({ lines }) => lines));
  expect(
    [first.clientSecret, first.registrationAccessToken].some(
      (secret) => secret && log.includes(secret),
    ),
  ).toBe(false);
  return store.getDCRCredentials(first.key);
}

async function requestToken(
  { tokenEndpoint, tokenEndpointAuthMethod, clientId, clientSecret },
  grant,
) {
  const isBasic = tokenEndpointAuthMethod === "client_secret_basic";
  const response = await fetch(tokenEndpoint, {
    method: "POST",
    headers: isBasic ? { authorization: `Basic ${btoa(`${clientId}:${clientSecret}`)}` } : {},
    body: new URLSearchParams({
      ...grant,
      ...(isBasic ? {} : { client_id: clientId, client_secret: clientSecret }),
    }),
  });
  return (await response.json()).error ?? response.status;
}

async function startOidcProvider() {
  const app = express();
  const issuer = `${(await listen(app)).origin}/tenant`;
  const provider = new Provider(issuer, {
    features: {
      devInteractions: { enabled: false },
      clientCredentials: { enabled: true },
      registration: { enabled: true, initialAccessToken: "LEAK-initial" },
    },
    ttl: { ClientCredentials: 60 },
  });
  app.use("/tenant", provider.callback());
  return requestFor(issuer, { scopes: ["openid"], initialAccessToken: "LEAK-initial" });
}

it("registers with oidc-provider, which then accepts both stored secrets", async () => {
  const clientMetadata = { grant_types: ["authorization_code", "client_credentials"] };
  const record = await storedAfterRestart({ ...(await startOidcProvider()), clientMetadata });
  const grant = { grant_type: "client_credentials" };
  expect(await requestToken(record, grant)).toBe(200);
  expect(await requestToken({ ...record, clientSecret: "wrong" }, grant)).toBe("invalid_client");
  const management = await fetch(record.registrationClientUri, {
    headers: { authorization: `Bearer ${record.registrationAccessToken}` },
  });
  expect((await management.json()).client_id).toBe(record.clientId);
});

it("registers with oidc-provider on the default metadata, and reports its refusals", async () => {
  const request = await startOidcProvider();
  expect((await storedAfterRestart(request)).tokenEndpointAuthMethod).toBe("client_secret_basic");
  const error = await rejectionOf(
    resolverWith().resolve({ ...request, initialAccessToken: "LEAK-wrong" }),
  );
  expectNoLeak(error);
  expect(error).toMatchObject({ step: "registration", status: 401, oauthError: "invalid_token" });
});

it("registers with the MCP SDK's auth router, which then accepts the stored secret", async () => {
  const app = express();
  const { origin } = await listen(app);
  const clients = new Map();
  const provider = {
    clientsStore: {
      getClient: (id) => clients.get(id),
      registerClient: (client) => clients.set(client.client_id, client).get(client.client_id),
    },
    async exchangeRefreshToken(_client, token) {
      if (token !== "known") throw new InvalidGrantError("unknown");
      return { access_token: "access", token_type: "bearer" };
    },
  };
  app.use(mcpAuthRouter({ provider, issuerUrl: new URL(origin) }));

  const record = await storedAfterRestart(requestFor(origin));
  expect([clients.size, record.tokenEndpointAuthMethod]).toEqual([1, "client_secret_post"]);
  expect(record.clientSecretExpiresAt.getTime()).toBe(
    clients.get(record.clientId).client_secret_expires_at * 1000,
  );
  const grant = { grant_type: "refresh_token", refresh_token: "known" };
  expect(await requestToken(record, grant)).toBe(200);
  expect(await requestToken({ ...record, clientSecret: "wrong" }, grant)).toBe("invalid_client");
});

it("has a demo that registers once and logs redacted", () => {
  const output = execSync("npm run --silent demo", { encoding: "utf8" });
  expect(output.match(/Registrations on the server: \d+/g)).toEqual(
    Array(2).fill("Registrations on the server: 1"),
  );
  expect(output.match(/"clientSecret":"\[REDACTED\]"/g)).toHaveLength(2);
});
