// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { hash, randomUUID } from "node:crypto";
import { checkDuration } from "../durations.js";
import {
  type DCRCredentialStore,
  type DCRCredentials,
  type DCRKey,
  decodeDCRCredentials,
  encodeDCRCredentials,
  NotFoundError,
  ValidationError,
} from "../generated/index.js";
import { dcrCredentialsKeyText } from "../generated/keys.js";
import type { StoreOptions } from "../generated/store.js";
import type { Lease, RegistrationLock } from "../registration-lock.js";
import { type Client, Connection } from "./connection.js";
import {
  type Command,
  deliver,
  hasRivalPrefixes,
  type Replication,
  UNREPLICATED,
  type Write,
} from "./delivery.js";
import { corruptValue, type Encryption, Envelope } from "./envelope.js";
import { ifHeld } from "./fencing.js";

const DEFAULT_TIMEOUT_MS = 5000;
/** WAIT holds up every other command on its connection. */
const MAX_WAIT_MS = 1000;

export interface RedisStorageOptions {
  /** Your ioredis client, for one server, Sentinel or Cluster. The store never closes it. */
  client: Client;
  /** Put before every key. By default none. */
  keyPrefix?: string | undefined;
  encryption: Encryption;
  /** The deadline of each call, reconnecting included. By default 5000. */
  timeoutMs?: number | undefined;
  /** How many replicas must confirm a write before it counts as done. By default none. */
  waitForReplicas?: number | undefined;
}

/**
 * Keeps credentials in Redis, sealed, for any number of replicas of a service. A record lives until
 * its secret expires. Every fault rejects with a `StorageError`.
 */
export class RedisStorage implements DCRCredentialStore, RegistrationLock {
  // Private fields, so that printing the store shows neither keys nor the client's password.
  readonly #connection: Connection;
  readonly #envelope: Envelope;
  readonly #keyPrefix: string;
  readonly #replication: Replication;

  constructor({
    client,
    keyPrefix = "",
    encryption,
    timeoutMs = DEFAULT_TIMEOUT_MS,
    waitForReplicas = 0,
  }: RedisStorageOptions) {
    if (typeof client?.pipeline !== "function")
      throw new TypeError("client must be an ioredis client");
    if (hasRivalPrefixes(client))
      throw new TypeError("The cluster client has two different keyPrefix options; keep one");
    // An empty hash tag turns off ours, which keeps a record and its lock on one cluster node.
    if (typeof keyPrefix !== "string" || keyPrefix.includes("{}"))
      throw new TypeError('keyPrefix must be text without "{}"');
    if (!Number.isInteger(waitForReplicas) || waitForReplicas < 0)
      throw new TypeError("waitForReplicas must be a whole number, 0 or more");

    this.#connection = new Connection(client, checkDuration("timeoutMs", timeoutMs));
    this.#envelope = new Envelope(encryption);
    this.#keyPrefix = keyPrefix;
    this.#replication = {
      replicas: waitForReplicas,
      waitMs: Math.min(MAX_WAIT_MS, Math.ceil(timeoutMs / 2)),
    };
  }

  async getDCRCredentials(key: DCRKey, options?: StoreOptions): Promise<DCRCredentials> {
    const redisKey = this.#redisKey(key);
    const stored = await this.#connection.run((client) => client.get(redisKey), options?.signal);
    if (stored === null) throw new NotFoundError();

    const record = decode(redisKey, this.#envelope.unwrap(redisKey, stored));
    // A seal has already proved this.
    if (!this.#envelope.isSealing && this.#redisKey(record.key) !== redisKey) {
      throw corruptValue(redisKey, "it is the record of another key");
    }
    return record;
  }

  async storeDCRCredentials(value: DCRCredentials, options?: StoreOptions): Promise<void> {
    options?.signal?.throwIfAborted();
    await this.#deliver(this.#prepare(value), this.#replication, options?.signal);
  }

  async tryLock(key: DCRKey, leaseMs: number, options?: StoreOptions): Promise<Lease | undefined> {
    checkDuration("leaseMs", leaseMs);
    const redisKey = this.#redisKey(key);
    const lockKey = `${redisKey}:lock`;
    const token = randomUUID();
    const onLock = (command: (lock: string) => Command, signal?: AbortSignal): Promise<unknown> =>
      this.#deliver(
        { key: lockKey, command: (prefix) => command(prefix + lockKey) },
        UNREPLICATED,
        signal,
      );
    const reply = await onLock(
      (lock) => ["set", lock, token, "PX", leaseMs, "NX"],
      options?.signal,
    );
    if (reply === null) return undefined;

    return {
      renew: async () =>
        void (await onLock((lock) => ifHeld(lock, token, ["pexpire", lock, leaseMs]))),
      release: async () => void (await onLock((lock) => ifHeld(lock, token, ["del", lock]))),
      store: async (value) => {
        const write = this.#prepare(value);
        if (write.key !== redisKey) throw new TypeError("The record has another key than the lock");
        const command = (prefix: string): Command =>
          ifHeld(prefix + lockKey, token, write.command(prefix));
        return Number(await this.#deliver({ key: redisKey, command }, this.#replication)) === 1;
      },
    };
  }

  /** The braces are a hash tag. A digest cannot hold a brace, and has one length for any key. */
  #redisKey(key: DCRKey): string {
    return `${this.#keyPrefix}dcr:{${hash("sha256", dcrCredentialsKeyText(key))}}`;
  }

  /** Validates and seals at once, so that later changes to `value` do not count. */
  #prepare(value: DCRCredentials): Write {
    const json = encodeDCRCredentials(value);
    const key = this.#redisKey(value.key);
    const stored = this.#envelope.wrap(key, json);
    const expiresAt = value.clientSecretExpiresAt?.getTime();
    return {
      key,
      command(prefix) {
        // A plain SET also clears the TTL of the record that it replaces.
        if (expiresAt === undefined) return ["set", prefix + key, stored];
        const remainingMs = expiresAt - Date.now();
        return remainingMs > 0
          ? ["set", prefix + key, stored, "PX", remainingMs]
          : ["del", prefix + key];
      },
    };
  }

  #deliver(write: Write, wanted: Replication, signal?: AbortSignal): Promise<unknown> {
    return this.#connection.run((client, isOver) => deliver(client, write, wanted, isOver), signal);
  }
}

function decode(redisKey: string, json: string): DCRCredentials {
  try {
    // In a rolling deploy, a newer release may have written members that this one does not know.
    return decodeDCRCredentials(json, { dropUnknown: true });
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    throw corruptValue(redisKey, error.message);
  }
}
