// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { type Client, processDynamicClientRegistrationResponse } from "oauth4webapi";
import { type DCRCredentials, isDCRCredentials } from "../generated/index.js";
import { type Members, withoutBlanks } from "./json.js";
import { ResolveError } from "./resolve-error.js";
import { isSecure } from "./urls.js";

/** In seconds this would be the year 33658, in milliseconds it is 2001. */
const SMALLEST_IN_MILLISECONDS = 1e12;
const LAST_DATE = Date.UTC(9999, 11, 31);

/** Reads a successful registration response, after mending what real servers get wrong. */
export async function readGrant(body: Members | undefined): Promise<Client> {
  if (body === undefined) throw invalid("the response is not a JSON object");
  const grant = withoutBlanks(body);
  if (grant.client_secret && Number.isNaN(expiryIn(grant)))
    throw invalid("client_secret_expires_at is not a number");
  try {
    // The library would refuse the expiries that expiryIn() can read.
    await processDynamicClientRegistrationResponse(
      Response.json({ ...grant, client_secret_expires_at: 0 }, { status: 201 }),
    );
    return grant as Client;
  } catch {
    // The library's error holds the whole response. These two are all that it can still object to.
    throw invalid(
      "the response has no client_id, or a client_id or client_secret that is not text",
    );
  }
}

/** In milliseconds since 1970. Never is `Infinity`, and what cannot be read is `NaN`. */
export function expiryIn({ client_secret_expires_at: given = 0 }: Members): number {
  const number = typeof given === "string" ? Number(given) : given;
  if (typeof number !== "number" || Number.isNaN(number)) return Number.NaN;
  const time = number >= SMALLEST_IN_MILLISECONDS ? number : number * 1000;
  // RFC 7591 says "never" with 0. Servers also say it with -1, or with the largest number they have.
  return time > 0 && time <= LAST_DATE ? Math.round(time) : Number.POSITIVE_INFINITY;
}

/** The record with this expiry, and with each secret that the server's answer holds. */
export function withSecrets(
  record: DCRCredentials,
  grant: Members,
  expiry: number,
): DCRCredentials {
  const { client_secret: secret, registration_access_token: token } = grant;
  const { clientSecretExpiresAt: _, ...rest } = record;
  return {
    ...rest,
    ...(typeof secret === "string" ? { clientSecret: secret } : {}),
    ...(typeof token === "string" ? { registrationAccessToken: token } : {}),
    ...(Number.isFinite(expiry) ? { clientSecretExpiresAt: new Date(expiry) } : {}),
  };
}

/** The record with the answer's management URI, if it has one that can be stored and used. */
export function withManagementUri(
  record: DCRCredentials,
  { registration_client_uri: given }: Members,
  base: URL,
  allowLoopbackHttp: boolean,
): (DCRCredentials & { registrationClientUri: string }) | undefined {
  const uri = typeof given === "string" ? URL.parse(given, base.href) : null;
  if (uri === null || !isSecure(uri, allowLoopbackHttp)) return undefined;
  const managed = { ...record, registrationClientUri: uri.href };
  return isDCRCredentials(managed) ? managed : undefined;
}

function invalid(cause: string): ResolveError {
  return new ResolveError("registration", "INVALID_RESPONSE", cause);
}
