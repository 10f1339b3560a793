// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, vi } from "vitest";
import { MemoryStorage } from "../../src/index.js";
import { DCRResolver } from "../../src/runner/index.js";
import { expectNoLeak, rejectionOf } from "./leaks.js";

export const OAUTH_PATH = "/.well-known/oauth-authorization-server";
export const OIDC_PATH = "/.well-known/openid-configuration";

/** An HTTP server on a free loopback port, closed after the test. */
export async function listen(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { server, origin: `http://127.0.0.1:${server.address().port}` };
}

/**
 * A scriptable OAuth server. Each of `routes` answers a path with `[status, body, headers]`, or
 * handles the response itself and returns nothing.
 */
export async function startUpstream({ metadata = {}, grant = {} } = {}) {
  const upstream = { paths: [], registrations: [] };
  const { origin } = await listen(async (request, response) => {
    upstream.paths.push(request.url);
    if (request.method === "POST")
      upstream.registrations.push({ body: await json(request), headers: request.headers });
    const answer = await (upstream.routes[request.url] ?? (() => [404, "Not found"]))(
      response,
      upstream.registrations.length,
      request,
    );
    if (answer === undefined) return;
    const [status, body, headers] = answer;
    response.writeHead(status, headers).end(typeof body === "string" ? body : JSON.stringify(body));
  });

  upstream.origin = origin;
  upstream.metadata = {
    issuer: origin,
    registration_endpoint: `${origin}/register`,
    authorization_endpoint: `${origin}/authorize`,
    token_endpoint: `${origin}/token`,
    ...metadata,
  };
  upstream.grant = (number) => ({
    client_id: `client-${number}`,
    client_secret: "LEAK-secret",
    client_secret_expires_at: 0,
    ...grant,
  });
  upstream.routes = {
    [OAUTH_PATH]: () => [200, upstream.metadata],
    "/register": (_, number) => [201, upstream.grant(number)],
  };
  /** Holds back the answer to the next registration until the function that it returns is called. */
  upstream.holdNextRegistration = () => {
    const [usual, held] = [upstream.routes["/register"], upstream.registrations.length + 1];
    let release: () => void;
    const released = new Promise((resolve) => {
      release = resolve;
    });
    upstream.routes["/register"] = async (response, number) => {
      if (number === held) await released;
      return usual(response, number);
    };
    return release;
  };
  return upstream;
}

export function requestFor(upstreamIssuer, changes = {}) {
  return {
    issuer: "https://app.example",
    upstreamIssuer,
    redirectUri: "https://app.example/callback",
    scopes: ["openid", "email"],
    ...changes,
  };
}

/** A resolver whose log lines are kept, and are checked for secrets after the test. */
export function resolverWith(options = {}) {
  const lines = [];
  const method = (level) => [level, (fields, message) => lines.push({ level, message, ...fields })];
  const logger = Object.fromEntries(["debug", "info", "warn", "error"].map(method));
  onTestFinished(() => expectNoLeak(lines));
  return Object.assign(
    new DCRResolver({ store: new MemoryStorage(), logger, allowLoopbackHttp: true, ...options }),
    { lines, warnings: () => lines.filter(({ level }) => level === "warn") },
  );
}

export function resolveAt(upstream, changes, options) {
  return resolverWith(options).resolve(requestFor(upstream.origin, changes));
}

/** The `ResolveError` of a call, checked for secrets. */
export async function failure(call) {
  const error = await rejectionOf(call);
  expectNoLeak(error);
  expect(error.name).toBe("ResolveError");
  return error;
}

/** Stops the date, and no timer, for this test. Returns a function that moves it on by milliseconds. */
export function stopClock() {
  vi.useFakeTimers({ toFake: ["Date"], now: Math.ceil(Date.now() / 1000) * 1000 });
  onTestFinished(() => vi.useRealTimers());
  return (milliseconds) => vi.setSystemTime(Date.now() + milliseconds);
}

export function endpointsAt(origin) {
  return {
    registrationEndpoint: `${origin}/register`,
    authorizationEndpoint: `${origin}/authorize`,
    tokenEndpoint: `${origin}/token`,
  };
}
