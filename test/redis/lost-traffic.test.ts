// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, beforeEach, describe, expect, it } from "vitest";
import { rejectionOf } from "../support/leaks.js";
import {
  aKey,
  aRecord,
  expectRecord,
  listedIds,
  SEALING_KEY,
  someRecords,
} from "../support/records.js";
import {
  describeWithRedis,
  eventually,
  host,
  RedisServer,
  replicasConfirm,
  storeOn,
} from "../support/redis.js";
import { Relay } from "./relay.js";

describeWithRedis("Redis behind a relay that loses traffic", () => {
  let server: RedisServer;
  let admin: ReturnType<RedisServer["client"]>;
  beforeAll(async () => {
    server = await RedisServer.start();
    await RedisServer.start([`replicaof ${host} ${server.port}`]);
    admin = server.client();
    await replicasConfirm(admin, 1);
  });
  beforeEach(() => admin.flushall());

  const direct = () => storeOn(admin, { keyPrefix: "" });
  const keysAppear = (count) => eventually(async () => expect(await admin.dbsize()).toBe(count));

  async function relayed(options = {}, clientOptions = {}) {
    const relay = await Relay.start(server.port);
    const client = server.client({ port: relay.port, ...clientOptions });
    await once(client, "ready");
    const store = storeOn(client, { keyPrefix: "", timeoutMs: 60_000, ...options });
    /** Resolves once Redis has seen whatever the client sends again. */
    async function reconnect() {
      relay.reset();
      await new Promise((resolve) => client.once("ready", resolve));
      await client.ping();
    }
    return { relay, client, store, reconnect };
  }

  describe.each([0, 1])("with %i confirming replicas", (waitForReplicas) => {
    it.each([
      ["a write", (store) => store.storeDCRCredentials(aRecord({ clientId: "late" }))],
      ["a delete", (store) => store.delete(aKey())],
    ])("never sends again %s that timed out", async (_, call) => {
      const { relay, store, reconnect } = await relayed({ waitForReplicas, timeoutMs: 300 });
      await eventually(() => store.delete(aKey()));
      relay.requests = "drop";
      expect((await rejectionOf(call(store))).code).toBe("TIMEOUT");
      await direct().storeDCRCredentials(aRecord());
      await reconnect();
      await eventually(() => store.delete(aKey({ issuer: "other" })));
      expectRecord(await direct().getDCRCredentials(aKey()), aRecord());
    });

    it("keeps the order of two writes across a reconnect", async () => {
      const { relay, client, store } = await relayed({ waitForReplicas });
      await store.delete(aKey());
      relay.requests = "drop";
      const older = store.storeDCRCredentials(aRecord({ clientId: "older" }));
      await sleep(50);
      relay.reset();
      await new Promise((resolve) => client.once("close", resolve));
      await Promise.all([older, store.storeDCRCredentials(aRecord())]);
      expectRecord(await direct().getDCRCredentials(aKey()), aRecord());
    });

    it("repeats a write whose caller still waits, with the same end", async () => {
      const { relay, store, reconnect } = await relayed({ waitForReplicas });
      await store.delete(aKey());
      relay.requests = "drop";
      const pending = store.storeDCRCredentials(aRecord());
      await sleep(50);
      await reconnect();
      await pending;
      const [key] = await admin.keys("*");
      expect(await admin.pexpiretime(key)).toBe(+aRecord().clientSecretExpiresAt);
    });
  });

  it.each([
    ["was aborted", {}, (controller) => controller.abort()],
    ["the client's own commandTimeout ended", { commandTimeout: 500 }, () => {}],
  ])("never sends again a write that %s", async (_, clientOptions, end) => {
    const { relay, store, reconnect } = await relayed({}, clientOptions);
    relay.requests = "drop";
    const controller = new AbortController();
    const pending = store.storeDCRCredentials(aRecord(), controller);
    end(controller);
    await rejectionOf(pending);
    await reconnect();
    expect(await admin.dbsize()).toBe(0);
  });

  it("keeps no record past its expiry for a write that was slow to arrive", async () => {
    const { relay, store } = await relayed();
    relay.requests = "hold";
    const clientSecretExpiresAt = new Date(Date.now() + 100);
    const pending = store.storeDCRCredentials(aRecord({ clientSecretExpiresAt }));
    await sleep(150);
    relay.release();
    await pending;
    await expect(store.getDCRCredentials(aKey())).rejects.toMatchObject({ code: "NOT_FOUND" });
  });

  it("gives the lock to its own holder when the answer was lost", async () => {
    const { relay, store, reconnect } = await relayed();
    relay.replies = "drop";
    const pending = store.tryLock(aKey(), 600_000);
    await keysAppear(1);
    await reconnect();
    expect(await (await pending).store(aRecord())).toBe(true);
  });

  it("frees a lock that was taken for a caller who has given up", async () => {
    const { relay, store, reconnect } = await relayed();
    relay.replies = "drop";
    const controller = new AbortController();
    const pending = rejectionOf(store.tryLock(aKey(), 600_000, controller));
    await keysAppear(1);
    relay.requests = "drop";
    controller.abort();
    await pending;
    await reconnect();
    await keysAppear(0);
  });

  it("does not go on with a listing over a new connection", async () => {
    await Promise.all(someRecords(600).map((record) => direct().storeDCRCredentials(record)));
    const encryption = { keys: [Buffer.alloc(32), SEALING_KEY] };
    const { store, reconnect } = await relayed({ encryption });
    const listing = store.list();
    await listing.next();
    await reconnect();
    await expect(listedIds({ list: () => listing })).rejects.toThrow("Not every record was listed");
    expect(await store.reseal()).toBe(600);
  });
});
