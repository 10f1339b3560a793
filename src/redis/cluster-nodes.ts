// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import calculateSlot from "cluster-key-slot";
import type { Cluster, Redis } from "ioredis";
import type { Client } from "./connection.js";

/** The connection to `host:port`, if the client has one. */
export function nodeAt(cluster: Cluster, address: string | undefined): Redis | undefined {
  return cluster.nodes().find(({ options }) => `${options.host}:${options.port}` === address);
}

/** The address of the key's primary, as far as the client knows. */
export function ownerOf(cluster: Cluster, key: string): string | undefined {
  return cluster.slots[calculateSlot(clientPrefix(cluster) + key)]?.[0];
}

/** The address at which the client reaches a node that Redis names in a redirect. */
export function reachableAddress({ options: { natMap } }: Cluster, announced: string): string {
  const mapped = typeof natMap === "function" ? natMap(announced) : natMap?.[announced];
  return mapped ? `${mapped.host}:${mapped.port}` : announced;
}

/** The address of each slot's primary, fresh from the cluster. */
export function currentOwners(cluster: Cluster): Promise<(string | undefined)[]> {
  return new Promise((resolve, reject) =>
    cluster.refreshSlotsCache((error) =>
      error ? reject(error) : resolve(Array.from(cluster.slots, (nodes) => nodes?.[0])),
    ),
  );
}

/** What the client itself puts before each key. */
export function clientPrefix(client: Client): string {
  return String(client.options.keyPrefix ?? "");
}

/** Whether a cluster client's nodes would prefix a key differently from the client itself. */
export function hasRivalPrefixes(client: Client): boolean {
  const { keyPrefix, redisOptions } = (client as Cluster).options ?? {};
  return Boolean(redisOptions?.keyPrefix) && redisOptions?.keyPrefix !== keyPrefix;
}
