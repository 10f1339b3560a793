// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { DCRKey } from "../generated/index.js";
import { scopesHash } from "../scopes-hash.js";
import { secretsIn } from "./echoes.js";
import { copyObject, isObject } from "./json.js";
import { ResolveError } from "./resolve-error.js";
import { issuerUrl, secureUrl } from "./urls.js";

export interface Endpoints {
  registrationEndpoint: string;
  authorizationEndpoint: string;
  tokenEndpoint: string;
}

export interface ResolveRequest {
  /** Your service's own issuer. */
  issuer: string;
  /** The issuer of the server to register with. It becomes the key's `upstreamId` just as written. */
  upstreamIssuer: string;
  redirectUri: string;
  scopes: readonly string[];
  /** Stored with the record, for debugging and audit. */
  providerName?: string | undefined;
  /**
   * The bearer token that a protected registration endpoint requires (RFC 7591, section 3).
   *
   * @secret
   */
  initialAccessToken?: string | undefined;
  /** The client that got `invalid_client`. It is replaced if it is still the stored one. */
  rejectedClientId?: string | undefined;
  /** Other issuers that this upstream's metadata may name. Each is compared as text, not as a pattern. */
  acceptIssuers?: readonly string[] | undefined;
  /** The server's metadata (RFC 8414), if you have it already. There is then no discovery. */
  serverMetadata?: Readonly<Record<string, unknown>> | undefined;
  /** Each overrides the metadata and the stored record. With all three there is no discovery. */
  endpoints?: Partial<Endpoints> | undefined;
  /** More to register, such as `client_name` (RFC 7591, section 2). It is not part of the key. */
  clientMetadata?: Readonly<Record<string, unknown>> | undefined;
}

/** RFC 6749, section 3.3. */
export const SCOPE = /^[\x21\x23-\x5b\x5d-\x7e]+$/;
/** What can stand in a header. `Headers` would quote anything else in its error. */
const TOKEN = /^[\x21-\x7e]*$/;

/** A checked copy, which the caller cannot change while a registration is under way. */
export function checkRequest(request: ResolveRequest, allowLoopbackHttp: boolean): ResolveRequest {
  const {
    issuer,
    upstreamIssuer,
    redirectUri,
    scopes,
    providerName,
    initialAccessToken = "",
  } = request;
  const { endpoints = {}, clientMetadata = {}, acceptIssuers = [] } = request;

  demand(typeof issuer === "string" && issuer !== "", "issuer must be text that is not empty");
  demand(
    typeof redirectUri === "string" && URL.canParse(redirectUri),
    "redirectUri must be an absolute URL",
  );
  demand(
    providerName === undefined || typeof providerName === "string",
    "providerName must be text",
  );
  demand(
    Array.isArray(scopes) &&
      scopes.every((scope) => typeof scope === "string" && SCOPE.test(scope)),
    "scopes must be an array with one scope, without spaces, in each item",
  );
  demand(
    typeof initialAccessToken === "string" && TOKEN.test(initialAccessToken),
    "initialAccessToken must be ASCII text without spaces or line ends",
  );

  issuerUrl("request", "upstreamIssuer", upstreamIssuer, allowLoopbackHttp);
  demand(
    Array.isArray(acceptIssuers) &&
      acceptIssuers.every((other) => typeof other === "string" && other !== ""),
    "acceptIssuers must be an array of issuers",
  );
  const serverMetadata = request.serverMetadata && copyObject(request.serverMetadata);
  demand(
    request.serverMetadata === undefined || isObject(serverMetadata),
    "serverMetadata must be an object of JSON data",
  );
  demand(isObject(endpoints), "endpoints must be an object");
  for (const [name, url] of Object.entries(endpoints)) {
    demand(
      /^(?:registration|authorization|token)Endpoint$/.test(name),
      `endpoints.${name} is not a known endpoint`,
    );
    if (url !== undefined) secureUrl("request", `endpoints.${name}`, url, allowLoopbackHttp);
  }

  const metadata = copyObject(clientMetadata);
  demand(metadata !== undefined, "clientMetadata must be an object of JSON data");
  demand(
    !("redirect_uris" in metadata || "scope" in metadata),
    "clientMetadata cannot set redirect_uris or scope, which come from the key",
  );
  return {
    ...request,
    scopes: [...new Set(scopes)],
    acceptIssuers: [...acceptIssuers],
    serverMetadata,
    endpoints: { ...endpoints },
    clientMetadata: metadata,
  };
}

export function keyOf({ issuer, redirectUri, scopes, upstreamIssuer }: ResolveRequest): DCRKey {
  return { issuer, redirectUri, scopesHash: scopesHash(scopes), upstreamId: upstreamIssuer };
}

/** The secrets that a registration sends, and that a server could repeat. */
export function secretsOfRequest({
  initialAccessToken,
  clientMetadata,
}: ResolveRequest): unknown[] {
  return [initialAccessToken, ...secretsIn(clientMetadata)];
}

function demand(condition: boolean, cause: string): asserts condition {
  if (!condition) throw new ResolveError("request", "INVALID_REQUEST", cause);
}
