// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Cluster, Redis } from "ioredis";
import { StorageError } from "../storage/storage-error.js";
import { toStorageError } from "./client-errors.js";

export type Client = Redis | Cluster;

/** Runs commands on the caller's client so that none hangs and none fails with the client's own error. */
export class Connection {
  readonly #client: Client;
  readonly #timeoutMs: number;
  readonly #waiting = new Set<() => void>();

  constructor(client: Client, timeoutMs: number) {
    this.#client = client;
    this.#timeoutMs = timeoutMs;
  }

  /** `send` can ask `isOver` whether the caller has stopped waiting, before it sends anything more. */
  run<T>(send: (isOver: () => boolean) => Promise<T>, signal?: AbortSignal): Promise<T> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      let isSent = false;
      let isOver = false;
      let timer: NodeJS.Timeout | undefined;

      const finish = (): void => {
        isOver = true;
        clearTimeout(timer);
        signal?.removeEventListener("abort", onAbort);
        this.#stopWaiting(start);
      };
      const fail = (reason: unknown): void => {
        finish();
        reject(reason);
      };
      const onAbort = (): void => fail(signal?.reason);
      const start = async (): Promise<void> => {
        isSent = true;
        try {
          resolve(await send(() => isOver));
          finish();
        } catch (error) {
          fail(toStorageError(error));
        }
      };

      // The command goes first, so that Redis works on it while the timer is set.
      this.#whenReady(start);
      if (isOver) return;
      timer = setTimeout(() => fail(this.#lateError(isSent)), this.#timeoutMs);
      signal?.addEventListener("abort", onAbort);
    });
  }

  /**
   * Commands wait here and not in the client's offline queue, from which they cannot be taken back:
   * a write that had long been reported as failed would then overwrite a newer record.
   */
  #whenReady(start: () => void): void {
    const client = this.#client;
    if (
      client.status === "ready" ||
      client.status === "end" ||
      client.options.enableOfflineQueue === false
    ) {
      start();
      return;
    }
    if (this.#waiting.size === 0) client.on("ready", this.#startAll).on("end", this.#startAll);
    this.#waiting.add(start);
    // With lazyConnect. A failure shows as "end", or as the deadline.
    if (client.status === "wait") client.connect().catch(() => {});
  }

  readonly #startAll = (): void => {
    for (const start of [...this.#waiting]) {
      this.#stopWaiting(start);
      start();
    }
  };

  #stopWaiting(start: () => void): void {
    if (this.#waiting.delete(start) && this.#waiting.size === 0) {
      this.#client.off("ready", this.#startAll).off("end", this.#startAll);
    }
  }

  #lateError(isSent: boolean): StorageError {
    if (isSent)
      return new StorageError("TIMEOUT", `Redis did not answer within ${this.#timeoutMs} ms`);
    return new StorageError(
      "UNAVAILABLE",
      `The client was not connected to Redis within ${this.#timeoutMs} ms; its "error" events say why`,
    );
  }
}
