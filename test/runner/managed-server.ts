// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { json } from "node:stream/consumers";
import { expect } from "vitest";
import { expectRecord } from "../support/records.js";
import { requestFor, resolverWith, startUpstream } from "../support/upstream.js";

/** A server with RFC 7592, which rotates the token on each request and the secret on `rotatesOn`. */
export async function startManaged(lifeMs) {
  const upstream = await startUpstream();
  const server = Object.assign(upstream, {
    lifeMs,
    rotatesOn: "PUT",
    calls: [],
    updates: [],
  });
  let serial = 0;
  const newSecret = () => ({
    client_secret: `LEAK-secret-${++serial}`,
    client_secret_expires_at: (Date.now() + server.lifeMs) / 1000,
  });
  const newToken = () => ({ registration_access_token: `LEAK-token-${++serial}` });
  server.grant = (number) => {
    server.client = {
      ...server.registrations.at(-1).body,
      client_id: `client-${number}`,
      client_id_issued_at: 1,
      logo_uri: "https://idp.example/default.png",
      registration_client_uri: `${server.origin}/manage`,
      ...newSecret(),
      ...newToken(),
    };
    return server.client;
  };
  server.routes["/manage"] = async (response, _, request) => {
    const { method, headers } = request;
    server.calls.push(method);
    if (method === "PUT") server.updates.push(await json(request));
    const instead = await server.before?.(method, response);
    if (instead) return instead;
    if (headers.authorization !== `Bearer ${server.client.registration_access_token}`)
      return [401, { error: "invalid_token" }];
    Object.assign(server.client, newToken(), method === server.rotatesOn ? newSecret() : {});
    return [200, { ...server.client, ...server.answers }];
  };
  /** Holds back the next management request until the function that it resolves to is called. */
  server.holdNext = () =>
    new Promise((arrived) => {
      server.before = () => {
        server.before = undefined;
        return new Promise((release) => arrived(() => release()));
      };
    });
  return server;
}

/** Eight resolvers, each on a connection of its own from `openStore`, meet a secret that is due. */
export async function expectOneRenewal(openStore) {
  const server = await startManaged(600_000);
  const stores = Array.from({ length: 8 }, openStore);
  const resolvers = stores.map((store) =>
    resolverWith({ store, renewBeforeMs: 3_600_000, leaseMs: 60_000, timeoutMs: 60_000 }),
  );
  const resolve = (resolver) => resolver.resolve(requestFor(server.origin));
  const due = { ...(await resolve(resolvers[0])), createdAt: new Date(Date.now() - 86_400_000) };
  await stores[0].storeDCRCredentials(due);
  server.lifeMs = 86_400_000;

  const held = server.holdNext();
  const answered = [];
  const calls = resolvers.map(async (resolver) => answered.push(await resolve(resolver)));
  const release = await held;
  await expect.poll(() => answered.length, { timeout: 60_000 }).toBe(7);
  release();
  await Promise.all(calls);

  const renewed = answered.pop();
  for (const record of answered) expectRecord(record, due);
  for (const resolver of resolvers) expectRecord(await resolve(resolver), renewed);
  expect([renewed.clientId, renewed.clientSecret === server.client.client_secret]).toEqual([
    "client-1",
    true,
  ]);
  expect([server.calls, server.registrations.length]).toEqual([["GET", "PUT"], 1]);
}
