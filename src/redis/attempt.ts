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

export const RETRY_PAUSE_MS = 50;
const NO_OPERATION = "*1\r\n$4\r\nPING\r\n";

interface QueuedCommand {
  toWritable(socket: object): string | Buffer;
}

/**
 * A pipeline whose commands go on the wire only while someone waits for them.
 *
 * After a reconnect, ioredis sends every unanswered command again, however old. A write that had
 * long been reported as failed would then overwrite a newer record. Nothing can take a command out
 * of the client's queues, but the command does say what goes on the wire.
 */
export class TimelyPipeline {
  readonly #pipeline: ChainableCommander;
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
    const queued = this.#last as QueuedCommand;
    const { toWritable } = queued;
    queued.toWritable = (socket) => (isOver() ? NO_OPERATION : toWritable.call(queued, socket));
    return this.#pipeline.length - 1;
  }

  async send(): Promise<void> {
    this.#results = (await this.#pipeline.exec()) ?? [];
  }

  /** It throws the client's own error. */
  replyAt(place: number): unknown {
    const [error, reply] = this.#results[place] ?? [];
    if (error) throw error;
    return reply;
  }
}

/** Sends a write on the node's own connection, and waits for no replica. */
export async function sendUnconfirmed(node: Redis, attempt: Attempt): Promise<unknown> {
  const pipeline = new TimelyPipeline(node);
  const place = pipeline.add(attempt);
  await pipeline.send();
  return pipeline.replyAt(place);
}
