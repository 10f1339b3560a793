// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { beforeEach, describe, expect, it, vi } from "vitest";
import { MemoryStorage } from "../../src/index.js";
import { DCRResolver } from "../../src/runner/index.js";
import { rejectionOf } from "../support/leaks.js";
import { expectRecord } from "../support/records.js";
import { requestFor, resolverWith, startUpstream, stopClock } from "../support/upstream.js";
import { startManaged } from "./managed-server.js";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const renewBeforeMs = HOUR;

/** Another process's way to the same records. */
function viewOf(store) {
  return {
    getDCRCredentials: (...args) => store.getDCRCredentials(...args),
    storeDCRCredentials: (...args) => store.storeDCRCredentials(...args),
  };
}

let advance: (milliseconds: number) => void;
let server: Awaited<ReturnType<typeof startManaged>>;
let store: MemoryStorage;
let resolver: ReturnType<typeof resolverWith>;
const resolve = (through = resolver, changes = {}, options = {}) =>
  through.resolve(requestFor(server.origin, changes), options);

/** Registers, and moves on until half of the window is left. */
async function expiring() {
  const record = await resolve();
  advance(9.5 * HOUR);
  return record;
}

/** The record is the stored one, and its secrets are those that the server now takes. */
async function expectCurrent(record, clientId) {
  expectRecord(record, await store.getDCRCredentials(record.key));
  const { client_secret, registration_access_token, client_secret_expires_at } = server.client;
  expect([
    record.clientId,
    record.clientSecret === client_secret,
    record.registrationAccessToken === registration_access_token,
    record.clientSecretExpiresAt.getTime(),
  ]).toEqual([clientId, true, true, client_secret_expires_at * 1000]);
}

beforeEach(async () => {
  advance = stopClock();
  server = await startManaged(10 * HOUR);
  store = new MemoryStorage();
  resolver = resolverWith({ store, renewBeforeMs, showServerErrors: true });
});

describe("renewal", () => {
  it("happens neither by default nor before the window", async () => {
    const first = await resolve();
    advance(9 * HOUR - 1);
    expectRecord(await resolve(), first);
    advance(HOUR);
    expectRecord(await resolve(resolverWith({ store })), first);
    expect(server.calls).toEqual([]);
  });

  it.each([
    ["GET", ["GET"]],
    ["PUT", ["GET", "PUT"]],
  ])("keeps the client where the server rotates on %s", async (rotatesOn, calls) => {
    server.rotatesOn = rotatesOn;
    const first = await expiring();
    for (const record of await Promise.all([resolve(), resolve(), resolve()])) {
      await expectCurrent(record, "client-1");
      expect(record.createdAt).toEqual(first.createdAt);
      expect(record.clientSecretExpiresAt.getTime()).toBe(Date.now() + 10 * HOUR);
    }
    await resolve();
    expect([server.calls, server.registrations.length, resolver.warnings()]).toEqual([
      calls,
      1,
      [],
    ]);
  });

  it.each([
    ["what the server holds", undefined, { logo_uri: "https://idp.example/default.png" }],
    ["the request, if the server has no read", (method) => method === "GET" && [405, ""], {}],
  ])("updates with %s, and with no secret", async (_, before, more) => {
    await expiring();
    server.before = before;
    await expectCurrent(await resolve(), "client-1");
    expect(server.updates).toEqual([
      { ...server.registrations[0].body, client_id: "client-1", ...more },
    ]);
  });

  it.each([
    ["a later expiry alone", { client_secret: null, client_secret_expires_at: 4e9 }, 4e12],
    ["that the secret never expires", { client_secret_expires_at: 0 }, undefined],
  ])("keeps the secret when the server answers %s", async (_, answers, expiry) => {
    Object.assign(server, { rotatesOn: "never", answers });
    const first = await expiring();
    const { clientId, clientSecret, clientSecretExpiresAt } = await resolve();
    expect([
      clientId,
      clientSecret === first.clientSecret,
      clientSecretExpiresAt?.getTime(),
    ]).toEqual(["client-1", true, expiry]);
  });

  it.each([
    ["gives no later expiry", { rotatesOn: "never" }, 2],
    [
      "hides the secret and its expiry",
      { rotatesOn: "never", answers: { client_secret: null, client_secret_expires_at: 0 } },
      2,
    ],
    ["writes an expiry that cannot be read", { answers: { client_secret_expires_at: "soon" } }, 2],
    ["refuses the token", { before: () => [401, ""] }, 1],
    ["has no update", { before: (method) => method === "PUT" && [404, ""] }, 2],
  ])("registers anew if the server %s", async (_, behaviour, calls) => {
    await expiring();
    Object.assign(server, behaviour);
    await expectCurrent(await resolve(), "client-2");
    expect(server.calls).toHaveLength(calls);
  });

  it.each([{ registrationAccessToken: "" }, { registrationClientUri: "ftp://127.0.0.1/manage" }])(
    "registers anew if the record has %j",
    async (changes) => {
      await store.storeDCRCredentials({ ...(await expiring()), ...changes });
      await expectCurrent(await resolve(), "client-2");
      expect(server.calls).toEqual([]);
    },
  );

  it("registers anew too if the store gives back another shape than it was given", async () => {
    const getDCRCredentials = async (key) =>
      Object.assign(Object.create(null), await store.getDCRCredentials(key));
    await expiring();
    server.rotatesOn = "never";
    const own = { ...viewOf(store), getDCRCredentials };
    await expectCurrent(await resolve(resolverWith({ store: own, renewBeforeMs })), "client-2");
  });

  it("takes what the server replaces in an update, and warns of a shortfall", async () => {
    await expiring();
    server.before = (method) => {
      if (method === "PUT")
        server.answers = { scope: "openid", token_endpoint_auth_method: "client_secret_post" };
    };
    expect((await resolve()).tokenEndpointAuthMethod).toBe("client_secret_post");
    expect(resolver.warnings()).toMatchObject([{ field: "scope", missing: ["email"] }]);
  });

  it("keeps the old client, and stops, if a new one expires no later", async () => {
    await expiring();
    Object.assign(server, { rotatesOn: "never", lifeMs: 30 * MINUTE });
    for (let minute = 0; minute < 30; minute++, advance(MINUTE))
      expect((await resolve()).clientId).toBe("client-1");
    expect(server.registrations).toHaveLength(2);
    expect(resolver.warnings()).toMatchObject([{ credentials: { clientId: "client-2" } }]);
  });

  it.each([10 * MINUTE, HOUR + 1000])(
    "of a secret that lives %i ms waits for half of that, in every process",
    async (lifeMs) => {
      server.lifeMs = lifeMs;
      for (let tenth = 0; tenth <= 40; tenth++, advance(lifeMs / 10)) {
        await expectCurrent(
          await resolve(resolverWith({ store: viewOf(store), renewBeforeMs })),
          "client-1",
        );
        expect(server.updates).toHaveLength(Math.floor(tenth / 5));
      }
    },
  );

  it.each([
    [undefined, "client-1"],
    [() => [503, ""], "client-2"],
  ])(
    "is still tried for an expired record that the store has kept (%#)",
    async (before, clientId) => {
      await expiring();
      advance(HOUR);
      server.before = before;
      await expectCurrent(await resolve(), clientId);
    },
  );

  it("is not tried for a rejected client", async () => {
    await expiring();
    await expectCurrent(await resolve(resolver, { rejectedClientId: "client-1" }), "client-2");
    expect(server.calls).toEqual([]);
  });

  it("follows the management URI within its origin, and takes the token nowhere else", async () => {
    const other = await startUpstream();
    await expiring();
    server.routes["/moved"] = server.routes["/manage"];
    server.before = (method) => {
      server.answers = { registration_client_uri: method === "GET" ? "/moved" : other.origin };
    };
    expect((await resolve()).registrationClientUri).toBe(`${server.origin}/moved`);
    advance(9.5 * HOUR);
    server.before = () => [307, "", { location: other.origin }];
    await resolve();
    expect(resolver.warnings()).toMatchObject([{ code: "REDIRECTED" }]);
    expect([server.paths.slice(2), other.paths]).toEqual([["/manage", "/moved", "/moved"], []]);
  });

  it("takes a window of any length, but no nonsense", () => {
    const create = (renewBeforeMs) => () => new DCRResolver({ store, renewBeforeMs });
    expect(create(1000 * HOUR)).not.toThrow();
    for (const bad of [0, -1, 0.5, Number.NaN, "1"]) expect(create(bad)).toThrow("renewBeforeMs");
  });
});

describe("a failed renewal", () => {
  it.each([
    ["an error", () => [500, `bad ${server.client.registration_access_token}`], "HTTP_ERROR"],
    ["a lost connection", (_, response) => response.destroy() && [500, ""], "NETWORK_ERROR"],
    ["a web page", () => [200, "<html>"], "INVALID_RESPONSE"],
    [
      "another client",
      () => [200, { client_id: "other", client_secret: "LEAK" }],
      "INVALID_RESPONSE",
    ],
  ])("returns the live record after %s, and registers nothing", async (_, before, code) => {
    const first = await expiring();
    server.before = before;
    for (let call = 0; call < 5; call++) expectRecord(await resolve(), first);
    expect([server.calls, server.registrations.length]).toEqual([["GET"], 1]);
    expect(resolver.warnings()).toMatchObject([{ code }]);
  });

  it("backs off ever longer, but tries again before the end, and keeps each rotated token", async () => {
    await expiring();
    server.before = (method) => method === "PUT" && [503, ""];
    const waits = [];
    while (waits.length < 9) {
      await expectCurrent(await resolve(), "client-1");
      waits.push(resolver.warnings().at(-1).retryInMs);
      advance(waits.at(-1) - 1);
      await resolve();
      advance(1);
    }
    expect(waits.map((wait) => wait / 1000)).toEqual([5, 10, 20, 40, 80, 160, 320, 582.5, 291.25]);
    expect(server.updates).toHaveLength(9);
    server.before = undefined;
    expect((await resolve()).clientSecretExpiresAt.getTime()).toBe(Date.now() + 10 * HOUR);
  });

  it.each([429, 403])("waits for the Retry-After of a %i", async (status) => {
    await expiring();
    server.before = () => [status, "", { "retry-after": "1200" }];
    expect((await resolve()).clientId).toBe("client-1");
    expect(resolver.warnings()).toMatchObject([{ retryInMs: 20 * MINUTE }]);
  });

  it("returns the live record if the new registration fails", async () => {
    await expiring();
    server.rotatesOn = "never";
    server.routes["/register"] = () => [400, { error: "invalid_request" }];
    for (const _ of [1, 2]) await expectCurrent(await resolve(), "client-1");
    expect([server.registrations.length, resolver.warnings().length]).toEqual([2, 1]);
  });

  it("never returns a secret that expired meanwhile", async () => {
    await expiring();
    server.before = () => {
      advance(HOUR);
      return [503, ""];
    };
    await expectCurrent(await resolve(), "client-2");
  });

  it.each([
    ["a rotated secret is used", { rotatesOn: "GET" }, true, "client-1"],
    ["a new client is held back", { before: () => [401, ""] }, false, "client-2"],
  ])(
    "to write loses nothing: %s until the store takes it",
    async (_, behaviour, isNew, clientId) => {
      await expiring();
      Object.assign(server, behaviour);
      const write = vi.spyOn(store, "storeDCRCredentials");
      write.mockImplementation((record) => Promise.reject(new Error("failed", { cause: record })));
      for (const _ of [1, 2]) {
        const record = await resolve();
        expect([record.clientId, record.clientSecret === server.client.client_secret]).toEqual([
          "client-1",
          isNew,
        ]);
      }
      expect(resolver.warnings()[0]).toMatchObject({
        code: "STORE_FAILED",
        credentials: { clientId },
      });
      write.mockRestore();
      await expectCurrent(await resolve(), clientId);
      expect(server.calls).toEqual(["GET"]);
    },
  );
});

describe("during a renewal", () => {
  it("later calls get the live record, and an abort ends only the wait", async () => {
    const first = await expiring();
    const controller = new AbortController();
    const held = server.holdNext();
    const call = rejectionOf(resolve(resolver, {}, controller));
    const release = await held;
    expectRecord(await resolve(), first);
    expectRecord(await resolve(resolverWith({ store, renewBeforeMs })), first);
    controller.abort();
    expect(await call).toBe(controller.signal.reason);

    // Its caller was refused because of the rotation, which is no reason for a new client.
    const rejecting = resolve(resolver, { rejectedClientId: "client-1" });
    release();
    await expectCurrent(await rejecting, "client-1");
    expect(server.calls).toEqual(["GET", "PUT"]);
  });

  it("a process that loses the race for the token, with no lock, takes the winner's record", async () => {
    await expiring();
    const held = server.holdNext();
    const loser = resolve();
    const release = await held;
    await resolve(resolverWith({ store: viewOf(store), renewBeforeMs }));
    release();
    await expectCurrent(await loser, "client-1");
    expect(server.registrations).toHaveLength(1);
  });

  it("a client that another process has stored, with no lock, is not replaced", async () => {
    await expiring();
    server.before = () => [401, ""];
    const release = server.holdNextRegistration();
    const loser = resolve();
    await expect.poll(() => server.registrations.length, { timeout: 60_000 }).toBe(2);
    await resolve(resolverWith({ store: viewOf(store), renewBeforeMs }));
    release();
    const { clientId, key } = await loser;
    expect([clientId, (await store.getDCRCredentials(key)).clientId]).toEqual([
      "client-3",
      "client-3",
    ]);
    expect(resolver.warnings().at(-1)).toMatchObject({ credentials: { clientId: "client-2" } });
  });
});

describe("renewal with a lock", () => {
  const lockedBy = (tryLock) =>
    resolverWith({ store: { ...viewOf(store), tryLock }, renewBeforeMs });
  const lease = (holds) => ({
    store: async (record) => {
      if (holds) await store.storeDCRCredentials(record);
      return holds;
    },
    renew: async () => {},
    release: async () => {},
  });

  it.each([
    ["another holds it", async () => undefined, 0],
    ["it fails", () => Promise.reject(new Error("LEAK")), 1],
  ])("returns the live record if %s", async (_, tryLock, warnings) => {
    const [first, locked] = [await expiring(), lockedBy(tryLock)];
    expectRecord(await resolve(locked), first);
    expect([server.calls, locked.warnings().length]).toEqual([[], warnings]);
  });

  it("looks again once it has it", async () => {
    await expiring();
    await expectCurrent(
      await resolve(lockedBy(() => resolve().then(() => lease(true)))),
      "client-1",
    );
    expect(server.calls).toEqual(["GET", "PUT"]);
  });

  it("stores a rotation under a new lease if the first ran out", async () => {
    await expiring();
    server.rotatesOn = "GET";
    const leases = [lease(false), lease(true)];
    await expectCurrent(await resolve(lockedBy(async () => leases.shift())), "client-1");
    expect(server.calls).toEqual(["GET"]);
  });
});
