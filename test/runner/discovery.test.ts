// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { describe, expect, it } from "vitest";
import {
  endpointsAt,
  failure,
  OAUTH_PATH,
  OIDC_PATH,
  requestFor,
  resolveAt,
  resolverWith,
  startUpstream,
} from "../support/upstream.js";

const token = { initialAccessToken: "LEAK-initial" };

describe("discovery", () => {
  it.each([
    ["", OIDC_PATH, "/"],
    ["/", OAUTH_PATH, ""],
    ["/tenant", `${OAUTH_PATH}/tenant`, "/tenant/"],
    ["/tenant", `${OIDC_PATH}/tenant`, "/tenant"],
    ["//tenant", `//tenant${OIDC_PATH}`, "//tenant"],
    ["/tenant/", `/tenant${OIDC_PATH}`, "/tenant"],
  ])("finds the issuer path %j at %s", async (asked, location, named) => {
    const upstream = await startUpstream();
    delete upstream.routes[OAUTH_PATH];
    upstream.routes[location] = () => [
      200,
      { ...upstream.metadata, issuer: upstream.origin + named },
    ];
    const record = await resolveAt(upstream, { upstreamIssuer: upstream.origin + asked });
    expect(record.key.upstreamId).toBe(upstream.origin + asked);
    expect(record.serverIssuer).toBe(upstream.origin + named);
  });

  it.each([
    ["", [OAUTH_PATH, OIDC_PATH]],
    ["/mcp", [`${OAUTH_PATH}/mcp`, `${OIDC_PATH}/mcp`, `/mcp${OIDC_PATH}`]],
  ])("looks for %j in order, and then points to findUpstream", async (path, paths) => {
    const upstream = await startUpstream();
    upstream.routes = {};
    const error = await failure(resolveAt(upstream, { upstreamIssuer: upstream.origin + path }));
    expect(error).toMatchObject({ code: "HTTP_ERROR", status: 404 });
    expect(error.message).toContain("findUpstream");
    expect(upstream.paths).toEqual(paths);
  });

  it.each([
    ["lacks the endpoint", (metadata) => [200, { ...metadata, registration_endpoint: null }]],
    ["is a web page", () => [200, "<html>"]],
    ["is forbidden", () => [403, ""]],
    ["is a huge page", () => [200, "x".repeat(2 ** 21)]],
  ])("tries OpenID Connect when the other form %s", async (_, answer) => {
    const upstream = await startUpstream();
    upstream.routes[OIDC_PATH] = upstream.routes[OAUTH_PATH];
    upstream.routes[OAUTH_PATH] = () => answer(upstream.metadata);
    expect((await resolveAt(upstream)).clientId).toBe("client-1");
  });

  it("is skipped when the endpoints are given", async () => {
    const upstream = await startUpstream();
    const { tokenEndpoint, serverIssuer } = await resolveAt(upstream, {
      endpoints: endpointsAt(upstream.origin),
    });
    expect([tokenEndpoint, serverIssuer]).toEqual([`${upstream.origin}/token`, undefined]);
    expect(upstream.paths).toEqual(["/register"]);
  });

  it.each([
    [{ issuer: "https://other.example/LEAK-initial" }, "ISSUER_MISMATCH"],
    [{ issuer: "https://me:LEAK@other.example" }, "ISSUER_MISMATCH"],
    [{ issuer: "https://other.example?a=LEAK" }, "ISSUER_MISMATCH"],
    [{ issuer: 1 }, "INVALID_RESPONSE"],
    [{ registration_endpoint: undefined }, "NO_REGISTRATION_ENDPOINT"],
    [{ token_endpoint: undefined }, "INVALID_RESPONSE"],
    [{ token_endpoint: "https://idp.example/a|b" }, "INVALID_RESPONSE"],
    [{ token_endpoint: "http://idp.example/token" }, "INSECURE_URL"],
    [{ authorization_endpoint: "https://me:LEAK@idp.example/" }, "INSECURE_URL"],
    [{ token_endpoint_auth_methods_supported: ["private_key_jwt"] }, "NO_AUTH_METHOD"],
    [
      {
        token_endpoint_auth_methods_supported: ["none"],
        code_challenge_methods_supported: ["plain"],
      },
      "NO_AUTH_METHOD",
    ],
  ])("refuses bad metadata, found or given, before registering (%#)", async (metadata, code) => {
    const upstream = await startUpstream({ metadata });
    for (const serverMetadata of [undefined, upstream.metadata]) {
      const error = await failure(resolveAt(upstream, { ...token, serverMetadata }));
      expect(error).toMatchObject({ step: "discovery", code });
    }
    expect(upstream.registrations).toEqual([]);
  });
});

describe("a redirect of the metadata", () => {
  it("is followed within the origin", async () => {
    const upstream = await startUpstream();
    upstream.routes["/b/there"] = upstream.routes[OAUTH_PATH];
    upstream.routes[OAUTH_PATH] = () => [301, "", { location: `${upstream.origin}/b/on` }];
    upstream.routes["/b/on"] = () => [307, "", { location: "there" }];
    await resolveAt(upstream);
    expect(upstream.paths).toEqual([OAUTH_PATH, "/b/on", "/b/there", "/register"]);
  });

  it.each([
    ["to another origin", (_, other) => ({ location: other + OAUTH_PATH }), 1],
    ["with user info", (own) => ({ location: own.replace("//", "//me:LEAK@") }), 1],
    ["without a location", () => ({}), 1],
    ["in a circle", () => ({ location: OAUTH_PATH }), 6],
  ])("is refused %s", async (_, headers, requests) => {
    const [upstream, other] = [await startUpstream(), await startUpstream()];
    upstream.routes[OAUTH_PATH] = () => [302, "", headers(upstream.origin, other.origin)];
    expect(await failure(resolveAt(upstream))).toMatchObject({ code: "REDIRECTED", status: 302 });
    expect(upstream.paths).toEqual([...Array(requests).fill(OAUTH_PATH), OIDC_PATH]);
    expect(other.paths).toEqual([]);
  });
});

it.each([
  ["drops the path", (origin) => origin],
  ["names another host", () => "https://login.example/common"],
  ["holds a template", (origin) => `${origin}/{tenantid}/v2.0`],
])("takes metadata that %s only with acceptIssuers", async (_, issuerAt) => {
  const upstream = await startUpstream();
  const issuer = issuerAt(upstream.origin);
  upstream.routes[`${OAUTH_PATH}/common`] = () => [200, { ...upstream.metadata, issuer }];
  const upstreamIssuer = `${upstream.origin}/common`;
  const accepting = (other) => resolveAt(upstream, { upstreamIssuer, acceptIssuers: [other] });

  const { code, message } = await failure(accepting(`${issuer}/other`));
  expect(code).toBe("ISSUER_MISMATCH");
  expect(message).toContain(`"${issuer}"`);
  expect(message).toContain("acceptIssuers");
  const { serverIssuer, key } = await accepting(issuer);
  expect([serverIssuer, key.upstreamId]).toEqual([issuer, upstreamIssuer]);
});

it("says when a server takes client ID metadata documents in place of registrations", async () => {
  const metadata = { registration_endpoint: null, client_id_metadata_document_supported: true };
  const { message } = await failure(resolveAt(await startUpstream({ metadata })));
  expect(message).toContain("client ID metadata document");
});

describe("what the caller knows of the server", () => {
  it("replaces discovery", async () => {
    const upstream = await startUpstream();
    const { serverIssuer } = await resolveAt(upstream, { serverMetadata: upstream.metadata });
    expect([serverIssuer, upstream.paths]).toEqual([upstream.origin, ["/register"]]);
  });

  it("is applied to a stored record, for that caller alone", async () => {
    const upstream = await startUpstream();
    const resolver = resolverWith();
    const resolve = async (changes) => {
      const record = await resolver.resolve(requestFor(upstream.origin, changes));
      return [
        record.clientId,
        record.serverIssuer,
        record.authorizationEndpoint,
        record.tokenEndpoint,
      ];
    };
    const [, issuer, authorize, usual] = await resolve();
    const [inside, moved] = ["https://inside.example/token", "https://moved.example/authorize"];
    const serverMetadata = {
      issuer: `${issuer}/`,
      authorization_endpoint: moved,
      token_endpoint: usual,
    };
    const endpoints = { tokenEndpoint: inside };
    expect(
      await Promise.all([
        resolve({ endpoints }),
        resolve({ serverMetadata, endpoints }),
        resolve(),
      ]),
    ).toEqual([
      ["client-1", issuer, authorize, inside],
      ["client-1", `${issuer}/`, moved, inside],
      ["client-1", issuer, authorize, usual],
    ]);
    const foreign = { serverMetadata: { ...serverMetadata, issuer: "https://other.example" } };
    expect((await failure(resolve(foreign))).code).toBe("ISSUER_MISMATCH");
    expect(upstream.paths).toEqual([OAUTH_PATH, "/register"]);
  });
});
