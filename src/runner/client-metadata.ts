// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Members } from "./json.js";
import type { ResolveRequest } from "./request.js";
import { ResolveError } from "./resolve-error.js";
import { isLoopbackRedirect } from "./urls.js";

/** What to ask for (RFC 7591, section 2), given what the server supports. */
export function clientMetadataFor(request: ResolveRequest, server: Members): Members {
  const { issuer, redirectUri, scopes, clientMetadata = {} } = request;
  // Many servers that refresh tokens list no grant types at all.
  const canRefresh = listed(server.grant_types_supported)?.includes("refresh_token") ?? true;
  return {
    // RFC 7591 makes the name optional, but some servers require one.
    client_name: URL.parse(issuer)?.hostname || issuer,
    application_type: applicationType(new URL(redirectUri)),
    grant_types: ["authorization_code", ...(canRefresh ? ["refresh_token"] : [])],
    response_types: ["code"],
    ...clientMetadata,
    token_endpoint_auth_method: clientMetadata.token_endpoint_auth_method ?? pickAuthMethod(server),
    redirect_uris: [redirectUri],
    ...(scopes.length > 0 ? { scope: scopes.join(" ") } : {}),
  };
}

export function listsS256(server: Members): boolean {
  return listed(server.code_challenge_methods_supported)?.includes("S256") ?? false;
}

/** HTTPS on loopback is `web`: OpenID Connect Registration, section 2, denies it to a native client. */
function applicationType(redirect: URL): string {
  return isLoopbackRedirect(redirect) || !/^https?:$/.test(redirect.protocol) ? "native" : "web";
}

function pickAuthMethod(server: Members): string {
  // The default is from RFC 8414, section 2.
  const offered = listed(server.token_endpoint_auth_methods_supported) ?? ["client_secret_basic"];
  const withSecret = ["client_secret_basic", "client_secret_post"].find((method) =>
    offered.includes(method),
  );
  if (withSecret) return withSecret;
  // Without a secret, only PKCE keeps a stolen code from being redeemed.
  if (offered.includes("none") && listsS256(server)) return "none";
  throw new ResolveError(
    "discovery",
    "NO_AUTH_METHOD",
    "the server offers neither client_secret_basic, nor client_secret_post, nor none with PKCE S256",
  );
}

function listed(value: unknown): unknown[] | undefined {
  return Array.isArray(value) && value.length > 0 ? value : undefined;
}
