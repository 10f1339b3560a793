// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { abortable } from "./abortable.js";

interface Flight<T> {
  readonly result: Promise<T>;
  readonly controller: AbortController;
  waiters: number;
}

/** Lets concurrent callers share one run of the same work. It is cancelled only when all have left. */
export class Flights<T> {
  readonly #running = new Map<string, Flight<T>>();

  /** Joins the run for `id`, or starts one with `work`. */
  async share(
    id: string,
    work: (cancel: AbortSignal) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    for (;;) {
      signal?.throwIfAborted();
      const flight = this.#running.get(id) ?? this.#start(id, work);
      const wasCancelled = flight.controller.signal.aborted;
      flight.waiters++;
      try {
        return await abortable(flight.result, signal);
      } catch (error) {
        // A cancelled run may still finish, so it is waited for. But its cancellation is not ours.
        if (!wasCancelled || error !== flight.controller.signal.reason) throw error;
      } finally {
        if (--flight.waiters === 0) flight.controller.abort();
      }
    }
  }

  #start(id: string, work: (cancel: AbortSignal) => Promise<T>): Flight<T> {
    const controller = new AbortController();
    const result = work(controller.signal).finally(() => this.#running.delete(id));
    const flight = { result, controller, waiters: 0 };
    this.#running.set(id, flight);
    return flight;
  }
}
