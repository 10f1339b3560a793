// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { type Client, dynamicClientRegistrationRequest } from "oauth4webapi";
import {
  assertDCRCredentials,
  type DCRCredentials,
  secretsOfDCRCredentials,
} from "../generated/index.js";
import { clientMetadataFor } from "./client-metadata.js";
import { describeUpstream, type Upstream } from "./discovery.js";
import { secretsIn, withoutEchoes } from "./echoes.js";
import { expiryIn, readGrant, withManagementUri, withSecrets } from "./grant.js";
import { exchange } from "./http.js";
import type { Members } from "./json.js";
import type { Order } from "./order.js";
import { hasExpired } from "./records.js";
import { isGranted, refusal } from "./refusal.js";
import { secretsOfRequest } from "./request.js";
import { ResolveError } from "./resolve-error.js";
import { warnOfShortfalls } from "./shortfalls.js";

/**
 * Discovers the upstream and registers a client in place of `previous`. The POST is sent once and
 * is never cancelled: if it arrived, its answer is the only copy of the secret.
 */
export function register(
  order: Order,
  previous: DCRCredentials | undefined,
  cancel?: AbortSignal,
): Promise<DCRCredentials> {
  const { request, settings } = order;
  const secrets = [...secretsOfRequest(request), ...secretsOfDCRCredentials(previous)];
  return settings.pauses.honour(request.upstreamIssuer, async () => {
    const upstream = await describeUpstream(request, settings, secrets, cancel);
    cancel?.throwIfAborted();
    return registerAt(upstream, order, secrets);
  });
}

async function registerAt(
  upstream: Upstream,
  order: Order,
  secrets: unknown[],
): Promise<DCRCredentials> {
  const { request, settings, log } = order;
  const { upstreamIssuer, initialAccessToken } = request;
  const { registrationEndpoint, metadata } = upstream;
  const wanted = clientMetadataFor(request, metadata ?? {});
  const draft = storableDraft(upstream, order);

  const server = { issuer: upstreamIssuer, registration_endpoint: registrationEndpoint.href };
  const answer = await exchange("registration", settings, (options) =>
    dynamicClientRegistrationRequest(server, wanted as Partial<Client>, {
      ...options,
      ...(initialAccessToken ? { initialAccessToken } : {}),
    }),
  );
  const { body } = answer;
  if (!isGranted(answer)) throw refusal("registration", answer, settings, secrets);

  let grant: Client;
  let record: DCRCredentials;
  try {
    grant = await readGrant(body);
    record = recordOf(draft, grant, wanted);
  } catch (error) {
    // Named so that someone can delete the client.
    if (typeof body?.client_id === "string") {
      const clientId = withoutEchoes(body.client_id, [...secrets, ...secretsIn(body)]);
      const message = "A client was registered but is not used: the response is unusable";
      log.write("error", message, { clientId });
    }
    throw error;
  }

  warnOfShortfalls(log, record, wanted, grant, metadata);
  if (grant.registration_client_uri === undefined) return record;
  const managed = withManagementUri(
    record,
    grant,
    registrationEndpoint,
    settings.allowLoopbackHttp,
  );
  if (managed) return managed;
  // The client works without it, and failing now would waste the registration.
  log.write("warn", "Left out a registration_client_uri that is malformed or not HTTPS");
  return record;
}

/** Checked before the POST, since a client that cannot be stored would only litter the server. */
function storableDraft({ fields }: Upstream, { key, request }: Order): DCRCredentials {
  const { providerName } = request;
  const draft = {
    key,
    ...(providerName === undefined ? {} : { providerName }),
    clientId: "pending",
    ...fields,
    createdAt: new Date(),
  };
  try {
    assertDCRCredentials(draft);
    return draft;
  } catch (error) {
    throw new ResolveError("discovery", "INVALID_RESPONSE", (error as Error).message);
  }
}

function recordOf(draft: DCRCredentials, grant: Client, wanted: Members): DCRCredentials {
  const { client_id: clientId, token_endpoint_auth_method: method } = grant;
  const hasSecret = grant.client_secret !== undefined;
  const tokenEndpointAuthMethod =
    typeof method === "string"
      ? method
      : assumedMethod(String(wanted.token_endpoint_auth_method), hasSecret);
  const expiry = hasSecret ? expiryIn(grant) : Number.POSITIVE_INFINITY;
  const record = withSecrets({ ...draft, clientId, tokenEndpointAuthMethod }, grant, expiry);
  if (!hasExpired(record)) return record;
  const cause = `the server issued a secret that expired at ${new Date(expiry).toISOString()}; check both clocks`;
  throw new ResolveError("registration", "SECRET_EXPIRED", cause);
}

/** For a server that does not say what it granted. */
function assumedMethod(wanted: string, hasSecret: boolean): string {
  return wanted.startsWith("client_secret_") && !hasSecret ? "none" : wanted;
}
