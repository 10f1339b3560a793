// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { MockDCRCredentialStore } from "../../src/generated/mock.js";
import { MemoryStorage, NotFoundError } from "../../src/index.js";
import { StorageError } from "../../src/redis/index.js";
import { expectDisjoint, expectNoLeak, rejectionOf } from "../support/leaks.js";
import { aKey, aRecord, expectRecord } from "../support/records.js";
import { OAUTH_PATH, requestFor, resolverWith, startUpstream } from "../support/upstream.js";

const DAY = 86_400_000;
let upstream: Awaited<ReturnType<typeof startUpstream>>;
let store: MockDCRCredentialStore;
let resolver: ReturnType<typeof resolverWith>;

beforeEach(async () => {
  upstream = await startUpstream();
  store = new MockDCRCredentialStore();
  resolver = resolverWith({ store });
});
afterEach(() => store.verify());

const key = () => aKey({ upstreamId: upstream.origin });
const resolve = (changes, options) =>
  resolver.resolve(requestFor(upstream.origin, changes), options);
const stored = (changes) => aRecord({ key: key(), clientId: "stored", ...changes });
const expectMiss = () => store.expect.getDCRCredentials(key()).rejects(new NotFoundError());
const expectWrite = () =>
  store.expect.storeDCRCredentials(({ clientId }) => clientId === "client-1");
const until = (check) => vi.waitFor(check, { timeout: 30_000 });

describe("a stored record", () => {
  it.each([
    [89, "debug"],
    [91, "warn"],
  ])(
    "that is %i days old is returned with no network call, and logged at %s",
    async (ageDays, level) => {
      const record = stored({ createdAt: new Date(Date.now() - ageDays * DAY) });
      store.expect.getDCRCredentials(key()).resolves(record);
      expectRecord(await resolve({ rejectedClientId: "an-older-one" }), record);
      expect(upstream.paths).toEqual([]);
      expect(resolver.lines).toMatchObject([
        { level, ageDays, credentials: { clientSecret: "[REDACTED]" } },
      ]);
    },
  );

  it.each([
    ["has expired", { clientSecretExpiresAt: new Date(1) }, {}],
    ["was rejected", {}, { rejectedClientId: "stored" }],
  ])("that %s is replaced", async (_, recordChanges, requestChanges) => {
    store.inOrder(
      store.expect.getDCRCredentials(key()).resolves(stored(recordChanges)),
      expectWrite(),
    );
    expect((await resolve(requestChanges)).clientId).toBe("client-1");
  });
});

it("registers on a miss, and returns just what it stored", async () => {
  store.inOrder(expectMiss(), expectWrite());
  const record = await resolve({ providerName: "Example" });
  expectRecord(record, store.calls[1].args[0]);
  expectRecord(record, {
    key: key(),
    providerName: "Example",
    clientId: "client-1",
    clientSecret: "LEAK-secret",
    tokenEndpointAuthMethod: "client_secret_basic",
    serverIssuer: upstream.origin,
    authorizationEndpoint: `${upstream.origin}/authorize`,
    tokenEndpoint: `${upstream.origin}/token`,
    createdAt: record.createdAt,
  });
});

describe("a fault of the store", () => {
  it("is no reason to register", async () => {
    const fault = new StorageError("TIMEOUT", "late");
    store.expect.getDCRCredentials(key()).rejects(fault);
    store.expect
      .getDCRCredentials(key())
      .rejects(Object.assign(new Error("LEAK"), { code: "NOT_FOUND" }));
    expect(await rejectionOf(resolve())).toBe(fault);
    const error = await rejectionOf(resolve());
    expectNoLeak(error);
    expect([error.code, upstream.paths]).toEqual(["STORE_FAILED", []]);
  });

  it("on writing is an error, and the abandoned client is logged", async () => {
    expectMiss();
    expectWrite().does((record) => Promise.reject(new Error("failed", { cause: record })));
    const error = await rejectionOf(resolve());
    expectNoLeak(error);
    expect(error).toMatchObject({ step: "store", code: "STORE_FAILED" });
    expect(resolver.lines).toMatchObject([
      { level: "error", credentials: { clientId: "client-1" } },
    ]);
  });
});

describe("concurrent calls", () => {
  it("share one registration, also between resolvers, and each gets a copy", async () => {
    expectMiss();
    expectWrite();
    const other = resolverWith({ store }).resolve(
      requestFor(upstream.origin, { scopes: ["email", "openid"] }),
    );
    const [first, second, third] = await Promise.all([other, resolve(), resolve()]);
    expectRecord(first, third);
    expectDisjoint(first, second);
    expectDisjoint(second, third);
  });

  it("are not failed by one caller's abort", async () => {
    expectMiss();
    expectWrite();
    const controller = new AbortController();
    const [leaving, staying] = [resolve({}, controller), resolve()];
    controller.abort(new Error("stop"));
    expect(await rejectionOf(leaving)).toBe(controller.signal.reason);
    expect((await staying).clientId).toBe("client-1");
  });

  it("replace a rejected client once, though they join a call that would keep it", async () => {
    resolver = resolverWith();
    await resolve();
    const rejecting = { rejectedClientId: "client-1" };
    const results = await Promise.all([resolve(), resolve(rejecting), resolve(rejecting)]);
    expect(results.map(({ clientId }) => clientId)).toEqual(["client-1", "client-2", "client-2"]);
    expect((await resolve(rejecting)).clientId).toBe("client-2");
  });

  it("do not fail a plain hit because another caller's replacement failed", async () => {
    resolver = resolverWith();
    await resolve();
    upstream.routes["/register"] = () => [503, ""];
    const [replacing, plain] = [rejectionOf(resolve({ rejectedClientId: "client-1" })), resolve()];
    expect([(await replacing).status, (await plain).clientId]).toEqual([503, "client-1"]);
  });

  it("do not keep a failure", async () => {
    resolver = resolverWith();
    upstream.routes["/register"] = (_, number) => [
      number === 1 ? 503 : 201,
      upstream.grant(number),
    ];
    await Promise.all([resolve(), resolve()].map(rejectionOf));
    expect((await resolve()).clientId).toBe("client-2");
  });
});

describe("when the only caller aborts", () => {
  it("before the call, nothing happens", async () => {
    const signal = AbortSignal.abort(new Error("stop"));
    expect(await rejectionOf(resolve({}, { signal }))).toBe(signal.reason);
  });

  it("during discovery, nothing is registered for it, and the next caller starts anew", async () => {
    resolver = resolverWith();
    const controller = new AbortController();
    const usual = upstream.routes[OAUTH_PATH];
    upstream.routes[OAUTH_PATH] = () => {
      upstream.routes[OAUTH_PATH] = usual;
      controller.abort();
    };
    await rejectionOf(resolve({}, controller));
    expect((await resolve()).clientId).toBe("client-1");
    expect(upstream.paths).toEqual([OAUTH_PATH, OAUTH_PATH, "/register"]);
  });

  it("after the POST, the client is still stored", async () => {
    expectMiss();
    expectWrite();
    const release = upstream.holdNextRegistration();
    const controller = new AbortController();
    const call = rejectionOf(resolve({}, controller));
    await until(() => expect(upstream.registrations).toHaveLength(1));
    controller.abort();
    await call;
    release();
    await until(() => store.verify());
  });
});

describe("with a lock", () => {
  const lockWith = (...leases) => Object.assign(store, { tryLock: async () => leases.shift() });
  const lease = (doesHold) => ({
    store: vi.fn(async () => doesHold),
    renew: async () => {},
    release: vi.fn(async () => {}),
  });

  it("looks again once it has the lock", async () => {
    const held = lease(true);
    lockWith(held);
    store.inOrder(expectMiss(), store.expect.getDCRCredentials(key()).resolves(stored()));
    expect((await resolve()).clientId).toBe("stored");
    expect([upstream.paths, held.release.mock.calls.length]).toEqual([[], 1]);
  });

  it("stores its client under a new lease if the first ran out and nobody else came", async () => {
    const second = lease(true);
    lockWith(lease(false), second);
    expectMiss().times(4);
    expect((await resolve()).clientId).toBe("client-1");
    expect([upstream.registrations.length, second.store.mock.calls.length]).toEqual([1, 1]);
  });

  it("returns what another process stored while it stalled past every deadline", async () => {
    resolver = resolverWith({ store: lockWith(lease(false)), lockWaitMs: 1 });
    store.inOrder(expectMiss().times(2), store.expect.getDCRCredentials(key()).resolves(stored()));
    expect((await resolve()).clientId).toBe("stored");
  });

  it("returns what another process stored while its own request failed", async () => {
    lockWith(lease(false));
    upstream.routes["/register"] = (response) => void response.destroy();
    store.inOrder(expectMiss().times(2), store.expect.getDCRCredentials(key()).resolves(stored()));
    expect((await resolve()).clientId).toBe("stored");
  });

  it("accepts another process's replacement although the server gave it the rejected id", async () => {
    lockWith();
    store.expect.getDCRCredentials(key()).resolves(stored());
    store.expect
      .getDCRCredentials(key())
      .resolves(stored({ createdAt: new Date(), providerName: "new" }));
    expect((await resolve({ rejectedClientId: "stored" })).providerName).toBe("new");
  });

  it("gives up waiting in the end", async () => {
    resolver = resolverWith({ store: lockWith(), lockWaitMs: 1 });
    expectMiss().anyTimes();
    expect(await rejectionOf(resolve())).toMatchObject({ step: "lock", code: "LOCK_TIMEOUT" });
  });
});

it("is not stopped by a logger that throws", async () => {
  resolver = resolverWith({ store: new MemoryStorage(), logger: {} });
  expect((await resolve()).clientId).toBe("client-1");
});
