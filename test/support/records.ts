// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { isDeepStrictEqual } from "node:util";
import { expect } from "vitest";
import { redactDCRCredentials, scopesHash } from "../../src/index.js";

export const SEALING_KEY = Buffer.alloc(32, "LEAK");

export function aKey(changes = {}) {
  return {
    issuer: "https://app.example",
    redirectUri: "https://app.example/callback",
    scopesHash: scopesHash(["openid", "email"]),
    upstreamId: "https://idp.example",
    ...changes,
  };
}

/** A record with every field. A change to `undefined` removes one. */
export function aRecord(changes = {}) {
  const record = {
    key: aKey(),
    providerName: "Example IdP",
    clientId: "client-1",
    clientSecret: "LEAK-client-secret",
    tokenEndpointAuthMethod: "client_secret_basic",
    registrationAccessToken: "LEAK-registration-token",
    registrationClientUri: "https://idp.example/register/client-1",
    serverIssuer: "https://idp.example",
    authorizationEndpoint: "https://idp.example/authorize",
    tokenEndpoint: "https://idp.example/token",
    createdAt: new Date("2026-01-02T03:04:05.678Z"),
    clientSecretExpiresAt: new Date("2999-01-02T03:04:05.678Z"),
    ...changes,
  };
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined));
}

/** Records with the issuers and client ids "0", "1" and so on. */
export function someRecords(count, changes = {}) {
  return Array.from({ length: count }, (_, index) =>
    aRecord({ key: aKey({ issuer: `${index}` }), clientId: `${index}`, ...changes }),
  );
}

/** The client ids that `list` gives, in numeric order. */
export async function listedIds(store, options = undefined) {
  const ids = [];
  for await (const { clientId } of store.list(options)) ids.push(clientId);
  return ids.sort((a, b) => a - b);
}

/** Compares two records in full, but shows them only redacted. */
export function expectRecord(actual, expected) {
  expect(redactDCRCredentials(actual)).toEqual(redactDCRCredentials(expected));
  expect(isDeepStrictEqual(actual, expected), "the records differ where a log shows nothing").toBe(
    true,
  );
}
