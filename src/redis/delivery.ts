// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { setTimeout as sleep } from "node:timers/promises";
import type { Cluster, Redis } from "ioredis";
import { StorageError } from "../storage/storage-error.js";
import { type Attempt, type Command, sendOnce, WITHHELD } from "./attempt.js";
import { isClientTimeout, replyWord } from "./client-errors.js";
import { clientPrefix, nodeAt, ownerOf, reachableAddress } from "./cluster-nodes.js";
import { ConfirmingLine } from "./confirming.js";
import type { Client } from "./connection.js";

const RETRY_PAUSE_MS = 50;
/** The write did not run, and may on another node or a little later. */
const RETRIED_REPLIES = ["MOVED", "ASK", "TRYAGAIN", "CLUSTERDOWN"];

/** A command that is safe to repeat, made just before it is sent. `prefix` goes before each key. */
export interface Write {
  readonly key: string;
  readonly isLock: boolean;
  command(prefix: string): Command;
}

/** Brings writes to their primary. It repeats one whose answer was lost, while the caller waits. */
export class Delivery {
  readonly #client: Client;
  readonly #replicas: number;
  readonly #timeoutMs: number;

  constructor(client: Client, replicas: number, timeoutMs: number) {
    this.#client = client;
    this.#replicas = replicas;
    this.#timeoutMs = timeoutMs;
  }

  /** Returns the reply once enough replicas have the write. */
  deliver(write: Write, isOver: () => boolean, deadline: number): Promise<unknown> {
    const send = (node: Redis, prefix: string, isAsking = false): Promise<unknown> => {
      const attempt: Attempt = { command: () => write.command(prefix), isAsking, isOver };
      return this.#isConfirmed(write)
        ? ConfirmingLine.to(node, this.#replicas, this.#timeoutMs).send(attempt, deadline)
        : sendOnce(node, attempt);
    };
    return this.#client.isCluster
      ? this.#inCluster(this.#client as Cluster, write, send, isOver)
      : this.#onServer(this.#client as Redis, write, send, isOver);
  }

  async #onServer(node: Redis, write: Write, send: Send, isOver: () => boolean): Promise<unknown> {
    while (!isOver()) {
      try {
        const reply = await send(node, "");
        if (reply !== WITHHELD) return reply;
      } catch (error) {
        // The client has its own rules for giving up. A confirming line has none, and is opened anew.
        const isLineLost = this.#isConfirmed(write) && isLost(error) && !isClientTimeout(error);
        if (!isLineLost || !mayComeBack(node)) throw error;
        await sleep(RETRY_PAUSE_MS);
      }
    }
    return undefined;
  }

  /**
   * Writes go straight to the slot's node. The cluster client would redirect a write but not its
   * WAIT, and would go on retrying it after the caller has given up.
   */
  async #inCluster(
    cluster: Cluster,
    write: Write,
    send: Send,
    isOver: () => boolean,
  ): Promise<unknown> {
    let importer: string | undefined;
    while (!isOver()) {
      const node = nodeAt(cluster, importer ?? ownerOf(cluster, write.key));
      const isAsking = importer !== undefined;
      importer = undefined;
      try {
        const prefix = node?.options.keyPrefix ? "" : clientPrefix(cluster);
        const reply = node ? await send(node, prefix, isAsking) : WITHHELD;
        if (reply !== WITHHELD) return reply;
      } catch (error) {
        // If the connection was lost, a replica may be taking over.
        const word = replyWord(error) ?? "";
        if (!isLost(error) && !RETRIED_REPLIES.includes(word)) throw error;
        if (word === "ASK")
          importer = reachableAddress(cluster, (error as Error).message.split(" ")[2] ?? "");
      }
      await sleep(RETRY_PAUSE_MS);
      // A read is harmless to repeat, and teaches the client where the slot is now.
      if (!isOver()) await cluster.exists(write.key);
    }
    return undefined;
  }

  #isConfirmed({ isLock }: Write): boolean {
    return this.#replicas > 0 && !isLock;
  }
}

type Send = (node: Redis, prefix: string, isAsking?: boolean) => Promise<unknown>;

/** Without its offline queue, the client is meant to fail at once while it is not connected. */
function mayComeBack({ status, options }: Redis): boolean {
  return status === "ready" || (status !== "end" && options.enableOfflineQueue !== false);
}

function isLost(error: unknown): boolean {
  return !(error instanceof StorageError) && replyWord(error) === undefined;
}
