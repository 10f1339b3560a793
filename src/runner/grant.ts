// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { type Client, processDynamicClientRegistrationResponse } from "oauth4webapi";
import type { Members } from "../generated/runtime/objects.js";
import { ResolveError } from "./resolve-error.js";

/** In seconds this would be the year 33658, in milliseconds it is 2001. */
const SMALLEST_IN_MILLISECONDS = 1e12;
const LAST_DATE = Date.UTC(9999, 11, 31);

/** Reads a successful registration response, after mending what real servers get wrong. */
export async function readGrant(body: Members | undefined): Promise<Client> {
  if (body === undefined) throw invalid("the response is not a JSON object");
  const mended = Object.fromEntries(
    Object.entries(body).filter(([, value]) => value !== null && value !== ""),
  );
  mended.client_secret_expires_at = mended.client_secret
    ? expirySeconds(mended.client_secret_expires_at)
    : 0;
  try {
    return (await processDynamicClientRegistrationResponse(
      Response.json(mended, { status: 201 }),
    )) as Client;
  } catch {
    // The library's error holds the whole response. These two are all that it can still object to.
    throw invalid(
      "the response has no client_id, or a client_id or client_secret that is not text",
    );
  }
}

/** 0 means never, as in RFC 7591, section 3.2.1. */
function expirySeconds(given: unknown = 0): number {
  const number = typeof given === "string" ? Number(given) : given;
  if (typeof number !== "number" || Number.isNaN(number))
    throw invalid("client_secret_expires_at is not a number");
  const seconds = number >= SMALLEST_IN_MILLISECONDS ? number / 1000 : number;
  // Servers also say "never" with -1, or with the largest number that they have.
  return seconds > 0 && seconds * 1000 <= LAST_DATE ? seconds : 0;
}

function invalid(cause: string): ResolveError {
  return new ResolveError("registration", "INVALID_RESPONSE", cause);
}
