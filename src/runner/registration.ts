// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { type Client, dynamicClientRegistrationRequest } from "oauth4webapi";
import { assertDCRCredentials, type DCRCredentials, isDCRCredentials } from "../generated/index.js";
import type { Members } from "../generated/runtime/objects.js";
import { clientMetadataFor } from "./client-metadata.js";
import { findUpstream } from "./discovery.js";
import { secretsIn, withoutEchoes } from "./echoes.js";
import { readGrant } from "./grant.js";
import { exchange, type HttpSettings, refusal } from "./http.js";
import type { Log } from "./log.js";
import { keyOf, type ResolveRequest } from "./request.js";
import { ResolveError } from "./resolve-error.js";
import { isSecure } from "./urls.js";

export function hasExpired({ clientSecretExpiresAt }: DCRCredentials): boolean {
  return clientSecretExpiresAt !== undefined && clientSecretExpiresAt.getTime() <= Date.now();
}

/**
 * Discovers the upstream and registers a client. The POST is sent once and is never cancelled:
 * if it arrived, its answer is the only copy of the secret.
 */
export async function register(
  request: ResolveRequest,
  http: HttpSettings,
  log: Log,
  cancel: AbortSignal,
): Promise<DCRCredentials> {
  const { upstreamIssuer, providerName, initialAccessToken } = request;
  const upstream = await findUpstream(request, http, cancel);
  const wanted = clientMetadataFor(request, upstream.metadata);
  const record: DCRCredentials = {
    key: keyOf(request),
    ...(providerName === undefined ? {} : { providerName }),
    clientId: "pending",
    authorizationEndpoint: upstream.authorizationEndpoint.href,
    tokenEndpoint: upstream.tokenEndpoint.href,
    createdAt: new Date(),
  };
  assertStorable(record);

  cancel.throwIfAborted();
  const server = {
    issuer: upstreamIssuer,
    registration_endpoint: upstream.registrationEndpoint.href,
  };
  const answer = await exchange("registration", http, (options) =>
    dynamicClientRegistrationRequest(server, wanted as Partial<Client>, {
      ...options,
      ...(initialAccessToken ? { initialAccessToken } : {}),
    }),
  );
  const isError = answer.body?.error !== undefined && !answer.body.client_id;
  if (isError || ![200, 201].includes(answer.status))
    throw refusal("registration", answer, initialAccessToken);

  const grant = await readGrant(answer.body).catch((error) => {
    logRefused(log, answer.body, initialAccessToken);
    throw error;
  });
  applyGrant(record, grant, String(wanted.token_endpoint_auth_method));
  if (hasExpired(record)) {
    logRefused(log, answer.body, initialAccessToken);
    const cause = `the server issued a secret that expired at ${record.clientSecretExpiresAt?.toISOString()}; check both clocks`;
    throw new ResolveError("registration", "SECRET_EXPIRED", cause);
  }

  if (grant.registration_client_uri === undefined) return record;
  const uri =
    typeof grant.registration_client_uri === "string"
      ? URL.parse(grant.registration_client_uri, server.registration_endpoint)
      : null;
  const managed = uri &&
    isSecure(uri, http.allowLoopbackHttp) && { ...record, registrationClientUri: uri.href };
  if (isDCRCredentials(managed)) return managed;
  // The client works without it, and failing now would waste the registration.
  log.write("warn", "Left out a registration_client_uri that is malformed or not HTTPS");
  return record;
}

/** Names a client that the server has made but that cannot be used, so that someone can delete it. */
function logRefused(log: Log, body: Members | undefined, sentToken: string | undefined): void {
  if (typeof body?.client_id !== "string") return;
  const clientId = withoutEchoes(body.client_id, [sentToken, ...secretsIn(body)]);
  log.write("error", "A client was registered but is not used: the response is unusable", {
    clientId,
  });
}

/** Checked before the POST, since a client that cannot be stored would only litter the server. */
function assertStorable(record: DCRCredentials): void {
  try {
    assertDCRCredentials(record);
  } catch (error) {
    throw new ResolveError("discovery", "INVALID_RESPONSE", (error as Error).message);
  }
}

function applyGrant(record: DCRCredentials, grant: Client, wantedMethod: string): void {
  const {
    client_secret: secret,
    registration_access_token: token,
    token_endpoint_auth_method: method,
  } = grant;
  const expiresAt = Number(grant.client_secret_expires_at);
  record.clientId = grant.client_id;
  record.tokenEndpointAuthMethod =
    typeof method === "string" ? method : assumedMethod(wantedMethod, secret !== undefined);
  if (typeof secret === "string") record.clientSecret = secret;
  if (typeof token === "string") record.registrationAccessToken = token;
  if (expiresAt > 0) record.clientSecretExpiresAt = new Date(Math.round(expiresAt * 1000));
}

/** For a server that does not say what it granted. */
function assumedMethod(wanted: string, hasSecret: boolean): string {
  return wanted.startsWith("client_secret_") && !hasSecret ? "none" : wanted;
}
