// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { describe, expect, it } from "vitest";
import {
  failure,
  OAUTH_PATH,
  requestFor,
  resolveAt,
  resolverWith,
  startUpstream,
} from "../support/upstream.js";

const token = { initialAccessToken: "LEAK-initial" };

describe("the registration request", () => {
  it("carries the token, the key's values and the caller's metadata", async () => {
    const upstream = await startUpstream({
      metadata: { grant_types_supported: ["authorization_code"] },
    });
    await resolveAt(upstream, { ...token, clientMetadata: { client_name: "App" } });
    const [{ body, headers }] = upstream.registrations;
    expect(headers.authorization === `Bearer ${token.initialAccessToken}`).toBe(true);
    expect(body).toEqual({
      client_name: "App",
      application_type: "web",
      grant_types: ["authorization_code"],
      response_types: ["code"],
      token_endpoint_auth_method: "client_secret_basic",
      redirect_uris: ["https://app.example/callback"],
      scope: "openid email",
    });
  });

  it.each([
    [{}, "app.example", "web"],
    [{ issuer: "my-cli", redirectUri: "http://[::1]:8080/done" }, "my-cli", "native"],
    [{ issuer: "urn:app", redirectUri: "http://localhost/done" }, "urn:app", "native"],
    [{ redirectUri: "http://localhost.app.example/done" }, "app.example", "web"],
    [{ clientMetadata: { application_type: "native", client_name: "App" } }, "App", "native"],
  ])("for %j has the name %s and the type %s", async (changes, client_name, application_type) => {
    const upstream = await startUpstream();
    await resolveAt(upstream, changes);
    expect(upstream.registrations[0].body).toMatchObject({ client_name, application_type });
  });

  it.each([
    [["none", "client_secret_post", "client_secret_basic"], "client_secret_basic"],
    [["none", "client_secret_post"], "client_secret_post"],
    [["private_key_jwt", "none"], "none"],
  ])("picks from %j the method %s", async (offered, method) => {
    const upstream = await startUpstream({
      metadata: {
        token_endpoint_auth_methods_supported: offered,
        code_challenge_methods_supported: ["S256"],
      },
    });
    const record = await resolveAt(upstream);
    expect(upstream.registrations[0].body.token_endpoint_auth_method).toBe(method);
    // This server issues a secret even when it is asked for none.
    expect([record.tokenEndpointAuthMethod, "clientSecret" in record]).toEqual([method, true]);
  });

  it("takes the token to another origin only if the caller named the endpoint", async () => {
    const elsewhere = await startUpstream();
    const registrationEndpoint = elsewhere.metadata.registration_endpoint;
    const upstream = await startUpstream({
      metadata: { registration_endpoint: registrationEndpoint },
    });
    expect((await failure(resolveAt(upstream, token))).code).toBe("UNTRUSTED_ENDPOINT");
    expect(elsewhere.paths).toEqual([]);
    await resolveAt(upstream);
    await resolveAt(upstream, { ...token, endpoints: { registrationEndpoint } });
    expect(elsewhere.registrations.map(({ headers }) => "authorization" in headers)).toEqual([
      false,
      true,
    ]);
  });

  it.each([
    [{ upstreamIssuer: "http://idp.example" }, true, "INSECURE_URL"],
    [{ upstreamIssuer: "http://127.0.0.1.idp.example" }, true, "INSECURE_URL"],
    [{ upstreamIssuer: "http://localhost" }, undefined, "INSECURE_URL"],
    [{ endpoints: { tokenEndpoint: "http://idp.example" } }, true, "INSECURE_URL"],
    [{ upstreamIssuer: "https://idp.example?LEAK" }, true, "INVALID_REQUEST"],
    [{ scopes: ["openid email"] }, true, "INVALID_REQUEST"],
    [{ initialAccessToken: "LEAK\n" }, true, "INVALID_REQUEST"],
    [{ endpoints: null }, true, "INVALID_REQUEST"],
    [{ acceptIssuers: "https://idp.example" }, true, "INVALID_REQUEST"],
    [{ serverMetadata: "LEAK" }, true, "INVALID_REQUEST"],
    [{ serverMetadata: null }, true, "INVALID_REQUEST"],
    [{ redirectUri: "/callback" }, true, "INVALID_REQUEST"],
    [{ clientMetadata: { scope: "admin" } }, true, "INVALID_REQUEST"],
  ])("is not made for a bad request (%#)", async (changes, allowLoopbackHttp, code) => {
    const fetch = () => Promise.reject(new Error("must not be called"));
    const error = await failure(
      resolverWith({ allowLoopbackHttp, fetch }).resolve(
        requestFor("https://idp.example", changes),
      ),
    );
    expect(error).toMatchObject({ step: "request", code });
  });
});

describe("what servers in the field answer", () => {
  const inSeconds = 4_102_444_800;
  const expiry = { clientSecretExpiresAt: new Date(inSeconds * 1000) };
  const noSecret = {
    clientSecret: undefined,
    clientSecretExpiresAt: undefined,
    tokenEndpointAuthMethod: "none",
  };
  const never = { clientSecretExpiresAt: undefined };

  it.each([
    ["no expiry", { client_secret_expires_at: undefined }, never],
    ["a null expiry", { client_secret_expires_at: null }, never],
    ["-1 as expiry", { client_secret_expires_at: -1 }, never],
    ["the largest number as expiry", { client_secret_expires_at: Number.MAX_SAFE_INTEGER }, never],
    ["an expiry in seconds", { client_secret_expires_at: inSeconds }, expiry],
    ["an expiry as text", { client_secret_expires_at: String(inSeconds) }, expiry],
    ["an expiry in milliseconds", { client_secret_expires_at: inSeconds * 1000 }, expiry],
    ["a null secret", { client_secret: null, client_secret_expires_at: 1 }, noSecret],
    ["an empty secret", { client_secret: "" }, noSecret],
    [
      "null and empty optional fields",
      {
        registration_access_token: "",
        registration_client_uri: null,
        token_endpoint_auth_method: "",
        client_name: null,
      },
      {
        registrationAccessToken: undefined,
        registrationClientUri: undefined,
        tokenEndpointAuthMethod: "client_secret_basic",
      },
    ],
    ["scope as an array", { scope: ["openid"] }, { clientId: "client-1" }],
    [
      "another method",
      { token_endpoint_auth_method: "client_secret_post" },
      { tokenEndpointAuthMethod: "client_secret_post" },
    ],
    [
      "a relative management URI",
      { registration_client_uri: "/clients/1" },
      { registrationClientUri: expect.stringMatching(/^http:.*\d\/clients\/1$/) },
    ],
    [
      "an insecure management URI",
      { registration_client_uri: "http://idp.example/1" },
      { registrationClientUri: undefined },
    ],
  ])("works with %s", async (_, grant, expected) => {
    const record = await resolveAt(await startUpstream({ grant }));
    expect(Object.fromEntries(Object.keys(expected).map((name) => [name, record[name]]))).toEqual(
      expected,
    );
  });

  it.each([5, "soon"])(
    "logs the client that it abandons over the expiry %j",
    async (client_secret_expires_at) => {
      const resolver = resolverWith();
      await failure(
        resolver.resolve(
          requestFor((await startUpstream({ grant: { client_secret_expires_at } })).origin),
        ),
      );
      expect(resolver.lines).toMatchObject([{ level: "error", clientId: "client-1" }]);
    },
  );

  it("works with 200 in place of 201", async () => {
    const upstream = await startUpstream();
    upstream.routes["/register"] = () => [200, upstream.grant(1)];
    expect((await resolveAt(upstream)).clientId).toBe("client-1");
  });

  it("logs the public fields although an endpoint's query holds the same short text", async () => {
    const metadata = { token_endpoint: "https://idp.example/token?v=1&for=client" };
    const resolver = resolverWith();
    await resolver.resolve(requestFor((await startUpstream({ metadata })).origin));
    expect(resolver.lines[0].credentials.clientId).toBe("client-1");
  });

  it("logs no secret that the server repeats in a public field", async () => {
    const grant = {
      client_id: "LEAK-initial",
      registration_access_token: "LEAK/token",
      registration_client_uri: "/c/LEAK%2Ftoken",
    };
    const resolver = resolverWith();
    await resolver.resolve(requestFor((await startUpstream({ grant })).origin, token));
    expect(resolver.lines[0].credentials).toMatchObject({
      clientId: "[REDACTED]",
      registrationClientUri: expect.stringMatching(/\d\/\[REDACTED\]$/),
    });
  });
});

describe("a failed registration is reported, and never retried", () => {
  const endless = (response) => {
    const write = () => response.write("x".repeat(65_536), (error) => error || write());
    write();
  };

  it.each([
    [
      "an OAuth error",
      () => [400, { error: "invalid_redirect_uri", error_description: "LEAK-initial" }],
      {
        code: "HTTP_ERROR",
        status: 400,
        oauthError: "invalid_redirect_uri",
        message: "DCR registration failed: the server answered HTTP 400 with invalid_redirect_uri",
      },
    ],
    [
      "an OAuth error with status 200",
      () => [200, { error: "access_denied" }],
      { oauthError: "access_denied" },
    ],
    [
      "a challenge",
      () => [401, "", { "www-authenticate": 'Bearer error="invalid_token"' }],
      { oauthError: "invalid_token" },
    ],
    [
      "a secret as the error code",
      () => [400, { error: "LEAK-initial" }],
      { code: "HTTP_ERROR", oauthError: undefined },
    ],
    [
      "a body that is not JSON",
      () => [502, "<h1>LEAK</h1>"],
      { status: 502, message: expect.stringContaining("not JSON") },
    ],
    [
      "a success that is not JSON",
      () => [201, '{"client_secret":LEAK'],
      { code: "INVALID_RESPONSE" },
    ],
    ["no client id", () => [201, { client_secret: "LEAK" }], { code: "INVALID_RESPONSE" }],
    [
      "an unreadable expiry",
      () => [201, { client_id: "a", client_secret: "LEAK", client_secret_expires_at: "LEAK" }],
      { code: "INVALID_RESPONSE" },
    ],
    [
      "an expired secret",
      () => [201, { client_id: "a", client_secret: "LEAK", client_secret_expires_at: 5 }],
      { code: "SECRET_EXPIRED" },
    ],
    ["a redirect", () => [307, "", { location: "/elsewhere" }], { code: "REDIRECTED" }],
    ["a lost connection", (response) => void response.destroy(), { code: "NETWORK_ERROR" }],
    ["an endless body", endless, { code: "RESPONSE_TOO_LARGE" }],
    ["a stalled body", (response) => void response.write("{"), { code: "TIMEOUT" }],
  ])("%s", async (_, route, expected) => {
    const upstream = await startUpstream();
    upstream.routes["/register"] = route;
    const error = await failure(
      resolveAt(upstream, token, expected.code === "TIMEOUT" ? { timeoutMs: 2000 } : {}),
    );
    expect(error).toMatchObject({ step: "registration", ...expected });
    expect(upstream.paths).toEqual([OAUTH_PATH, "/register"]);
  });

  it.each([
    [(_, init) => Promise.reject(new Error("LEAK", { cause: init })), "NETWORK_ERROR"],
    [() => new Promise(() => {}), "TIMEOUT"],
  ])("also from an injected fetch (%#)", async (fetch, code) => {
    const error = await failure(
      resolverWith({ fetch, timeoutMs: 50 }).resolve(requestFor("https://idp.example", token)),
    );
    expect(error).toMatchObject({ step: "discovery", code });
  });
});
