// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { fork } from "node:child_process";
import { once } from "node:events";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { aKey } from "../support/records.js";
import {
  describeWithRedis,
  eventually,
  host,
  RedisServer,
  startCluster,
  storeOn,
} from "../support/redis.js";
import { requestFor, resolverWith, startUpstream } from "../support/upstream.js";
import { expectOneRenewal } from "./managed-server.js";

describeWithRedis("replicas in separate processes", () => {
  describe.each(["one server", "a cluster"])("on %s", (topology) => {
    const isCluster = topology === "a cluster";
    let port: number;
    beforeAll(async () => {
      ({ port } = isCluster ? (await startCluster()).servers[0] : await RedisServer.start());
    });

    async function startReplica(upstream, { leaseMs, ...changes } = {}) {
      const settings = {
        address: { host, port },
        isCluster,
        request: requestFor(upstream.origin, {
          issuer: expect.getState().currentTestName,
          ...changes,
        }),
        leaseMs,
      };
      const child = fork(new URL("replica.js", import.meta.url), [JSON.stringify(settings)], {
        execArgv: [],
      });
      onTestFinished(() => child.kill("SIGKILL"));
      const next = async () =>
        (await Promise.race([once(child, "message"), once(child, "close")]))[0];
      await next();
      return { child, resolve: () => child.send("go") && next() };
    }

    async function resolveInEight(upstream, changes) {
      const replicas = await Promise.all(
        Array.from({ length: 8 }, () => startReplica(upstream, changes)),
      );
      return Promise.all(replicas.map((replica) => replica.resolve()));
    }

    /** A replica that holds the lock and has sent its POST. */
    async function startHolder(upstream) {
      const answer = upstream.holdNextRegistration();
      const { child, resolve } = await startReplica(upstream, { leaseMs: 1000 });
      const result = resolve();
      await eventually(() => expect(upstream.registrations).toHaveLength(1));
      return { child, result, answer };
    }

    it("register once, not at all after a restart, and once more for a rejected client", async () => {
      const upstream = await startUpstream();
      expect(await resolveInEight(upstream)).toEqual(Array(8).fill("client-1"));
      expect(await resolveInEight(upstream)).toEqual(Array(8).fill("client-1"));
      expect(upstream.paths).toHaveLength(2);
      expect(await resolveInEight(upstream, { rejectedClientId: "client-1" })).toEqual(
        Array(8).fill("client-2"),
      );
      expect(upstream.registrations).toHaveLength(2);
    });

    it("go on when the lock's holder is killed", async () => {
      const upstream = await startUpstream();
      (await startHolder(upstream)).child.kill("SIGKILL");
      expect(await resolveInEight(upstream)).toEqual(Array(8).fill("client-2"));
      expect(upstream.registrations).toHaveLength(2);
    });

    it("keep the newer record when a stalled holder wakes, and it returns that one", async () => {
      const upstream = await startUpstream();
      const holder = await startHolder(upstream);
      holder.child.kill("SIGSTOP");
      holder.answer();
      expect(await (await startReplica(upstream)).resolve()).toBe("client-2");
      holder.child.kill("SIGCONT");
      expect(await holder.result).toBe("client-2");
      expect(await (await startReplica(upstream)).resolve()).toBe("client-2");
    });
  });

  it("leave a renewal to one, and go on with the live record meanwhile", async () => {
    const redis = await RedisServer.start();
    await expectOneRenewal(() => storeOn(redis.client(), { keyPrefix: "" }));
  });

  it("renew the lease while the server is slow", async () => {
    const client = (await RedisServer.start()).client();
    const store = storeOn(client);
    const upstream = await startUpstream();
    const answer = upstream.holdNextRegistration();
    const result = resolverWith({ store, leaseMs: 2000, timeoutMs: 60_000 }).resolve(
      requestFor(upstream.origin),
    );
    await eventually(async () =>
      expect(await client.info("commandstats")).toMatch(/cmdstat_pexpire:calls=[4-9]/),
    );
    expect(await store.tryLock(aKey({ upstreamId: upstream.origin }), 1000)).toBeUndefined();
    answer();
    expect((await result).clientId).toBe("client-1");
  });
});
