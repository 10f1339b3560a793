// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { beforeAll, expect, it } from "vitest";
import { describeStoreContract } from "../stores/contract.js";
import { rejectionOf } from "../support/leaks.js";
import { aKey, aRecord, expectRecord } from "../support/records.js";
import { describeWithRedis, startCluster, storeOn } from "../support/redis.js";

describeWithRedis("RedisStorage on a cluster of three primaries", () => {
  let cluster: Awaited<ReturnType<typeof startCluster>>;
  let client: ReturnType<typeof cluster.client>;
  beforeAll(async () => {
    cluster = await startCluster({ withReplicas: true });
    client = cluster.client();
  });

  describeStoreContract("without waiting", () => storeOn(client));
  describeStoreContract("with a confirming replica", () => storeOn(client, { waitForReplicas: 1 }));

  it.each([{}, { keyPrefix: "outer:" }, { redisOptions: { keyPrefix: "inner:" } }])(
    "locks and writes on every node, with the client options %j",
    async (options) => {
      const keyPrefix = `spread${JSON.stringify(options).length}:`;
      const store = storeOn(cluster.client(options), { keyPrefix, waitForReplicas: 1 });
      for (let index = 0; index < 20; index++) {
        const record = aRecord({ key: aKey({ issuer: `issuer-${index}` }) });
        expect(await (await store.tryLock(record.key, 60_000)).store(record)).toBe(true);
        expectRecord(await store.getDCRCredentials(record.key), record);
      }
      for (const node of cluster.nodes) expect(await node.keys(`*${keyPrefix}*`)).not.toEqual([]);
    },
  );

  it("asks the replica of the node that took the write, also after the slot has moved", async () => {
    const { nodes, ids, servers } = cluster;
    const store = storeOn(cluster.client(), { keyPrefix: "{b}", waitForReplicas: 1 });
    await store.storeDCRCredentials(aRecord({ clientSecretExpiresAt: new Date(0) }));
    const slot = await nodes[0].cluster("KEYSLOT", "b");
    for (const key of await nodes[0].cluster("GETKEYSINSLOT", slot, 100)) await nodes[0].del(key);
    // Importing first gives the new owner the highest epoch, so that late gossip cannot undo the move.
    await nodes[1].cluster("SETSLOT", slot, "IMPORTING", ids[0]);
    for (const index of [1, 0, 2]) await nodes[index].cluster("SETSLOT", slot, "NODE", ids[1]);

    // Only the new owner's replica is gone, so a WAIT on the old owner would succeed.
    await servers[4].kill();
    expect((await rejectionOf(store.storeDCRCredentials(aRecord()))).code).toBe("NOT_REPLICATED");
    expectRecord(await store.getDCRCredentials(aKey()), aRecord());
  });
});
