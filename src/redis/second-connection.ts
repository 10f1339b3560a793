// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Redis, RedisOptions } from "ioredis";

const IDLE_MS = 5000;

/** Another connection to a node. It never comes back by itself, and ends with the node's own. */
export class SecondConnection {
  readonly #node: Redis;
  readonly #timeoutMs: number;
  #connection: Redis | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(node: Redis, timeoutMs: number) {
    this.#node = node;
    this.#timeoutMs = timeoutMs;
  }

  open(): Redis {
    const { options, condition, status } = this.#node;
    if (status === "end") throw new Error("The client is closed");
    clearTimeout(this.#idleTimer);
    if (this.#connection?.status === "end") this.close();
    if (this.#connection) return this.#connection;

    this.#node.on("close", this.close);
    this.#connection = this.#node.duplicate({
      ...sameServer(this.#node),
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

  /** Closes it in a while, unless it is opened again. */
  closeIfIdle(): void {
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(this.close, IDLE_MS).unref();
  }

  readonly close = (): void => {
    this.#node.off("close", this.close);
    this.#connection?.disconnect();
    this.#connection = undefined;
  };
}

/**
 * Goes round Sentinel, which may be down while the primary is fine. Not with TLS, where the
 * certificate may be for a name that only Sentinel knows.
 */
function sameServer({ options, status, stream }: Redis): Partial<RedisOptions> {
  if (!options.sentinels || options.tls || status !== "ready") return {};
  const { remoteAddress: host, remotePort: port } = stream;
  return host === undefined || port === undefined ? {} : { sentinels: undefined, host, port };
}
