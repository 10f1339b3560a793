// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { setTimeout as sleep } from "node:timers/promises";
import type { Cluster, Redis } from "ioredis";
import { type Attempt, type Command, RETRY_PAUSE_MS, sendUnconfirmed } from "./attempt.js";
import { isClientTimeout, isUnanswered, replyWord } from "./client-errors.js";
import { clientPrefix, nodeAt, ownerOf, reachableAddress } from "./cluster-nodes.js";
import { ConfirmingLine } from "./confirming.js";
import type { Client } from "./connection.js";

/** The write did not run, and may on another node or a little later. */
const RETRIED_REPLIES = ["MOVED", "ASK", "TRYAGAIN", "CLUSTERDOWN"];

/** A command that is safe to repeat, made just before it is sent. `prefix` goes before each key. */
export interface Write {
  readonly key: string;
  command(prefix: string): Command;
}

export interface Wait {
  /** How many replicas must confirm the write. */
  readonly replicas: number;
  readonly timeoutMs: number;
  /** When the caller stops waiting, by `performance.now()`. */
  readonly deadline: number;
  readonly isOver: () => boolean;
}

/** Sends a write to its primary, and returns the reply once enough replicas have it. */
export function deliver(client: Client, write: Write, wait: Wait): Promise<unknown> {
  if (client.isCluster) return deliverInCluster(client as Cluster, write, wait);
  const node = client as Redis;
  const isRepeated = (error: unknown): boolean =>
    isUnanswered(error) && !isClientTimeout(error) && mayComeBack(node);
  return sendTo(node, { command: () => write.command(""), isAsking: false }, wait, isRepeated);
}

/** `isRepeated` is only for a confirming line. On its own connection, the client does the repeating. */
function sendTo(
  node: Redis,
  route: Omit<Attempt, "isOver">,
  { replicas, timeoutMs, deadline, isOver }: Wait,
  isRepeated: (error: unknown) => boolean,
): Promise<unknown> {
  const attempt = { ...route, isOver };
  if (replicas === 0) return sendUnconfirmed(node, attempt);
  return ConfirmingLine.to(node, replicas, timeoutMs).send({ ...attempt, deadline, isRepeated });
}

/** Without its offline queue, the client is meant to fail at once while it is not connected. */
function mayComeBack({ status, options }: Redis): boolean {
  return status === "ready" || (status !== "end" && options.enableOfflineQueue !== false);
}

/**
 * Writes go straight to the slot's node. The cluster client would redirect a write but not its WAIT,
 * and would go on retrying it after the caller has given up.
 */
async function deliverInCluster(cluster: Cluster, write: Write, wait: Wait): Promise<unknown> {
  let importer: string | undefined;
  while (!wait.isOver()) {
    const node = nodeAt(cluster, importer ?? ownerOf(cluster, write.key));
    const prefix = node?.options.keyPrefix ? "" : clientPrefix(cluster);
    const route = { command: () => write.command(prefix), isAsking: importer !== undefined };
    importer = undefined;
    try {
      if (node) return await sendTo(node, route, wait, () => false);
    } catch (error) {
      // Without a reply, the connection was lost, and a replica may be taking over.
      const word = replyWord(error) ?? "";
      if (!isUnanswered(error) && !RETRIED_REPLIES.includes(word)) throw error;
      if (word === "ASK")
        importer = reachableAddress(cluster, (error as Error).message.split(" ")[2] ?? "");
    }
    await sleep(RETRY_PAUSE_MS);
    // A read is harmless to repeat, and teaches the client where the slot is now.
    if (!wait.isOver()) await cluster.exists(write.key);
  }
  return undefined;
}
