// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ResolveError } from "./resolve-error.js";

/** One mistaken header must not shut a server out until the process restarts. */
export const MAX_PAUSE_MS = 60 * 60 * 1000;

interface Pause {
  readonly until: number;
  readonly error: ResolveError;
}

/** Remembers which servers have asked, with `Retry-After`, to be left alone. */
export class Pauses {
  readonly #pauses = new Map<string, Pause>();

  /** Runs `requests`, or fails at once while `server` has a pause. */
  async honour<T>(server: string, requests: () => Promise<T>): Promise<T> {
    const now = Date.now();
    const pause = this.#pauses.get(server);
    if (pause !== undefined && pause.until > now) {
      const { step, code, status, oauthError } = pause.error;
      const retryAfterMs = pause.until - now;
      const cause = `the server answered HTTP ${status} earlier, and the pause that it asked for lasts another ${retryAfterMs} ms`;
      throw new ResolveError(step, code, cause, { status, oauthError, retryAfterMs });
    }
    try {
      return await requests();
    } catch (error) {
      if (error instanceof ResolveError && error.retryAfterMs)
        this.#begin(server, error, error.retryAfterMs);
      throw error;
    }
  }

  #begin(server: string, error: ResolveError, lengthMs: number): void {
    const now = Date.now();
    for (const [other, { until }] of this.#pauses) if (until <= now) this.#pauses.delete(other);
    this.#pauses.set(server, { until: now + Math.min(lengthMs, MAX_PAUSE_MS), error });
  }
}
