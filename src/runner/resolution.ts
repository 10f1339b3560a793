// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { setTimeout as sleep } from "node:timers/promises";
import {
  type DCRCredentialStore,
  type DCRCredentials,
  type DCRKey,
  NotFoundError,
} from "../generated/index.js";
import type { Lease, RegistrationLock } from "../registration-lock.js";
import { StorageError } from "../storage-error.js";
import { abortable } from "./abortable.js";
import type { HttpSettings } from "./http.js";
import { Log, type Logger } from "./log.js";
import { hasExpired, register } from "./registration.js";
import type { ResolveRequest } from "./request.js";
import { codeOf, ResolveError } from "./resolve-error.js";

const DAY_MS = 24 * 60 * 60 * 1000;
const OLD_AFTER_DAYS = 90;
const POLL_MS = 100;

export interface Settings extends HttpSettings {
  readonly store: DCRCredentialStore & Partial<RegistrationLock>;
  readonly logger: Logger | undefined;
  readonly leaseMs: number;
  readonly lockWaitMs: number;
}

/** What one call asks for. */
export interface Order {
  readonly settings: Settings;
  readonly request: ResolveRequest;
  readonly key: DCRKey;
}

export interface Outcome {
  readonly record: DCRCredentials;
  /** Whether the record was registered during the run, here or by another process. */
  readonly isFresh: boolean;
}

/** One run from "is there a record?" to having one. */
export class Resolution {
  readonly #settings: Settings;
  readonly #request: ResolveRequest;
  readonly #key: DCRKey;
  readonly #log: Log;
  #cancel: AbortSignal;
  /** A client that is registered but not stored yet. It is kept if the lock has to be taken again. */
  #registered: DCRCredentials | undefined;
  /** When the rejected record was made. A server may issue the same id again, with a new secret. */
  #rejectedAt: number | undefined;

  constructor({ settings, request, key }: Order, cancel: AbortSignal) {
    this.#settings = settings;
    this.#request = request;
    this.#key = key;
    this.#log = new Log(settings.logger, request);
    this.#cancel = cancel;
  }

  async run(): Promise<Outcome> {
    try {
      const record = await this.#find();
      if (record === this.#registered) {
        this.#logRegistered("info", "Registered a new OAuth client");
        return { record, isFresh: true };
      }
      this.#logRegistered("warn", "A client was registered but is not used: another came first");
      this.#logReuse(record);
      return { record, isFresh: this.#rejectedAt !== undefined };
    } catch (error) {
      // A write that timed out, or that no replica confirmed, may still have taken effect.
      this.#logRegistered("error", "A client was registered, but may not have been stored");
      throw error;
    }
  }

  async #find(): Promise<DCRCredentials> {
    const { store, leaseMs, lockWaitMs } = this.#settings;
    const tryLock = store.tryLock?.bind(store);
    const deadline = performance.now() + lockWaitMs;
    for (let isFirstTry = true; ; isFirstTry = false) {
      const stored = await this.#readUsable();
      if (stored) return stored;
      if (tryLock === undefined) {
        const record = await this.#register();
        await this.#guard("write the record", () => store.storeDCRCredentials(record));
        return record;
      }

      // Judged after the read, so that a process that has stalled still sees what was stored meanwhile.
      const isLate = !isFirstTry && performance.now() >= deadline;
      // Not cancelled: a lock that was taken but never seen would block the others for a whole lease.
      const lease = await this.#guard("take the lock", () => tryLock(this.#key, leaseMs));
      const record = lease && (await this.#whileHolding(lease));
      if (record) return record;
      if (isLate) {
        throw new ResolveError(
          "lock",
          "LOCK_TIMEOUT",
          `no record appeared and the lock was not free within ${lockWaitMs} ms`,
        );
      }
      await abortable(sleep(POLL_MS * (0.5 + Math.random())), this.#cancel);
    }
  }

  /** The record, or `undefined` if the lease ran out before it could be stored. */
  async #whileHolding(lease: Lease): Promise<DCRCredentials | undefined> {
    // If renewing or releasing fails, the lease just runs out, and `store` notices.
    const quietly = (action: Promise<void>, what: string): Promise<void> =>
      action.catch((error) =>
        this.#log.write("warn", `Could not ${what} the registration lock${codeOf(error)}`),
      );
    const heartbeat = setInterval(
      () => quietly(lease.renew(), "renew"),
      this.#settings.leaseMs / 3,
    );
    try {
      // The last holder may have stored a record since it was looked for.
      const stored = await this.#readUsable();
      if (stored) return stored;
      const record = await this.#register().catch(async (error) => {
        // A stall outlasts the request's deadline too, and by then another process has taken over.
        const theirs = await this.#readUsable().catch(() => undefined);
        if (theirs === undefined) throw error;
        return theirs;
      });
      if (record !== this.#registered) return record;
      const isStored = await this.#guard("write the record", () => lease.store(record));
      return isStored ? record : undefined;
    } finally {
      clearInterval(heartbeat);
      await quietly(lease.release(), "release");
    }
  }

  async #register(): Promise<DCRCredentials> {
    this.#registered ??= await register(this.#request, this.#settings, this.#log, this.#cancel);
    // From here on, giving up would abandon a client on the server.
    this.#cancel = new AbortController().signal;
    return this.#registered;
  }

  async #readUsable(): Promise<DCRCredentials | undefined> {
    const signal = this.#cancel;
    const record = await this.#guard("read the record", async () => {
      try {
        return await abortable(
          this.#settings.store.getDCRCredentials(this.#key, { signal }),
          signal,
        );
      } catch (error) {
        if (isNotFound(error)) return undefined;
        throw error;
      }
    });
    if (record === undefined || hasExpired(record)) return undefined;
    if (record.clientId !== this.#request.rejectedClientId) return record;
    this.#rejectedAt ??= record.createdAt.getTime();
    return record.createdAt.getTime() === this.#rejectedAt ? undefined : record;
  }

  /** Lets through only errors that are known to be safe. A store's own may hold the record. */
  async #guard<T>(what: string, action: () => Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (error) {
      const isCancellation = this.#cancel.aborted && error === this.#cancel.reason;
      if (isCancellation || error instanceof StorageError) throw error;
      throw new ResolveError(
        "store",
        "STORE_FAILED",
        `the store could not ${what}${codeOf(error)}`,
      );
    }
  }

  #logReuse(record: DCRCredentials): void {
    const ageMs = Date.now() - record.createdAt.getTime();
    const fields = { ageDays: Math.max(0, Math.floor(ageMs / DAY_MS)) };
    if (ageMs > OLD_AFTER_DAYS * DAY_MS) {
      const message = `Reusing an OAuth client that is over ${OLD_AFTER_DAYS} days old`;
      this.#log.writeRecord("warn", message, record, fields);
    } else {
      this.#log.writeRecord("debug", "Reusing the stored OAuth client", record, fields);
    }
  }

  /** Says nothing if this run has registered no client. */
  #logRegistered(level: "info" | "warn" | "error", message: string): void {
    if (this.#registered) this.#log.writeRecord(level, message, this.#registered);
  }
}

/** By name too, for a store that was built on another copy of the package. */
function isNotFound(error: unknown): boolean {
  const { name, code } = Object(error);
  return error instanceof NotFoundError || (name === "NotFoundError" && code === "NOT_FOUND");
}
