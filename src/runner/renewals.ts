// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { DCRCredentials } from "../generated/index.js";
import type { Order } from "./order.js";
import { hasExpired } from "./records.js";
import { Renewal } from "./renewal.js";

interface Attempt {
  /** The very object that the store gave to the callers who started the attempt. */
  readonly read: DCRCredentials;
  readonly result: Promise<DCRCredentials>;
}

/** The attempts that are running in this process, by the key's text. */
export type Underway = Map<string, Attempt>;

/** Decides which call renews a record that is due, and keeps what a failed attempt leaves. */
export class Renewals {
  readonly #underway: Underway;
  readonly #unfinished = new Map<string, Renewal>();

  constructor(underway: Underway) {
    this.#underway = underway;
  }

  /** The record to use in place of `read`, which is due. It never rejects. */
  async current(order: Order, read: DCRCredentials): Promise<DCRCredentials> {
    const { id } = order;
    const known = this.#unfinished.get(id);
    const renewal = known?.isFor(read) ? known : new Renewal(read);
    const running = this.#underway.get(id);
    // A later call does not wait for a slow server, unless its record is known to be superseded.
    if (running) return running.read === read || renewal.hasUnsaved ? running.result : read;
    if (!renewal.isReady) return read;

    if (renewal !== known) this.#keep(id, renewal);
    const result = renewal.attempt(order, read).then((record) => {
      this.#underway.delete(id);
      if (!renewal.isFor(record) && !renewal.hasUnsaved) this.#unfinished.delete(id);
      return record;
    });
    this.#underway.set(id, { read, result });
    return result;
  }

  #keep(id: string, renewal: Renewal): void {
    for (const [other, { expiring }] of this.#unfinished)
      if (hasExpired(expiring)) this.#unfinished.delete(other);
    this.#unfinished.set(id, renewal);
  }
}
