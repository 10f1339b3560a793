// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { DCRCredentials } from "../generated/index.js";
import { extend } from "./management.js";
import type { Order } from "./order.js";
import { MAX_PAUSE_MS } from "./pauses.js";
import { expiryOf, isSameIssue, isSameTerm } from "./records.js";
import { register } from "./registration.js";
import { ResolveError } from "./resolve-error.js";
import { Slot, type Write } from "./slot.js";

const FIRST_BACKOFF_MS = 5000;
const MIN_BACKOFF_MS = 1000;

export const RENEWED = "Renewed the OAuth client's secret";

/** The renewal of one expiring secret, over as many attempts as it takes. */
export class Renewal {
  readonly expiring: DCRCredentials;
  /** What the store held when it was last read or written. */
  #stored: DCRCredentials;
  /** What the server issued in its place, while the store has not taken that. */
  #unsaved: DCRCredentials | undefined;
  #failures = 0;
  #retryAt = 0;

  constructor(expiring: DCRCredentials) {
    this.expiring = expiring;
    this.#stored = expiring;
  }

  get hasUnsaved(): boolean {
    return this.#unsaved !== undefined;
  }

  /** Whether an attempt would do anything now. Only the server is backed off from, not the store. */
  get isReady(): boolean {
    return this.hasUnsaved || Date.now() >= this.#retryAt;
  }

  /** The token is not compared: another process's failed attempt may have rotated it. */
  isFor(record: DCRCredentials): boolean {
    return isSameTerm(record, this.expiring);
  }

  /** The record to use now. It never rejects, and is never cancelled: any request may rotate a secret. */
  async attempt(order: Order, stored: DCRCredentials): Promise<DCRCredentials> {
    this.#adopt(order, stored);
    const hadUnsaved = this.hasUnsaved;
    await this.#takeTurn(order);
    // The lease may have run out, and a process that ends now would lose what it holds.
    if (this.hasUnsaved && !hadUnsaved) await this.#takeTurn(order);
    // A rotation has ended the stored secret, whereas a new client leaves the stored one working.
    return this.#unsaved?.clientId === this.#stored.clientId ? this.#unsaved : this.#stored;
  }

  async #takeTurn(order: Order): Promise<void> {
    const slot = new Slot(order);
    try {
      await slot.whileLocked(async (write) => {
        const save = (record: DCRCredentials): Promise<void> => this.#save(order, record, write);
        // Another process may have finished since the caller's read.
        await this.#hasChanged(order);
        if (this.#unsaved) await save(this.#unsaved);
        if (this.isFor(this.#stored) && this.isReady) await this.#renew(order, save);
      });
    } catch (error) {
      this.#backOff(order, error);
    }
  }

  async #renew(order: Order, save: (record: DCRCredentials) => Promise<void>): Promise<void> {
    const { log } = order;
    const extended = await extend(order, this.#stored, save);
    if (extended) return log.writeRecord("info", RENEWED, extended);
    // Without a lock, the token may have been refused because another process has just rotated it.
    if (await this.#hasChanged(order)) return;

    const record = await register(order, this.#stored);
    if (expiryOf(record) > expiryOf(this.expiring) || record.clientId === this.#stored.clientId) {
      await save(record);
      log.writeRecord("info", "Registered a new OAuth client before the secret expired", record);
    } else {
      log.writeRecord(
        "warn",
        "A client was registered but is not used: it expires no later",
        record,
      );
    }
    // If the expiry has not moved, it is the server's last word, and each attempt would leave a client.
    this.#retryAt = Number.POSITIVE_INFINITY;
  }

  async #save(order: Order, record: DCRCredentials, write: Write): Promise<void> {
    this.#unsaved = record;
    const slot = new Slot(order);
    // Without a lock, this look is all that keeps one client from replacing another that came first.
    const current = slot.hasLock ? undefined : await slot.read();
    const isOvertaken =
      current && current.clientId !== record.clientId && !isSameIssue(current, this.#stored);
    if (isOvertaken || !(await write(record)))
      throw new ResolveError("lock", "LOCK_TIMEOUT", "another process may have taken over");
    this.#stored = record;
    this.#unsaved = undefined;
  }

  /** Reads the store again. A record that has gone changes nothing: it expired, and is renewed still. */
  async #hasChanged(order: Order): Promise<boolean> {
    const stored = await new Slot(order).read();
    return stored !== undefined && this.#adopt(order, stored);
  }

  /** What someone else has stored takes the place of what is unsaved. */
  #adopt({ log }: Order, stored: DCRCredentials): boolean {
    if (isSameIssue(stored, this.#stored)) return false;
    const dropped = this.#unsaved;
    if (dropped && ![stored.clientId, this.#stored.clientId].includes(dropped.clientId))
      log.writeRecord(
        "warn",
        "A client was registered but is not used: another came first",
        dropped,
      );
    this.#stored = stored;
    this.#unsaved = undefined;
    return true;
  }

  /** Twice as long each time, but short enough to try again before the secret expires. */
  #backOff(order: Order, error: unknown): void {
    const now = Date.now();
    const halfOfRest = Math.max(MIN_BACKOFF_MS, Math.floor((expiryOf(this.expiring) - now) / 2));
    const own = Math.min(FIRST_BACKOFF_MS * 2 ** this.#failures++, halfOfRest);
    const asked = error instanceof ResolveError ? (error.retryAfterMs ?? 0) : 0;
    const retryInMs = Math.min(Math.max(own, asked), MAX_PAUSE_MS);
    this.#retryAt = now + retryInMs;
    if (this.#unsaved) {
      const message = "A renewed client may not have been stored; the next call tries again";
      order.log.writeRecord("warn", message, this.#unsaved, describe(error));
    } else {
      logRenewalFailure(order, this.#stored, error, { retryInMs });
    }
  }
}

export function logRenewalFailure(
  { log }: Order,
  record: DCRCredentials,
  error: unknown,
  fields: object = {},
): void {
  const message = "Could not renew the OAuth client's secret";
  log.writeRecord("warn", message, record, { ...describe(error), ...fields });
}

/** Only a `ResolveError` or a `StorageError` gets here, and both are safe to log. */
function describe(error: unknown): object {
  const { code, message } = Object(error);
  return { code, reason: message };
}
