// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { setTimeout as sleep } from "node:timers/promises";
import type { Cluster, Redis } from "ioredis";
import { StorageError } from "../storage-error.js";
import { replyWord } from "./client-errors.js";
import type { Client } from "./connection.js";

const REDIRECTION_PAUSE_MS = 50;

export type Command = [name: string, ...args: (string | number)[]];

/** A command, made just before it is sent. `prefix` goes before each of its keys. */
export interface Write {
  readonly key: string;
  command(prefix: string): Command;
}

export interface Replication {
  readonly replicas: number;
  readonly waitMs: number;
}

/** Sends a write, and returns its reply once enough replicas have it. */
export function writeReplicated(
  client: Client,
  write: Write,
  wanted: Replication,
  isOver: () => boolean,
): Promise<unknown> {
  if (client.isCluster) return writeToCluster(client as Cluster, write, wanted, isOver);
  return writeAndWait(client as Redis, write.command(""), wanted);
}

/**
 * WAIT only speaks of writes on its own connection. In a pipeline the two cannot be parted: after a
 * reconnect ioredis sends both again, or fails the WAIT.
 */
async function writeAndWait(
  node: Redis,
  [name, ...args]: Command,
  { replicas, waitMs }: Replication,
): Promise<unknown> {
  const results =
    (await node
      .pipeline()
      .call(name, ...args)
      .wait(replicas, waitMs)
      .exec()) ?? [];
  const [reply, confirmed] = results.map(([error, result]) => {
    if (error) throw error;
    return result;
  });
  if (Number(confirmed) >= replicas) return reply;
  throw new StorageError(
    "NOT_REPLICATED",
    `The primary has the write, but only ${Number(confirmed)} of ${replicas} replicas confirmed it within ${waitMs} ms`,
  );
}

/** A cluster client would redirect the write but not the WAIT, so both go straight to the slot's node. */
async function writeToCluster(
  cluster: Cluster,
  write: Write,
  wanted: Replication,
  isOver: () => boolean,
): Promise<unknown> {
  const prefix = cluster.options.keyPrefix ?? "";
  const slot = Number(await cluster.cluster("KEYSLOT", prefix + write.key));
  while (!isOver()) {
    const address = cluster.slots[slot]?.[0];
    const node = cluster
      .nodes()
      .find(({ options }) => `${options.host}:${options.port}` === address);
    try {
      if (node)
        return await writeAndWait(
          node,
          write.command(node.options.keyPrefix ? "" : prefix),
          wanted,
        );
    } catch (error) {
      if (!["MOVED", "ASK", "TRYAGAIN"].includes(replyWord(error) ?? "")) throw error;
    }
    await sleep(REDIRECTION_PAUSE_MS);
    // In following the redirection, the client learns where the slot is now.
    await cluster.exists(write.key);
  }
  return undefined;
}
