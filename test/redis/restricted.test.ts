// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { beforeAll, expect, it } from "vitest";
import { expectNoLeak, rejectionOf } from "../support/leaks.js";
import { aKey, aRecord, expectRecord, listedIds, someRecords } from "../support/records.js";
import { describeWithRedis, eventually, RedisServer, storeOn } from "../support/redis.js";
import { resolveAt, startUpstream } from "../support/upstream.js";

describeWithRedis("Redis that does not offer everything", () => {
  let server: RedisServer;
  let admin: ReturnType<RedisServer["client"]>;
  beforeAll(async () => {
    server = await RedisServer.start();
    admin = server.client();
  });

  let users = 0;
  async function clientWith(...rules) {
    const username = `user${users++}`;
    await admin.acl("SETUSER", username, "on", ">LEAK", "~*", ...rules);
    return server.client({ username, password: "LEAK" });
  }
  const WAYS_TO_FORBID = {
    "an ACL": (command) => clientWith("+@all", `-${command}`),
    "rename-command": async (command) =>
      (await RedisServer.start([`rename-command ${command} ""`])).client(),
  };

  it.each(Object.keys(WAYS_TO_FORBID))("registers nothing where %s forbids EVAL", async (way) => {
    const store = storeOn(await WAYS_TO_FORBID[way]("eval"));
    const upstream = await startUpstream();
    const error = await rejectionOf(resolveAt(upstream, {}, { store }));
    expectNoLeak(error);
    expect(error).toMatchObject({ code: "REJECTED", message: expect.stringContaining("EVAL") });
    expect(upstream.registrations).toEqual([]);

    await store.storeDCRCredentials(aRecord());
    expectRecord(await store.getDCRCredentials(aKey()), aRecord());
    expect(await listedIds(store)).toHaveLength(1);
    expect(await store.delete(aKey())).toBe(true);
  });

  it.each(Object.keys(WAYS_TO_FORBID))(
    "says that a write landed where %s forbids WAIT",
    async (way) => {
      const store = storeOn(await WAYS_TO_FORBID[way]("wait"), { waitForReplicas: 1 });
      expect(await rejectionOf(store.storeDCRCredentials(aRecord()))).toMatchObject({
        code: "NOT_REPLICATED",
        message: expect.stringMatching(/has the write.*refused WAIT/),
      });
      expectRecord(await store.getDCRCredentials(aKey()), aRecord());
    },
  );

  it("needs only five commands to store and lock", async () => {
    const store = storeOn(await clientWith("+info", "+get", "+set", "+del", "+eval", "+pexpire"));
    const lease = await store.tryLock(aKey(), 60_000);
    await lease.renew();
    expect(await lease.store(aRecord())).toBe(true);
    await lease.release();
    await expect(listedIds(store)).rejects.toThrow("SCAN, which list and reseal need");
  });

  it.each([false, true])(
    "sets a span where PXAT is unknown (under a lock: %s)",
    async (isLocked) => {
      // Redis before 6.2 answers to PXAT as this one does to any unknown option.
      const client = server.client();
      const { sendCommand } = client;
      client.sendCommand = (command, ...rest) => {
        command.args = command.args.map((arg) => (arg === "PXAT" ? "UNKNOWN" : arg));
        return sendCommand.call(client, command, ...rest);
      };
      const store = storeOn(client, { keyPrefix: `old-${isLocked}:` });
      const record = aRecord({ clientSecretExpiresAt: new Date(Date.now() + 3_600_000) });
      if (isLocked) await (await store.tryLock(aKey(), 60_000)).store(record);
      else await store.storeDCRCredentials(record);
      const [key] = await admin.keys(`old-${isLocked}:*}`);
      expect((await admin.pttl(key)) / 3_600_000).toBeCloseTo(1, 1);
    },
  );

  it("answers reads while writes wait for a replica, and leaves no connection behind", async () => {
    const client = server.client({ connectionName: "waiting" });
    await client.select(3);
    const store = storeOn(client, { waitForReplicas: 1, timeoutMs: 60_000 });
    const records = someRecords(8);
    const writes = records.map((record) => rejectionOf(store.storeDCRCredentials(record)));
    await eventually(() => store.getDCRCredentials(records[7].key));
    // Held up behind the WAIT, this would come too late to see it.
    expect(await client.client("LIST")).toMatch(/name=waiting .*flags=b .*cmd=wait/);
    for (const { code } of await Promise.all(writes)) expect(code).toBe("NOT_REPLICATED");

    client.disconnect();
    await eventually(async () => expect(await admin.client("LIST")).not.toContain("name=waiting"));
  });
});
