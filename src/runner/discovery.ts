// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { DCRCredentials } from "../generated/index.js";
import { findDocument } from "./documents.js";
import { quotedUrl } from "./echoes.js";
import type { HttpSettings } from "./http.js";
import type { Members } from "./json.js";
import { type ResolveRequest, secretsOfRequest } from "./request.js";
import { ResolveError } from "./resolve-error.js";
import { secureUrl, withoutEndSlash } from "./urls.js";

/** What a record says about its server. */
type ServerFields = Pick<
  DCRCredentials,
  "serverIssuer" | "authorizationEndpoint" | "tokenEndpoint"
>;

export interface Upstream {
  readonly registrationEndpoint: URL;
  readonly fields: ServerFields;
  /** What the server says that it supports. It is not known if the caller gave only endpoints. */
  readonly metadata: Members | undefined;
}

/** Where to register, from the request or else by discovery. */
export async function describeUpstream(
  request: ResolveRequest,
  http: HttpSettings,
  secrets: readonly unknown[],
  cancel: AbortSignal | undefined,
): Promise<Upstream> {
  const given = request.endpoints ?? {};
  const hasAll = given.registrationEndpoint && given.authorizationEndpoint && given.tokenEndpoint;
  const metadata =
    request.serverMetadata ?? (hasAll ? undefined : await discover(request, http, secrets, cancel));
  const registrationEndpoint = secureUrl(
    "discovery",
    "registration_endpoint",
    registrationEndpointIn(metadata, request),
    http.allowLoopbackHttp,
  );
  const fields = serverFields(metadata, request, http);
  const { authorizationEndpoint, tokenEndpoint } = fields;
  if (authorizationEndpoint === undefined || tokenEndpoint === undefined) {
    const name = tokenEndpoint === undefined ? "token_endpoint" : "authorization_endpoint";
    throw new ResolveError("discovery", "INVALID_RESPONSE", `the metadata has no ${name}`);
  }

  const isElsewhere = registrationEndpoint.origin !== new URL(request.upstreamIssuer).origin;
  if (request.initialAccessToken && isElsewhere && given.registrationEndpoint === undefined) {
    throw new ResolveError(
      "discovery",
      "UNTRUSTED_ENDPOINT",
      "registration_endpoint has another origin than the issuer. To send the initial access token there, name it in endpoints.registrationEndpoint",
    );
  }
  return {
    registrationEndpoint,
    fields: { ...fields, authorizationEndpoint, tokenEndpoint },
    metadata,
  };
}

/** As much as the request's endpoints and this metadata say, checked. */
export function serverFields(
  metadata: Members | undefined,
  request: ResolveRequest,
  { allowLoopbackHttp }: HttpSettings,
): Partial<ServerFields> {
  const fields: Partial<ServerFields> = {};
  if (metadata?.issuer !== undefined) fields.serverIssuer = issuerIn(metadata, request);
  for (const use of ["authorization", "token"] as const) {
    const name = `${use}_endpoint`;
    const url = request.endpoints?.[`${use}Endpoint`] ?? metadata?.[name];
    if (url !== undefined)
      fields[`${use}Endpoint`] = secureUrl("discovery", name, url, allowLoopbackHttp).href;
  }
  return fields;
}

/** RFC 8414 and OpenID Connect Discovery, in the order of MCP's authorization specification. */
function discover(
  request: ResolveRequest,
  http: HttpSettings,
  secrets: readonly unknown[],
  cancel: AbortSignal | undefined,
): Promise<Members> {
  const { origin, pathname } = new URL(request.upstreamIssuer);
  const path = withoutEndSlash(pathname);
  const locations = [
    `/.well-known/oauth-authorization-server${path}`,
    `/.well-known/openid-configuration${path}`,
    `${path}/.well-known/openid-configuration`,
  ].map((location) => new URL(origin + location));

  const read = (metadata: Members): Members => {
    issuerIn(metadata, request);
    registrationEndpointIn(metadata, request);
    return metadata;
  };
  const whenAbsent = `${request.upstreamIssuer} publishes no metadata of an authorization server. If it is an MCP server or another protected resource, get upstreamIssuer from findUpstream()`;
  return findDocument({ locations, read, whenAbsent, secrets }, http, cancel);
}

/** The library's own check is not used: it refuses an issuer with a path over a trailing slash. */
function issuerIn({ issuer }: Members, request: ResolveRequest): string {
  if (typeof issuer !== "string")
    throw new ResolveError("discovery", "INVALID_RESPONSE", "the metadata names no issuer");
  const { upstreamIssuer, acceptIssuers = [] } = request;
  if ([upstreamIssuer, ...acceptIssuers].map(comparable).includes(comparable(issuer)))
    return issuer;
  const named = quotedUrl(issuer, secretsOfRequest(request));
  const cause = `the metadata is for the issuer ${named}, not for ${upstreamIssuer}. If that is the same server, name it in acceptIssuers`;
  throw new ResolveError("discovery", "ISSUER_MISMATCH", cause);
}

function comparable(issuer: string): string {
  return withoutEndSlash(URL.parse(issuer)?.href ?? issuer);
}

function registrationEndpointIn(metadata: Members | undefined, request: ResolveRequest): unknown {
  const endpoint = request.endpoints?.registrationEndpoint ?? metadata?.registration_endpoint;
  if (endpoint) return endpoint;
  let cause =
    "the metadata has no registration_endpoint, so the server offers no dynamic registration";
  if (metadata?.client_id_metadata_document_supported === true)
    cause += ". It takes the URL of a client ID metadata document as the client id";
  throw new ResolveError("discovery", "NO_REGISTRATION_ENDPOINT", cause);
}
