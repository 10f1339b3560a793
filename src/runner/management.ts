// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { isDeepStrictEqual } from "node:util";
import { type DCRCredentials, secretsOfDCRCredentials } from "../generated/index.js";
import { clientMetadataFor } from "./client-metadata.js";
import { expiryIn, withManagementUri, withSecrets } from "./grant.js";
import { exchange, sendTo } from "./http.js";
import { type Members, withoutBlanks } from "./json.js";
import type { Order } from "./order.js";
import { expiryOf, isShortLived } from "./records.js";
import { isGranted, refusal } from "./refusal.js";
import { secretsOfRequest } from "./request.js";
import { ResolveError } from "./resolve-error.js";
import { warnOfShortfalls } from "./shortfalls.js";
import { isSecure } from "./urls.js";

/** The server has no such operation, so asking again would not help. */
const NOT_OFFERED = [404, 405, 501];
/** The same, or it no longer knows the client or the token, or refuses the update. */
const FINAL = [...NOT_OFFERED, 400, 401, 403, 410, 422];

/**
 * Asks for a later expiry under the same client id (RFC 7592): by a read, and if that gives none, by
 * an update that changes nothing. Either may rotate the secret or the token, so each change goes
 * to `save` at once. Returns `undefined` if the record or the server does not allow a later expiry,
 * and rejects on a fault that may pass.
 */
export async function extend(
  order: Order,
  original: DCRCredentials,
  save?: (record: DCRCredentials) => Promise<void>,
): Promise<DCRCredentials | undefined> {
  const { settings, request, log } = order;
  const uri = URL.parse(original.registrationClientUri ?? "");
  if (!uri || !isSecure(uri, settings.allowLoopbackHttp) || !original.registrationAccessToken)
    return undefined;

  let record = original;
  const isExtended = (): boolean => expiryOf(record) > expiryOf(original);
  const call = async (update?: Members): Promise<Members> => {
    const secrets = [
      ...[original, record].flatMap(secretsOfDCRCredentials),
      ...secretsOfRequest(request),
    ];
    const grant = await manage(order, record, secrets, update);
    const before = record;
    record = updated(record, grant, order);
    if (!isDeepStrictEqual(record, before)) await save?.(record);
    if (update) warnOfShortfalls(log, record, update, grant);
    return grant;
  };

  try {
    const current = await call().catch((error) =>
      hasStatus(error, NOT_OFFERED) ? {} : Promise.reject(error),
    );
    if (!isExtended()) await call(updateFor(record, current, order));
  } catch (error) {
    if (!hasStatus(error, FINAL)) throw error;
    log.write("info", "The server will not renew this client", { reason: error.message });
  }
  return isExtended() ? record : undefined;
}

/** One read or update. The token goes to the record's URI alone, for no redirect is followed. */
async function manage(
  { settings }: Order,
  record: DCRCredentials,
  secrets: unknown[],
  update: Members | undefined,
): Promise<Members> {
  const uri = new URL(String(record.registrationClientUri));
  const headers = { authorization: `Bearer ${record.registrationAccessToken}` };
  const send = update
    ? sendTo(uri, "PUT", { ...headers, "content-type": "application/json" }, JSON.stringify(update))
    : sendTo(uri, "GET", headers);
  const answer = await exchange("renewal", settings, send);
  if (answer.status === 204) return {};
  if (!isGranted(answer)) throw refusal("renewal", answer, settings, secrets);
  const grant = answer.body && withoutBlanks(answer.body);
  if (grant && (grant.client_id ?? record.clientId) === record.clientId) return grant;
  throw new ResolveError("renewal", "INVALID_RESPONSE", "the response is not about this client");
}

/** An update erases what it leaves out, and must leave out these (RFC 7592, section 2.2). */
function updateFor(record: DCRCredentials, current: Members, { request }: Order): Members {
  const {
    registration_access_token,
    registration_client_uri,
    client_secret_expires_at,
    client_id_issued_at,
    // The RFC allows this one, but some servers take it for an attempt to choose the secret.
    client_secret,
    ...metadata
  } = current;
  if ("redirect_uris" in metadata) return { ...metadata, client_id: record.clientId };
  // The server did not say what it holds, so it gets what the registration would ask for.
  const method = record.tokenEndpointAuthMethod;
  return {
    ...clientMetadataFor(request, request.serverMetadata ?? {}),
    ...(method === undefined ? {} : { token_endpoint_auth_method: method }),
    ...metadata,
    client_id: record.clientId,
  };
}

/** Never fails: the answer may hold the only copy of a secret, whatever else is wrong with it. */
function updated(record: DCRCredentials, grant: Members, { settings }: Order): DCRCredentials {
  const now = Date.now();
  const expiry = saysExpiry(grant, record) && expiryIn(grant) > now ? expiryIn(grant) : undefined;
  const next = withSecrets(record, grant, expiry ?? expiryOf(record));
  const method = grant.token_endpoint_auth_method;
  if (typeof method === "string") next.tokenEndpointAuthMethod = method;
  // Only this date can tell other processes that a short-lived secret is new.
  if (
    expiryOf(next) > expiryOf(record) &&
    isShortLived(expiryOf(next) - now, settings.renewBeforeMs)
  )
    next.createdAt = new Date(now);

  const uri = new URL(String(record.registrationClientUri));
  const moved = withManagementUri(next, grant, uri, settings.allowLoopbackHttp);
  return moved && new URL(moved.registrationClientUri).origin === uri.origin ? moved : next;
}

/** A server that keeps only a hash of the secret leaves it out, and may write 0 for "not shown". */
function saysExpiry(grant: Members, record: DCRCredentials): boolean {
  if (grant.client_secret === undefined) return Number.isFinite(expiryIn(grant));
  return grant.client_secret !== record.clientSecret || "client_secret_expires_at" in grant;
}

function hasStatus(error: unknown, statuses: number[]): error is ResolveError {
  return (
    error instanceof ResolveError && !error.retryAfterMs && statuses.includes(error.status ?? 0)
  );
}
