// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { setTimeout as sleep } from "node:timers/promises";
import calculateSlot from "cluster-key-slot";
import type { Cluster, Redis } from "ioredis";
import { StorageError } from "../storage/storage-error.js";
import { replyWord } from "./client-errors.js";
import type { Client } from "./connection.js";

const RETRY_PAUSE_MS = 50;
/** The write did not run, and may on another node or a little later. */
const RETRIED_REPLIES = ["MOVED", "ASK", "TRYAGAIN", "CLUSTERDOWN"];

export type Command = [name: string, ...args: (string | number)[]];

/** A command that is safe to repeat, made just before it is sent. `prefix` goes before each key. */
export interface Write {
  readonly key: string;
  command(prefix: string): Command;
}

export interface Replication {
  readonly replicas: number;
  readonly waitMs: number;
}

export const UNREPLICATED: Replication = { replicas: 0, waitMs: 0 };

/** Sends a write, and returns its reply once enough replicas have it. */
export function deliver(
  client: Client,
  write: Write,
  wanted: Replication,
  isOver: () => boolean,
): Promise<unknown> {
  if (client.isCluster) return deliverInCluster(client as Cluster, write, wanted, isOver);
  return sendTo(client as Redis, write.command(""), wanted);
}

/**
 * WAIT only speaks of writes on its own connection. In a pipeline the two cannot be parted: after a
 * reconnect ioredis sends both again, or fails the WAIT.
 */
async function sendTo(
  node: Redis,
  command: Command,
  { replicas, waitMs }: Replication,
  isAsking = false,
): Promise<unknown> {
  const pipeline = node.pipeline();
  if (isAsking) pipeline.asking();
  pipeline.call(...command);
  if (replicas > 0) pipeline.wait(replicas, waitMs);

  const results = ((await pipeline.exec()) ?? []).map(([error, result]) => {
    if (error) throw error;
    return result;
  });
  const [reply, confirmed = 0] = results.slice(Number(isAsking));
  if (Number(confirmed) >= replicas) return reply;
  throw new StorageError(
    "NOT_REPLICATED",
    `The primary has the write, but only ${Number(confirmed)} of ${replicas} replicas confirmed it within ${waitMs} ms`,
  );
}

/**
 * Writes go straight to the slot's node. The cluster client would redirect a write but not its WAIT,
 * and would go on retrying it after the caller has given up.
 */
async function deliverInCluster(
  cluster: Cluster,
  write: Write,
  wanted: Replication,
  isOver: () => boolean,
): Promise<unknown> {
  const prefix = cluster.options.keyPrefix ?? "";
  const slot = calculateSlot(prefix + write.key);
  let importer: string | undefined;
  while (!isOver()) {
    const address = importer ?? cluster.slots[slot]?.[0];
    const isAsking = importer !== undefined;
    const node = cluster
      .nodes()
      .find(({ options }) => `${options.host}:${options.port}` === address);
    importer = undefined;
    try {
      if (node)
        return await sendTo(
          node,
          write.command(node.options.keyPrefix ? "" : prefix),
          wanted,
          isAsking,
        );
    } catch (error) {
      // Without a reply, the connection was lost, and a replica may be taking over.
      const word = replyWord(error);
      if (error instanceof StorageError || (word !== undefined && !RETRIED_REPLIES.includes(word)))
        throw error;
      if (word === "ASK") importer = (error as Error).message.split(" ")[2];
    }
    await sleep(RETRY_PAUSE_MS);
    // A read is harmless to repeat, and teaches the client where the slot is now.
    if (!isOver()) await cluster.exists(write.key);
  }
  return undefined;
}

/** Whether a cluster client's nodes would prefix a key differently from the client itself. */
export function hasRivalPrefixes(client: Client): boolean {
  const { keyPrefix, redisOptions } = (client as Cluster).options ?? {};
  return Boolean(redisOptions?.keyPrefix) && redisOptions?.keyPrefix !== keyPrefix;
}
