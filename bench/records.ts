// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { createHash } from "node:crypto";
import { type DCRCredentials, scopesHash } from "../src/index.js";

const SCOPES = [["openid"], ["openid", "email"], ["openid", "profile", "offline_access"]].map(
  scopesHash,
);

/** Record number `index` of a repeatable series in which every record has every field. */
export function recordNumber(index: number): DCRCredentials {
  const noise = createHash("sha512").update(String(index)).digest();
  const upstream = `https://login.provider-${index % 37}.example`;
  const issuer = `https://tenant-${index >> 2}.app.example`;
  const clientId = noise.toString("hex", 0, 16);
  const createdAt = 1_700_000_000_000 + noise.readUIntBE(0, 4) * 20;
  const record: DCRCredentials = {
    key: {
      issuer,
      redirectUri: `${issuer}/oauth/callback`,
      scopesHash: SCOPES[index % SCOPES.length] ?? "",
      upstreamId: upstream,
    },
    providerName: `Provider ${index % 37}`,
    clientId,
    clientSecret: noise.toString("base64url", 16, 48),
    tokenEndpointAuthMethod: index % 2 === 0 ? "client_secret_basic" : "client_secret_post",
    registrationAccessToken: noise.toString("base64url", 32, 64),
    registrationClientUri: `${upstream}/register/${clientId}`,
    authorizationEndpoint: `${upstream}/authorize`,
    tokenEndpoint: `${upstream}/token`,
    createdAt: new Date(createdAt),
    clientSecretExpiresAt: new Date(createdAt + 3e12),
  };
  // Gives flat strings, as from a socket, where the templates above make ropes.
  return structuredClone(record);
}

export function manyRecords(count: number): DCRCredentials[] {
  return Array.from({ length: count }, (_, index) => recordNumber(index));
}
