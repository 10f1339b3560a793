// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import { StorageError } from "../storage/storage-error.js";
import { type Attempt, RETRY_PAUSE_MS, TimelyPipeline } from "./attempt.js";
import { replyWord } from "./client-errors.js";
import { SecondConnection } from "./second-connection.js";

const MAX_WAIT_MS = 1000;

interface ConfirmedAttempt extends Attempt {
  readonly deadline: number;
  /** Whether to try this node again after such an error. */
  readonly isRepeated: (error: unknown) => boolean;
}

interface Waiting extends ConfirmedAttempt {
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

  readonly #connection: SecondConnection;
  readonly #replicas: number;
  readonly #timeoutMs: number;
  #waiting: Waiting[] = [];
  #isSending = false;

  /** Stores with the same client and settings share a line. */
  static to(node: Redis, replicas: number, timeoutMs: number): ConfirmingLine {
    const lines = ConfirmingLine.#lines.get(node) ?? new Map<string, ConfirmingLine>();
    const settings = `${replicas}/${timeoutMs}`;
    const line = lines.get(settings) ?? new ConfirmingLine(node, replicas, timeoutMs);
    ConfirmingLine.#lines.set(node, lines.set(settings, line));
    return line;
  }

  private constructor(node: Redis, replicas: number, timeoutMs: number) {
    this.#connection = new SecondConnection(node, timeoutMs);
    this.#replicas = replicas;
    this.#timeoutMs = timeoutMs;
  }

  /** The reply, once enough replicas have the write. */
  send(attempt: ConfirmedAttempt): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ ...attempt, resolve, reject });
      if (this.#isSending) return;
      this.#isSending = true;
      // A moment later, so that writes which start together share a batch.
      process.nextTick(() => this.#sendAll());
    });
  }

  async #sendAll(): Promise<void> {
    while (this.#waiting.length > 0) {
      const batch = this.#waiting.filter(({ isOver }) => !isOver());
      this.#waiting = [];
      if (batch.length === 0) break;
      const again = await this.#sendBatch(batch).catch((error) => {
        for (const { reject } of batch) reject(error);
        return [];
      });
      // Ahead of those that came since, so that an older write never follows a newer one.
      this.#waiting = [...again, ...this.#waiting];
      if (again.length > 0) await sleep(RETRY_PAUSE_MS);
    }
    this.#isSending = false;
    this.#connection.closeIfIdle();
  }

  /** Returns the writes to try again. */
  async #sendBatch(batch: readonly Waiting[]): Promise<Waiting[]> {
    const pipeline = new TimelyPipeline(this.#connection.open());
    const places = batch.map((attempt) => pipeline.add(attempt));
    const waitMs = this.#waitFor(batch);
    const wait = pipeline.add({
      command: () => ["wait", String(this.#replicas), waitMs],
      isAsking: false,
      isOver: () => false,
    });
    await pipeline.send();

    const shortfall = this.#shortfall(() => pipeline.replyAt(wait), waitMs);
    const again: Waiting[] = [];
    for (const [index, write] of batch.entries()) {
      try {
        const reply = pipeline.replyAt(places[index] as number);
        // A write whose condition did not hold has nothing to confirm.
        if (shortfall !== undefined && reply !== null) throw shortfall;
        write.resolve(reply);
      } catch (error) {
        if (write.isRepeated(error)) again.push(write);
        else write.reject(error);
      }
    }
    return again;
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
      this.#connection.close();
      return error;
    }
  }
}
