// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { challengeParameter } from "./challenge.js";
import { findDocument, getWithinOrigin } from "./documents.js";
import { quotedUrl } from "./echoes.js";
import { type HttpSettings, type Send, sendTo } from "./http.js";
import { type Members, wordsOf } from "./json.js";
import { SCOPE } from "./request.js";
import { ResolveError } from "./resolve-error.js";
import { issuerUrl, withoutEndSlash } from "./urls.js";

const WELL_KNOWN = "/.well-known/oauth-protected-resource";

/** The part of a `ResolveRequest` that a protected resource decides. */
export interface ResourceUpstream {
  /** The resource's authorization server, exactly as its metadata writes it. */
  upstreamIssuer: string;
  /** Those that the resource asks for in its challenge, or else all that it lists. */
  scopes: string[];
}

interface Challenge {
  readonly location?: URL | null;
  readonly scopes?: string[] | undefined;
}

/** RFC 9728, in the order of MCP's authorization specification. */
export async function findUpstreamOf(
  resource: URL,
  http: HttpSettings,
  cancel: AbortSignal | undefined,
): Promise<ResourceUpstream> {
  const { origin, pathname, search } = resource;
  const challenge = await challengeOf(resource, http, cancel);
  const paths = [withoutEndSlash(pathname) + search, pathname.replace(/^\/$/, "") + search, ""];
  const locations = [
    ...(challenge.location ? [challenge.location] : []),
    ...paths.map((path) => new URL(origin + WELL_KNOWN + path)),
  ];
  // Some servers take an API key in the query. A value as short as "1" is none.
  const secrets = [...resource.searchParams.values()].filter(({ length }) => length >= 8);

  const read = (metadata: Members): ResourceUpstream => {
    if (typeof metadata.resource !== "string") throw invalid("the metadata names no resource");
    if (!covers(URL.parse(metadata.resource), resource)) {
      const cause = `the metadata is for the resource ${quotedUrl(metadata.resource, secrets)}, not for the one asked about`;
      throw new ResolveError("discovery", "RESOURCE_MISMATCH", cause);
    }
    const scopes = challenge.scopes ?? wordsOf(metadata.scopes_supported) ?? [];
    return {
      upstreamIssuer: firstIssuerIn(metadata, http),
      scopes: [...new Set(scopes)].filter((scope) => SCOPE.test(scope)),
    };
  };
  const whenAbsent = `${origin} publishes no metadata for this resource (RFC 9728). An older MCP server is its own authorization server, with its origin as upstreamIssuer`;
  return findDocument({ locations, read, whenAbsent, secrets }, http, cancel);
}

/** What the resource tells a caller without a token (RFC 9728, section 5.1). It need tell nothing. */
async function challengeOf(
  resource: URL,
  http: HttpSettings,
  cancel: AbortSignal | undefined,
): Promise<Challenge> {
  const answer = await getWithinOrigin(resource, http, cancel, headersOf).catch(() => undefined);
  if (answer === undefined) return {};
  const named = challengeParameter(answer, "resource_metadata");
  return {
    location: named ? URL.parse(named, resource.href) : null,
    scopes: wordsOf(challengeParameter(answer, "scope") || undefined),
  };
}

/** A GET whose body is dropped: an MCP server's can be a stream that never ends. */
function headersOf(url: URL): Send {
  const send = sendTo(url, "GET", { accept: "application/json, text/event-stream" });
  return async (options) => {
    const { redirected, status, headers } = await send(options);
    return new Response(null, redirected ? {} : { status, headers });
  };
}

/** Like MCP's own client, this takes a parent path too: many servers name only their origin. */
function covers(named: URL | null, asked: URL): boolean {
  return (
    named?.origin === asked.origin &&
    `${asked.pathname}/`.startsWith(`${withoutEndSlash(named.pathname)}/`) &&
    (named.search === "" || named.search === asked.search)
  );
}

/** The first that `resolve` would take. If there is none, the error is about the first. */
function firstIssuerIn(metadata: Members, { allowLoopbackHttp }: HttpSettings): string {
  let fault: unknown;
  for (const [index, issuer] of (wordsOf(metadata.authorization_servers) ?? []).entries()) {
    try {
      issuerUrl("discovery", `authorization_servers[${index}]`, issuer, allowLoopbackHttp);
      return issuer;
    } catch (error) {
      fault ??= error;
    }
  }
  throw fault ?? invalid("the resource's metadata has no authorization_servers");
}

function invalid(cause: string): ResolveError {
  return new ResolveError("discovery", "INVALID_RESPONSE", cause);
}
