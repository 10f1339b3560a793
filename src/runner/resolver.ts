// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { isDeepStrictEqual } from "node:util";
import { checkDuration } from "../durations.js";
import {
  cloneDCRCredentials,
  type DCRCredentialStore,
  type DCRCredentials,
} from "../generated/index.js";
import { dcrCredentialsKeyText } from "../generated/keys.js";
import { Flights } from "./flights.js";
import type { Logger } from "./log.js";
import { checkRequest, keyOf, type ResolveRequest } from "./request.js";
import { type Order, type Outcome, Resolution, type Settings } from "./resolution.js";

export interface DCRResolverOptions {
  /** If it is also a `RegistrationLock`, as `RedisStorage` is, processes share one registration. */
  store: DCRCredentialStore;
  logger?: Logger | undefined;
  /** Also allow `http:` URLs on this machine, for development and tests. */
  allowLoopbackHttp?: boolean | undefined;
  /** Used in place of the global `fetch`. It must honour `redirect: "manual"`. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** The deadline of each HTTP request, its body included. By default 10000. */
  timeoutMs?: number | undefined;
  /** How long a dead or stalled process keeps the lock. A live one renews it. By default 10000. */
  leaseMs?: number | undefined;
  /** How long to wait for another process's registration. By default 60000. */
  lockWaitMs?: number | undefined;
}

function newFlights(): Flights<Order, Outcome> {
  return new Flights(
    (order, cancel) => new Resolution(order, cancel).run(),
    (a, b) => a.settings === b.settings && isDeepStrictEqual(a.request, b.request),
  );
}

/** Where a store has no lock, this keeps two resolvers in one process from both registering. */
const flightsByStore = new WeakMap<DCRCredentialStore, Flights<Order, Outcome>>();

/** Registers with an OAuth server once (RFC 7591), and then reuses the stored client. */
export class DCRResolver {
  readonly #settings: Settings;
  readonly #flights: Flights<Order, Outcome>;

  constructor(options: DCRResolverOptions) {
    const { store, logger, timeoutMs = 10_000, leaseMs = 10_000, lockWaitMs = 60_000 } = options;
    if (typeof store?.getDCRCredentials !== "function")
      throw new TypeError("store must be a DCRCredentialStore");
    this.#settings = {
      store,
      logger,
      allowLoopbackHttp: options.allowLoopbackHttp === true,
      fetch: options.fetch ?? ((url, init) => fetch(url, init)),
      timeoutMs: checkDuration("timeoutMs", timeoutMs),
      leaseMs: checkDuration("leaseMs", leaseMs),
      lockWaitMs: checkDuration("lockWaitMs", lockWaitMs),
    };
    this.#flights = flightsByStore.get(store) ?? newFlights();
    if (!("tryLock" in store)) flightsByStore.set(store, this.#flights);
  }

  /**
   * The stored client for this request, registered and stored first if there is no live one.
   * Rejects with a `ResolveError`, the store's `StorageError`, or the reason of `signal`.
   */
  async resolve(
    request: ResolveRequest,
    options?: { signal?: AbortSignal | undefined },
  ): Promise<DCRCredentials> {
    const checked = checkRequest(request, this.#settings.allowLoopbackHttp);
    const key = keyOf(checked);
    const id = dcrCredentialsKeyText(key);
    const order = { settings: this.#settings, request: checked, key };
    for (;;) {
      const { record, isFresh } = await this.#flights.share(id, order, options?.signal);
      // The run may have been another caller's, who did not know that this client is rejected.
      if (isFresh || record.clientId !== checked.rejectedClientId)
        return cloneDCRCredentials(record);
    }
  }
}
