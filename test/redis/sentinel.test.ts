// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { Redis } from "ioredis";
import { beforeAll, expect, it } from "vitest";
import { StorageError } from "../../src/redis/index.js";
import { describeStoreContract } from "../stores/contract.js";
import { expectNoLeak } from "../support/leaks.js";
import { aKey, aRecord, expectRecord } from "../support/records.js";
import {
  describeWithRedis,
  eventually,
  host,
  managed,
  RedisServer,
  replicasConfirm,
  storeOn,
} from "../support/redis.js";

describeWithRedis("RedisStorage behind Sentinel", () => {
  let primary: RedisServer;
  let client: Redis;

  beforeAll(async () => {
    primary = await RedisServer.start();
    await RedisServer.start([`replicaof ${host} ${primary.port}`]);
    await replicasConfirm(primary.client(), 1);
    const settings = [
      `sentinel monitor main ${host} ${primary.port} 1`,
      "sentinel down-after-milliseconds main 2000",
      "sentinel failover-timeout main 5000",
    ];
    const sentinel = await RedisServer.start(settings, "redis-sentinel");
    const admin = sentinel.client({ enableReadyCheck: false });
    await eventually(async () =>
      expect(JSON.stringify(await admin.call("SENTINEL", "REPLICAS", "main"))).toContain('"ok"'),
    );
    client = managed(
      new Redis({
        sentinels: [{ host, port: sentinel.port }],
        name: "main",
        retryStrategy: () => 50,
      }),
    );
  });

  describeStoreContract("with a confirming replica", () => storeOn(client, { waitForReplicas: 1 }));

  it("keeps every confirmed write through a failover", async () => {
    const store = storeOn(client, { waitForReplicas: 1 });
    const confirmed = [];
    const failures = [];
    let [isWriting, count] = [true, 0];
    const writers = Array.from({ length: 4 }, async () => {
      while (isWriting) {
        const record = aRecord({ key: aKey({ issuer: `issuer-${count++}` }) });
        await store.storeDCRCredentials(record).then(
          () => confirmed.push(record),
          (error) => failures.push(error),
        );
      }
    });

    try {
      await eventually(() => expect(confirmed.length).toBeGreaterThan(100));
      await primary.kill();
      await eventually(() =>
        expect(client.status === "ready" && client.stream.remotePort !== primary.port).toBe(true),
      );
      // The promoted server needs a replica of its own before writes are confirmed again.
      const [before, newPort] = [confirmed.length, client.stream.remotePort];
      await RedisServer.start([`replicaof ${host} ${newPort}`]);
      await eventually(() => expect(confirmed.length).toBeGreaterThan(before + 100));
    } finally {
      isWriting = false;
      await Promise.all(writers);
    }

    for (const record of confirmed) expectRecord(await store.getDCRCredentials(record.key), record);
    expectNoLeak(failures);
    expect(failures.filter((error) => !(error instanceof StorageError))).toEqual([]);
  });
});
