// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { beforeEach, describe, expect, it } from "vitest";
import { rejectionOf } from "../support/leaks.js";
import { failure, resolverWith, startUpstream } from "../support/upstream.js";

const ROOT = "/.well-known/oauth-protected-resource";
const upstreamIssuer = "https://idp.example/tenant/";
let server: Awaited<ReturnType<typeof startUpstream>>;
beforeEach(async () => {
  server = await startUpstream();
});

const find = (path = "/v1/mcp", options = {}) =>
  resolverWith(options).findUpstream(server.origin + path);
function publish(location, path, changes = {}) {
  const metadata = { resource: server.origin + path, authorization_servers: [upstreamIssuer] };
  server.routes[location] = () => [200, { ...metadata, ...changes }];
}
function challenge(text) {
  server.routes["/v1/mcp"] = () => [401, "", { "www-authenticate": text }];
}

describe("a resource's metadata", () => {
  it.each([
    ["/v1/mcp", `${ROOT}/v1/mcp`, "/v1/mcp"],
    ["/v1/mcp", `${ROOT}/v1/mcp`, "/v1/mcp/"],
    ["/v1/mcp/", `${ROOT}/v1/mcp`, "/v1/mcp"],
    ["/v1/mcp/", `${ROOT}/v1/mcp/`, "/v1/mcp/"],
    ["/v1/mcp", ROOT, "/v1/mcp"],
    ["/v1/mcp", ROOT, ""],
    ["/v1/mcp?team=a#top", `${ROOT}/v1/mcp?team=a`, "/v1/mcp?team=a"],
    ["/v1/mcp?team=a", ROOT, "/v1"],
    ["", ROOT, "/"],
  ])("for %j is found at %s, naming %j", async (asked, location, named) => {
    publish(location, named);
    expect(await find(asked)).toEqual({ upstreamIssuer, scopes: [] });
  });

  it("is looked for under the path before the root, and its absence is explained", async () => {
    const error = await failure(find("/v1/mcp?key=LEAK"));
    expect(error).toMatchObject({ step: "discovery", code: "HTTP_ERROR", status: 404 });
    expect(error.message).toContain("RFC 9728");
    expect(server.paths.map((path) => path.split("?")[0])).toEqual([
      "/v1/mcp",
      `${ROOT}/v1/mcp`,
      ROOT,
    ]);
  });

  it("gives the first issuer that can be used, and scopes that resolve takes", async () => {
    publish(ROOT, "", {
      authorization_servers: ["http://idp.example", null, upstreamIssuer, "https://other.example"],
      scopes_supported: ["read", "read write", "", 7, 'a"b'],
    });
    expect(await find()).toEqual({ upstreamIssuer, scopes: ["read", "write"] });
  });

  it.each([
    ["/v1/other", {}, "RESOURCE_MISMATCH"],
    ["/v1/m", {}, "RESOURCE_MISMATCH"],
    ["/v1/mcp/deeper", {}, "RESOURCE_MISMATCH"],
    ["/v1/mcp?key=LEAK", {}, "RESOURCE_MISMATCH"],
    ["", { resource: "https://other.example/v1/mcp" }, "RESOURCE_MISMATCH"],
    ["", { resource: "mcp" }, "RESOURCE_MISMATCH"],
    ["", { resource: undefined }, "INVALID_RESPONSE"],
    ["", { authorization_servers: [] }, "INVALID_RESPONSE"],
    ["", { authorization_servers: ["https://idp.example?LEAK"] }, "INVALID_RESPONSE"],
    ["", { authorization_servers: ["http://idp.example"] }, "INSECURE_URL"],
    ["", { resource_name: "x".repeat(2 ** 20) }, "RESPONSE_TOO_LARGE"],
  ])("is refused (%#)", async (named, changes, code) => {
    publish(`${ROOT}/v1/mcp`, named, changes);
    expect(await failure(find())).toMatchObject({ step: "discovery", code });
  });
});

describe("a resource's challenge", () => {
  it.each([
    (url) => `Bearer resource_metadata="${url}", scope="read write"`,
    (url) => `Basic realm="a, scope=no", bearer Scope="read write",resource_metadata=${url}`,
    () => 'Bearer error_description="\\" scope=no", resource_metadata="/own", scope="read write"',
  ])("decides the location and the scopes (%#)", async (textFor) => {
    challenge(textFor(`${server.origin}/own`));
    publish("/own", "/v1/mcp", { scopes_supported: ["read", "write", "admin"] });
    expect(await find()).toEqual({ upstreamIssuer, scopes: ["read", "write"] });
    expect(server.paths).toEqual(["/v1/mcp", "/own"]);
  });

  it("leads to no insecure URL, and the usual location is still tried", async () => {
    challenge('Bearer resource_metadata="http://proxy.example/own"');
    const asked = [];
    const options = {
      fetch: async (url, init) =>
        url.startsWith(server.origin) ? fetch(url, init) : Response.json(asked.push(url)),
    };
    expect((await failure(find(undefined, options))).code).toBe("INSECURE_URL");
    publish(ROOT, "");
    expect((await find(undefined, options)).upstreamIssuer).toBe(upstreamIssuer);
    expect(asked).toEqual([]);
  });

  it.each([
    ["an event stream that never ends", (response) => void response.write(": hello\n\n")],
    ["a lost connection", (response) => void response.destroy()],
  ])("is not missed after %s", async (_, route) => {
    server.routes["/v1/mcp"] = route;
    publish(ROOT, "");
    // Waiting for the stream would outlast the test.
    expect((await find(undefined, { timeoutMs: 10 ** 9 })).upstreamIssuer).toBe(upstreamIssuer);
  });
});

it.each([
  ["http://mcp.example", "INSECURE_URL"],
  ["https://me:LEAK@mcp.example", "INSECURE_URL"],
  [undefined, "INVALID_REQUEST"],
  [new URL("https://mcp.example"), "TIMEOUT"],
])("holds the resource to the rules of any request (%#)", async (url, code) => {
  const resolver = resolverWith({ fetch: () => new Promise(() => {}), timeoutMs: 10 });
  expect((await failure(resolver.findUpstream(url))).code).toBe(code);
});

it("stops at an abort, and for a Retry-After", async () => {
  const resolver = resolverWith();
  const controller = new AbortController();
  server.routes["/"] = () => controller.abort();
  expect(await rejectionOf(resolver.findUpstream(server.origin, controller))).toBe(
    controller.signal.reason,
  );

  server.routes[`${ROOT}/mcp`] = () => [429, "", { "retry-after": "600" }];
  for (const _ of [1, 2])
    expect((await failure(resolver.findUpstream(`${server.origin}/mcp`))).status).toBe(429);
  expect(server.paths).toEqual(["/", "/mcp", `${ROOT}/mcp`]);
});
