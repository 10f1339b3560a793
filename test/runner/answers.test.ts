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
  stopClock,
} from "../support/upstream.js";

describe("a grant that differs from the request", () => {
  const method = (token_endpoint_auth_method) => ({ token_endpoint_auth_method });
  const asking = (name) => ({ clientMetadata: method(name) });
  const S256 = { code_challenge_methods_supported: ["S256"] };
  const noSecret = { client_secret: null };
  const badMethod = [{ field: "token_endpoint_auth_method" }];
  const noPkce = [{ field: "code_challenge_methods_supported" }];

  it.each([
    [{ redirect_uris: ["https://app.example/other"] }, {}, {}, [{ field: "redirect_uris" }]],
    [{ scope: "openid admin" }, {}, {}, [{ field: "scope", missing: ["email"] }]],
    [{ scope: ["email"] }, {}, {}, [{ field: "scope", missing: ["openid"] }]],
    [
      { grant_types: ["authorization_code"], response_types: [] },
      {},
      {},
      [{ field: "grant_types", missing: ["refresh_token"] }, { field: "response_types" }],
    ],
    [{ ...method("client_secret_post"), ...noSecret }, {}, {}, badMethod],
    [method("private_key_jwt"), {}, {}, badMethod],
    [noSecret, asking("none"), {}, noPkce],
    [noSecret, asking("none"), { code_challenge_methods_supported: ["plain"] }, noPkce],
    [{ ...method("none"), ...noSecret }, {}, {}, noPkce],
    [noSecret, asking("none"), S256, []],
    [{ ...method("private_key_jwt"), ...noSecret }, asking("private_key_jwt"), {}, []],
    [method("client_secret_jwt"), {}, {}, []],
    [{ scope: "email admin openid", grant_types: null }, {}, {}, []],
    [
      { redirect_uris: ["http://127.0.0.1/done"] },
      { redirectUri: "http://127.0.0.1:81/done" },
      {},
      [],
    ],
  ])(
    "is used, with a warning for each shortfall (%#)",
    async (grant, changes, metadata, expected) => {
      const { origin } = await startUpstream({ grant, metadata });
      const resolver = resolverWith();
      expect((await resolver.resolve(requestFor(origin, changes))).clientId).toBe("client-1");
      expect(resolver.warnings()).toMatchObject(expected);
      for (const { message, field } of resolver.warnings()) expect(message).toContain(field);
    },
  );
});

describe("Retry-After", () => {
  it.each([
    [429, "/register", [OAUTH_PATH, "/register"]],
    [503, OAUTH_PATH, [OAUTH_PATH]],
  ])("with %i at %s pauses that upstream alone, for any key", async (status, path, paths) => {
    const advance = stopClock();
    const [upstream, resolver] = [await startUpstream(), resolverWith()];
    const resolve = (scope) => resolver.resolve(requestFor(upstream.origin, { scopes: [scope] }));
    await resolve("stored");
    upstream.paths = [];
    const usual = upstream.routes[path];
    upstream.routes[path] = () => [status, "", { "retry-after": "20" }];

    for (let second = 0; second < 20; second++, advance(1000)) {
      const retryAfterMs = (20 - second) * 1000;
      expect(await failure(resolve(`scope-${second % 2}`))).toMatchObject({
        code: "HTTP_ERROR",
        status,
        retryAfterMs,
      });
      if (second > 0) continue;
      expect((await resolve("stored")).clientId).toBe("client-1");
      await resolver.resolve(requestFor((await startUpstream()).origin));
    }
    expect(upstream.paths).toEqual(paths);
    upstream.routes[path] = usual;
    expect((await resolve("scope-0")).clientId).not.toBe("client-1");
  });

  it.each([
    ["Sun, 06 Nov 1994 08:50:07 GMT", 30_000, 1],
    ["Sun, 06 Nov 1994 08:00:00 GMT", 0, 2],
    ["0", 0, 2],
    ["-1", undefined, 2],
    ["LEAK", undefined, 2],
  ])("is read from %j", async (text, retryAfterMs, posts) => {
    const [upstream, resolver] = [await startUpstream(), resolverWith()];
    const headers = { "retry-after": text, date: "Sun, 06 Nov 1994 08:49:37 GMT" };
    upstream.routes["/register"] = () => [429, "", headers];
    const fail = () => failure(resolver.resolve(requestFor(upstream.origin)));
    expect((await fail()).retryAfterMs).toBe(retryAfterMs);
    await fail();
    expect(upstream.registrations).toHaveLength(posts);
  });

  it("pauses for an hour at most", async () => {
    const advance = stopClock();
    const [upstream, resolver] = [await startUpstream(), resolverWith()];
    upstream.routes["/register"] = (_, number) =>
      number === 1 ? [429, "", { "retry-after": "1900000000" }] : [201, upstream.grant(number)];
    await failure(resolver.resolve(requestFor(upstream.origin)));
    advance(3_600_000);
    expect((await resolver.resolve(requestFor(upstream.origin))).clientId).toBe("client-2");
  });
});

describe("showServerErrors", () => {
  const initialAccessToken = "LEAK/in+itial";
  const changes = { initialAccessToken, clientMetadata: { software_statement: "LEAK.statement" } };
  async function messageFor(answer, showServerErrors) {
    const upstream = await startUpstream();
    upstream.routes["/register"] = () => [400, ...answer];
    return (await failure(resolveAt(upstream, changes, { showServerErrors }))).message;
  }

  it.each([
    [[{ error: "invalid_request", error_description: "not\r\n\u001bhere" }], '"not here"'],
    [["", { "www-authenticate": 'Bearer error_description="not \\"here\\""' }], '"not \\"here\\""'],
    [[{ detail: ["not here"] }], JSON.stringify('{"detail":["not here"]}')],
    [["not here, <name>"], '"not here, <name>"'],
    [[`<!doctype html><style>${"a{}".repeat(200)}</style><h1>not here</h1>`], '"not here"'],
    [["here".repeat(1000)], `"${"here".repeat(75)}…"`],
  ])("adds the server's reason, which is otherwise withheld (%#)", async (answer, shown) => {
    const plain = await messageFor(answer, undefined);
    expect(plain).not.toContain("here");
    expect(await messageFor(answer, true)).toBe(`${plain}: ${shown}`);
  });

  it.each([
    { error_description: `unknown ${initialAccessToken} here` },
    { error_description: `unknown ${encodeURIComponent(initialAccessToken)} here` },
    { error_description: `unknown ${btoa(initialAccessToken)} here` },
    { error_description: "unknown LEAK.statement here" },
    { error_description: "unknown LEAK-issued here", client_secret: "LEAK-issued" },
    '{"error":{"text":"unknown LEAK\\/in\\u002bitial here"}}',
    "<p>unknown LEAK&#x2F;in&#43;itial here</p>",
    `${"x".repeat(285)} unknown ${initialAccessToken} here`,
  ])("masks a secret that the server repeats, and keeps the rest (%#)", async (body) => {
    expect(await messageFor([body], true)).toMatch(/unknown \[REDAC(?:TED\]\S{0,3} here|…)/);
  });

  it("masks the secret of the client that is replaced, however short", async () => {
    const upstream = await startUpstream({ grant: { client_secret: "LEAK" } });
    const resolver = resolverWith({ showServerErrors: true });
    const request = requestFor(upstream.origin, { rejectedClientId: "client-1" });
    await resolver.resolve(request);
    upstream.routes["/register"] = () => [409, "you have LEAK already"];
    expect((await failure(resolver.resolve(request))).message).toContain("[REDACTED]");
  });
});
