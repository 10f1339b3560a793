// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { once } from "node:events";
import { expect, it } from "vitest";
import { StorageError } from "../../src/redis/index.js";
import { expectNoLeak, rejectionOf } from "../support/leaks.js";
import { aKey, aRecord, expectRecord } from "../support/records.js";
import { describeWithRedis, eventually, host, RedisServer, storeOn } from "../support/redis.js";

const password = "LEAK-password";

/** In plain text, so that an error which held the command would show the secrets. */
async function setUp(settings = [], options = {}) {
  const server = await RedisServer.start([`requirepass ${password}`, ...settings]);
  const client = server.client({ password });
  await client.ping();
  return { server, client, store: storeOn(client, { encryption: "none", ...options }) };
}

async function codeOf(call) {
  const error = await rejectionOf(call);
  expectNoLeak(error);
  expect(error).toBeInstanceOf(StorageError);
  return error.code;
}

async function kill(server, client) {
  await server.kill();
  await eventually(() => expect(client.status).not.toBe("ready"));
}

describeWithRedis("RedisStorage under faults", () => {
  it("keeps a record and its TTL through kill -9, with the append-only file on", async () => {
    const { server, client, store } = await setUp(["appendonly yes", "appendfsync always"], {
      timeoutMs: 60_000,
    });
    await store.storeDCRCredentials(aRecord());
    await kill(server, client);
    const pending = store.getDCRCredentials(aKey());
    await server.restart();
    expectRecord(await pending, aRecord());
    expect(await client.pttl((await client.keys("*"))[0])).toBeGreaterThan(0);
  });

  it("reports a dead server, and never sends a write that it gave up on", async () => {
    const { server, client, store } = await setUp([], { timeoutMs: 200 });
    await kill(server, client);
    expect(await codeOf(store.getDCRCredentials(aKey()))).toBe("UNAVAILABLE");
    expect(await codeOf(store.storeDCRCredentials(aRecord()))).toBe("UNAVAILABLE");
    await server.restart();
    await eventually(async () => expect(await client.dbsize()).toBe(0));
  });

  it.each([0, 1])(
    "fails at once without an offline queue (%i replicas)",
    async (waitForReplicas) => {
      const server = await RedisServer.start();
      const client = server.client({ enableOfflineQueue: false });
      await kill(server, client);
      const store = storeOn(client, { waitForReplicas, timeoutMs: 600_000 });
      expect(await codeOf(store.storeDCRCredentials(aRecord()))).toBe("UNAVAILABLE");
    },
  );

  it("honours a signal while the client is reconnecting, and leaves no listener", async () => {
    const { server, client, store } = await setUp([], { timeoutMs: 600_000 });
    await kill(server, client);
    const controller = new AbortController();
    const calls = [
      store.getDCRCredentials(aKey(), controller),
      store.storeDCRCredentials(aRecord(), controller),
    ];
    expect(client.listenerCount("end")).toBe(1);
    controller.abort(new Error("stop"));
    for (const reason of await Promise.all(calls.map(rejectionOf)))
      expect(reason).toBe(controller.signal.reason);
    expect(client.listenerCount("end")).toBe(0);
  });

  it("times out on a frozen server", async () => {
    const { server, store } = await setUp([], { timeoutMs: 200 });
    server.process.kill("SIGSTOP");
    expect(await codeOf(store.getDCRCredentials(aKey()))).toBe("TIMEOUT");
    expect(await codeOf(store.storeDCRCredentials(aRecord()))).toBe("TIMEOUT");
  });

  it("reports a closed client and a wrong password", async () => {
    const { server, client, store } = await setUp();
    await Promise.all([once(client, "end"), client.quit()]);
    expect(await codeOf(store.getDCRCredentials(aKey()))).toBe("UNAVAILABLE");
    const stranger = storeOn(server.client({ password: "LEAK-wrong" }), { timeoutMs: 300 });
    expect(await codeOf(stranger.getDCRCredentials(aKey()))).toBe("UNAVAILABLE");
  });

  it("reports that the server is out of memory, and keeps the old record", async () => {
    const { client, store } = await setUp();
    await store.storeDCRCredentials(aRecord());
    const lease = await store.tryLock(aKey(), 60_000);
    await client.config("SET", "maxmemory", 1);
    expect(await codeOf(store.storeDCRCredentials(aRecord({ clientId: "new" })))).toBe(
      "OUT_OF_MEMORY",
    );
    expect(await codeOf(lease.store(aRecord({ clientId: "new" })))).toBe("OUT_OF_MEMORY");
    expectRecord(await store.getDCRCredentials(aKey()), aRecord());
  });

  it("reports a read-only replica", async () => {
    const primary = await RedisServer.start();
    const { store } = await setUp([`replicaof ${host} ${primary.port}`]);
    expect(await codeOf(store.storeDCRCredentials(aRecord()))).toBe("READ_ONLY");
  });

  it("withholds a reply that quotes the command", async () => {
    const { store } = await setUp(['rename-command SET ""']);
    expect(await codeOf(store.storeDCRCredentials(aRecord()))).toBe("REJECTED");
  });

  it("reports a write that no replica confirmed", async () => {
    const { store } = await setUp([], { waitForReplicas: 1 });
    expect(await codeOf(store.storeDCRCredentials(aRecord()))).toBe("NOT_REPLICATED");
  });
});
