// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";
import { host } from "../support/redis.js";

/** A TCP relay in front of one of the tests' servers. It can lose traffic, or hold it back. */
export class Relay {
  /** What becomes of traffic: "pass", "drop" or "hold". */
  requests = "pass";
  replies = "pass";
  #held = [];
  #sockets = new Set();

  static async start(targetPort) {
    const relay = new Relay();
    const server = createServer((near) => {
      const far = connect(targetPort, host);
      relay.#pipe(near, far, "requests");
      relay.#pipe(far, near, "replies");
    }).listen(0, host);
    await once(server, "listening");
    onTestFinished(() => {
      server.close();
      relay.reset();
    });
    return Object.assign(relay, { port: server.address().port });
  }

  /** Delivers what was held back, and passes all from now on. */
  release() {
    this.requests = this.replies = "pass";
    for (const deliver of this.#held.splice(0)) deliver();
  }

  /** Breaks every connection, and passes all on new ones. */
  reset() {
    for (const socket of this.#sockets) socket.destroy();
    this.#held = [];
    this.release();
  }

  #pipe(from, to, direction) {
    this.#sockets.add(from);
    from.setNoDelay().on("error", () => {});
    from.on("close", () => to.destroy());
    from.on("data", (chunk) => {
      if (this[direction] === "pass") to.write(chunk);
      if (this[direction] === "hold") this.#held.push(() => to.write(chunk));
    });
  }
}
