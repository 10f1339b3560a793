// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { isPassing, toStorageError } from "./sqlite-errors.js";

const MAX_PAUSE_MS = 20;

interface Turn {
  readonly action: () => unknown;
  readonly signal: AbortSignal | undefined;
  readonly deadline: number;
  readonly resolve: (result: never) => void;
  readonly reject: (reason: unknown) => void;
}

/**
 * Runs calls in order, and waits for a locked database on a timer. SQLite's own busy timeout would
 * stop the event loop, and is off by default in libsql and node:sqlite.
 */
export class Turns {
  readonly #timeoutMs: number;
  readonly #waiting = new Set<Turn>();

  constructor(timeoutMs: number) {
    this.#timeoutMs = timeoutMs;
  }

  /** `action` must change nothing if it throws. */
  take<T>(action: () => T, signal: AbortSignal | undefined): Promise<T> {
    return new Promise((resolve, reject) => {
      const deadline = performance.now() + this.#timeoutMs;
      this.#waiting.add({ action, signal, deadline, resolve, reject });
      if (this.#waiting.size === 1) this.#advance();
    });
  }

  #advance(): void {
    let obstacle: unknown;
    for (const turn of this.#waiting) {
      if (turn.signal?.aborted) turn.reject(turn.signal.reason);
      else {
        obstacle ??= attempt(turn);
        if (obstacle !== undefined) {
          if (performance.now() < turn.deadline) continue;
          turn.reject(toStorageError(obstacle));
        }
      }
      this.#waiting.delete(turn);
    }
    // At random, so that processes which started together drift apart.
    if (this.#waiting.size > 0) setTimeout(() => this.#advance(), Math.random() * MAX_PAUSE_MS);
  }
}

/** Settles the turn, or returns the error that says to try again. */
function attempt({ action, resolve, reject }: Turn): unknown {
  try {
    resolve(action() as never);
  } catch (error) {
    if (isPassing(error)) return error;
    reject(toStorageError(error));
  }
  return undefined;
}
