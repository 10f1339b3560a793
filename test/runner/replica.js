// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

// One replica of a service, as a process of its own. It resolves when its parent says so.
import { once } from "node:events";
import { RedisStorage } from "credgen/redis";
import { DCRResolver } from "credgen/runner";
import { Cluster, Redis } from "ioredis";

const { address, isCluster, request, leaseMs } = JSON.parse(process.argv[2]);
const client = isCluster ? new Cluster([address]) : new Redis(address);
const store = new RedisStorage({
  client,
  encryption: { keys: [Buffer.alloc(32)] },
  timeoutMs: 60_000,
});
const resolver = new DCRResolver({ store, allowLoopbackHttp: true, leaseMs, timeoutMs: 60_000 });

await client.ping();
process.send("ready");
await once(process, "message");
const { clientId } = await resolver.resolve(request);
process.send(clientId, () => process.exit());
