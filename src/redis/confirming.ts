// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Redis } from "ioredis";
import { StorageError } from "../storage/storage-error.js";
import { type Attempt, OncePipeline, WITHHELD } from "./attempt.js";
import { replyWord } from "./client-errors.js";

const MAX_WAIT_MS = 1000;
const CLOSE_WHEN_IDLE_MS = 5000;

interface Waiting extends Attempt {
  readonly deadline: number;
  readonly resolve: (reply: unknown) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Sends one node the writes that replicas must confirm. WAIT speaks only of writes on its own
 * connection, and holds up all else there. So these writes get a connection of their own, and go
 * in batches that each end in one WAIT.
 */
export class ConfirmingLine {
  static readonly #lines = new WeakMap<Redis, Map<string, ConfirmingLine>>();

  readonly #node: Redis;
  readonly #replicas: number;
  readonly #timeoutMs: number;
  #waiting: Waiting[] = [];
  #isSending = false;
  #connection: Redis | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  /** Stores with the same client and settings share a line. */
  static to(node: Redis, replicas: number, timeoutMs: number): ConfirmingLine {
    const lines = ConfirmingLine.#lines.get(node) ?? new Map<string, ConfirmingLine>();
    const settings = `${replicas}/${timeoutMs}`;
    const line = lines.get(settings) ?? new ConfirmingLine(node, replicas, timeoutMs);
    ConfirmingLine.#lines.set(node, lines.set(settings, line));
    return line;
  }

  private constructor(node: Redis, replicas: number, timeoutMs: number) {
    this.#node = node;
    this.#replicas = replicas;
    this.#timeoutMs = timeoutMs;
  }

  /** The reply, once enough replicas have the write, or `WITHHELD`. */
  send(attempt: Attempt, deadline: number): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ ...attempt, deadline, resolve, reject });
      if (this.#isSending) return;
      this.#isSending = true;
      clearTimeout(this.#idleTimer);
      // A moment later, so that writes which start together share a batch.
      process.nextTick(() => this.#sendAll());
    });
  }

  async #sendAll(): Promise<void> {
    while (this.#waiting.length > 0) {
      const batch = this.#waiting.filter(({ isOver }) => !isOver());
      this.#waiting = [];
      if (batch.length === 0) break;
      await this.#sendBatch(batch).catch((error) => {
        for (const { reject } of batch) reject(error);
      });
    }
    this.#isSending = false;
    this.#idleTimer = setTimeout(this.#close, CLOSE_WHEN_IDLE_MS).unref();
  }

  async #sendBatch(batch: readonly Waiting[]): Promise<void> {
    if (this.#node.status === "end") throw new Error("The client is closed");
    const pipeline = new OncePipeline(this.#open());
    const places = batch.map((attempt) => pipeline.add(attempt));
    const waitMs = this.#waitFor(batch);
    const wait = pipeline.add({
      command: () => ["wait", String(this.#replicas), waitMs],
      isAsking: false,
      isOver: () => false,
    });
    await pipeline.send();

    const shortfall = this.#shortfall(() => pipeline.replyAt(wait), waitMs);
    for (const [index, { resolve, reject }] of batch.entries()) {
      try {
        const reply = pipeline.replyAt(places[index] as number);
        // A write whose condition did not hold has nothing to confirm.
        if (shortfall === undefined || reply === null || reply === WITHHELD) resolve(reply);
        else reject(shortfall);
      } catch (error) {
        reject(error);
      }
    }
  }

  /**
   * Half of the time left, so that callers hear how many confirmed, and not of a timeout. But one
   * write that is nearly out of time must not fail the others.
   */
  #waitFor(batch: readonly Waiting[]): number {
    const longest = Math.min(MAX_WAIT_MS, this.#timeoutMs / 2);
    const deadline = batch.reduce((first, { deadline }) => Math.min(first, deadline), Infinity);
    return Math.ceil(Math.min(longest, Math.max(longest / 4, (deadline - performance.now()) / 2)));
  }

  /** Why the writes do not count as confirmed, if they do not. */
  #shortfall(replyToWait: () => unknown, waitMs: number): unknown {
    const unconfirmed = (cause: string): StorageError =>
      new StorageError("NOT_REPLICATED", `The primary has the write, but ${cause}`);
    try {
      const confirmed = Number(replyToWait());
      if (confirmed >= this.#replicas) return undefined;
      return unconfirmed(
        `only ${confirmed} of ${this.#replicas} replicas confirmed it within ${waitMs} ms`,
      );
    } catch (error) {
      if (replyWord(error) !== undefined)
        return unconfirmed("it refused WAIT, which waitForReplicas needs");
      // The connection is lost or stuck, and the next batch gets a new one.
      this.#close();
      return error;
    }
  }

  /** The connection never comes back by itself, and ends with the node's own. */
  #open(): Redis {
    if (this.#connection?.status === "end") this.#close();
    if (this.#connection) return this.#connection;
    const { options, condition } = this.#node;
    this.#node.on("close", this.#close);
    this.#connection = this.#node.duplicate({
      db: condition?.select ?? options.db ?? 0,
      lazyConnect: false,
      enableOfflineQueue: true,
      retryStrategy: () => null,
      sentinelRetryStrategy: () => null,
      reconnectOnError: null,
      commandTimeout: Math.min(this.#timeoutMs, options.commandTimeout ?? Infinity),
      disconnectTimeout: 1,
    });
    // Each fault also fails the commands.
    return this.#connection.on("error", () => {});
  }

  readonly #close = (): void => {
    this.#node.off("close", this.#close);
    this.#connection?.disconnect();
    this.#connection = undefined;
  };
}
