// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { ChainableCommander, Redis } from "ioredis";

export type Command = [name: string, first: string, ...args: (string | number)[]];

/** One try at a write, on one node. */
export interface Attempt {
  /** Made just before it is sent. */
  readonly command: () => Command;
  /** Whether it follows an ASK redirect. */
  readonly isAsking: boolean;
  /** Whether the caller has stopped waiting. */
  readonly isOver: () => boolean;
}

/** The reply to a write that was held back. */
export const WITHHELD = Symbol("withheld");
const NO_OPERATION = "*1\r\n$4\r\nPING\r\n";

interface QueuedCommand {
  toWritable(socket: object): string | Buffer;
}

/**
 * A pipeline whose commands reach Redis at most once, and only while someone waits for them.
 *
 * After a reconnect, ioredis sends every unanswered command again, however old. A write that had
 * long been reported as failed would then overwrite a newer record. Nothing can take a command out
 * of the client's queues, but the command does say what goes on the wire.
 */
export class OncePipeline {
  readonly #pipeline: ChainableCommander;
  readonly #withheld = new Set<number>();
  #last: QueuedCommand | undefined;
  #results: [Error | null, unknown][] = [];

  constructor(node: Redis) {
    this.#pipeline = node.pipeline();
    const queue = this.#pipeline as unknown as { sendCommand(command: QueuedCommand): unknown };
    const { sendCommand } = queue;
    queue.sendCommand = (command) => {
      this.#last = command;
      return sendCommand.call(queue, command);
    };
  }

  /** Returns the place of the reply. */
  add({ command, isAsking, isOver }: Attempt): number {
    if (isAsking) this.#pipeline.asking();
    this.#pipeline.call(...command());
    const place = this.#pipeline.length - 1;
    const queued = this.#last as QueuedCommand;
    const { toWritable } = queued;
    let wasSent = false;
    queued.toWritable = (socket) => {
      if (wasSent || isOver()) this.#withheld.add(place);
      wasSent = true;
      return this.#withheld.has(place) ? NO_OPERATION : toWritable.call(queued, socket);
    };
    return place;
  }

  async send(): Promise<void> {
    this.#results = (await this.#pipeline.exec()) ?? [];
  }

  /** The reply, or `WITHHELD`. It throws the client's own error. */
  replyAt(place: number): unknown {
    if (this.#withheld.has(place)) return WITHHELD;
    const [error, reply] = this.#results[place] ?? [];
    if (error) throw error;
    return reply;
  }
}

/** Sends a write on the node's own connection, and waits for no replica. */
export async function sendOnce(node: Redis, attempt: Attempt): Promise<unknown> {
  const pipeline = new OncePipeline(node);
  const place = pipeline.add(attempt);
  await pipeline.send();
  return pipeline.replyAt(place);
}
