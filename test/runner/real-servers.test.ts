// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { randomUUID } from "node:crypto";
import express from "express";
import Provider from "oidc-provider";
import * as openid from "openid-client";
import { describe, expect, it } from "vitest";
import { MemoryStorage } from "../../src/index.js";
import {
  endpointsAt,
  failure,
  listen,
  OAUTH_PATH,
  requestFor,
  resolverWith,
  stopClock,
} from "../support/upstream.js";
import { startMcpServer, visit } from "./mcp-server.js";

const DAY = 86_400_000;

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

/** `policy` may change a client's properties at each registration and update. */
async function startOidcProvider(policy = () => {}) {
  const app = express();
  const issuer = `${(await listen(app)).origin}/tenant`;
  const provider = new Provider(issuer, {
    features: {
      devInteractions: { enabled: false },
      clientCredentials: { enabled: true },
      registration: { enabled: true, initialAccessToken: true, policies: { policy } },
      registrationManagement: { enabled: true, rotateRegistrationAccessToken: true },
    },
    ttl: { ClientCredentials: 60 },
  });
  app.use("/tenant", provider.callback());
  const initialAccessToken = await new provider.InitialAccessToken({ policies: ["policy"] }).save();
  return requestFor(issuer, { scopes: ["openid"], initialAccessToken });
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
  const error = await failure(
    resolverWith().resolve({ ...request, initialAccessToken: "LEAK-wrong" }),
  );
  expect(error).toMatchObject({ step: "registration", status: 401, oauthError: "invalid_token" });
});

it.each([
  "com.example.app:/callback",
  "http://127.0.0.1:8080/callback",
  "http://127.0.0.2/callback",
  "https://localhost:3000/callback",
])("picks an application_type with which oidc-provider takes %s", async (redirectUri) => {
  const resolver = resolverWith();
  const { key } = await resolver.resolve({ ...(await startOidcProvider()), redirectUri });
  expect([key.redirectUri, resolver.warnings()]).toEqual([redirectUri, []]);
});

it("shows oidc-provider's reason for a refusal, and warns of what it replaces", async () => {
  const request = await startOidcProvider((_, client) => {
    client.grant_types = ["authorization_code"];
  });
  const resolver = resolverWith({ showServerErrors: true });
  const asWeb = {
    redirectUri: "com.example.app:/done",
    clientMetadata: { application_type: "web" },
  };
  expect((await failure(resolver.resolve({ ...request, ...asWeb }))).message).toContain(
    "must only contain web uris",
  );
  await resolver.resolve({
    ...request,
    clientMetadata: { grant_types: ["authorization_code", "client_credentials"] },
  });
  expect(resolver.warnings()).toMatchObject([
    { field: "grant_types", missing: ["client_credentials"] },
  ]);
});

it.each([
  ["keeps the client if an update rotates its secret", ["POST", "PUT"], 1],
  ["registers anew if it does not", ["POST"], 3],
])("renews twice at oidc-provider, and %s", async (_, rotatesOn, clientCount) => {
  const advance = stopClock();
  const request = await startOidcProvider(({ method }, client) => {
    if (!rotatesOn.includes(method)) return;
    client.client_secret = `LEAK-${randomUUID()}`;
    client.client_secret_expires_at = (Date.now() + 10 * DAY) / 1000;
  });
  const clientMetadata = { grant_types: ["authorization_code", "client_credentials"] };
  const resolver = resolverWith({ renewBeforeMs: 2 * DAY });
  const clientIds = new Set();
  for (let turn = 0; turn < 3; turn++, advance(9 * DAY)) {
    const record = await resolver.resolve({ ...request, clientMetadata });
    expect(record.clientSecretExpiresAt.getTime()).toBe(Date.now() + 10 * DAY);
    expect(await requestToken(record, { grant_type: "client_credentials" })).toBe(200);
    clientIds.add(record.clientId);
  }
  expect([clientIds.size, resolver.warnings()]).toEqual([clientCount, []]);
});

describe("the MCP SDK's server", () => {
  /** The code flow, set up as the manual shows it. */
  async function signIn(record, issuer = record.serverIssuer) {
    const { authorizationEndpoint, tokenEndpoint, clientId, clientSecret } = record;
    const isBasic = record.tokenEndpointAuthMethod === "client_secret_basic";
    const config = new openid.Configuration(
      { issuer, authorization_endpoint: authorizationEndpoint, token_endpoint: tokenEndpoint },
      clientId,
      undefined,
      (isBasic ? openid.ClientSecretBasic : openid.ClientSecretPost)(clientSecret),
    );
    openid.allowInsecureRequests(config);
    const pkceCodeVerifier = openid.randomPKCECodeVerifier();
    const url = openid.buildAuthorizationUrl(config, {
      redirect_uri: record.key.redirectUri,
      code_challenge: await openid.calculatePKCECodeChallenge(pkceCodeVerifier),
      code_challenge_method: "S256",
    });
    return openid.authorizationCodeGrant(config, await visit(url), { pkceCodeVerifier }).then(
      ({ token_type }) => token_type,
      (error) => error.error ?? error.cause.message,
    );
  }

  it("is found from its URL, and openid-client signs in with the stored record", async () => {
    const { origin, url, clients } = await startMcpServer();
    const upstream = await resolverWith().findUpstream(url);
    expect(upstream).toEqual({ upstreamIssuer: `${origin}/`, scopes: ["tools"] });

    const record = await storedAfterRestart(requestFor(origin, { scopes: upstream.scopes }));
    expect([clients.size, record.tokenEndpointAuthMethod]).toEqual([1, "client_secret_post"]);
    expect(record.clientSecretExpiresAt.getTime()).toBe(
      clients.get(record.clientId).client_secret_expires_at * 1000,
    );
    expect(await signIn(record)).toBe("bearer");
    expect(await signIn({ ...record, clientSecret: "wrong" })).toBe("invalid_client");
    // The issuer as the caller wrote it lacks the server's trailing slash.
    expect(await signIn(record, record.key.upstreamId)).toContain('"iss"');
  });

  it("needs serverMetadata beside three endpoints, since it takes no Basic", async () => {
    const { origin } = await startMcpServer();
    const serverMetadata = await (await fetch(origin + OAUTH_PATH)).json();
    const request = requestFor(origin, { scopes: [], endpoints: endpointsAt(origin) });
    expect(await signIn(await resolverWith().resolve(request), `${origin}/`)).toBe(
      "invalid_request",
    );
    expect(await signIn(await resolverWith().resolve({ ...request, serverMetadata }))).toBe(
      "bearer",
    );
  });

  it("gets one POST for twenty calls once it limits the rate", async () => {
    const server = await startMcpServer({ rateLimit: { max: 1 } });
    await resolverWith().resolve(requestFor(server.origin));
    const resolver = resolverWith();
    for (let call = 0; call < 20; call++) {
      const error = await failure(resolver.resolve(requestFor(server.origin)));
      expect(error).toMatchObject({ status: 429, oauthError: "too_many_requests" });
      expect(error.retryAfterMs).toBeGreaterThan(3_000_000);
    }
    expect(server.posts).toBe(2);
  });

  it("has no RFC 7592, so renewal registers anew, once", async () => {
    const advance = stopClock();
    const server = await startMcpServer();
    const resolver = resolverWith({ renewBeforeMs: 2 * DAY });
    const resolve = () => resolver.resolve(requestFor(server.origin, { scopes: [] }));
    await resolve();
    advance(29 * DAY);
    await resolve();
    advance(2 * DAY);
    expect([await signIn(await resolve()), server.posts]).toEqual(["bearer", 2]);
  });
});
