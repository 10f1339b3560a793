// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { isDeepStrictEqual } from "node:util";
import { expect } from "vitest";
import { redactDCRCredentials, scopesHash } from "../../src/index.js";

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

/** Compares two records in full, but shows them only redacted. */
export function expectRecord(actual, expected) {
  expect(redactDCRCredentials(actual)).toEqual(redactDCRCredentials(expected));
  expect(isDeepStrictEqual(actual, expected), "the records differ where a log shows nothing").toBe(
    true,
  );
}
