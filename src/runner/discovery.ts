// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { discoveryRequest } from "oauth4webapi";
import { maskUri } from "../generated/runtime/mask-uri.js";
import type { Members } from "../generated/runtime/objects.js";
import { withoutEchoes } from "./echoes.js";
import { type Answer, exchange, type HttpSettings, type LibraryOptions, refusal } from "./http.js";
import type { ResolveRequest } from "./request.js";
import { ResolveError, type ResolveErrorCode } from "./resolve-error.js";
import { secureUrl } from "./urls.js";

/** Where to register, and what the server says that it supports. */
export interface Upstream {
  readonly registrationEndpoint: URL;
  readonly authorizationEndpoint: URL;
  readonly tokenEndpoint: URL;
  readonly metadata: Members;
}

/** When both forms fail, the fault that says most is reported. */
const MOST_TELLING: ResolveErrorCode[] = ["NO_REGISTRATION_ENDPOINT", "ISSUER_MISMATCH"];

export async function findUpstream(
  request: ResolveRequest,
  http: HttpSettings,
  cancel: AbortSignal,
): Promise<Upstream> {
  const { registrationEndpoint, authorizationEndpoint, tokenEndpoint } = request.endpoints ?? {};
  const isGiven = registrationEndpoint && authorizationEndpoint && tokenEndpoint;
  const metadata = isGiven ? {} : await discover(request, http, cancel);
  const endpoint = (name: string, given: string | undefined): URL =>
    secureUrl("discovery", name, given ?? metadata[name], http.allowLoopbackHttp);

  const upstream = {
    registrationEndpoint: endpoint("registration_endpoint", registrationEndpoint),
    authorizationEndpoint: endpoint("authorization_endpoint", authorizationEndpoint),
    tokenEndpoint: endpoint("token_endpoint", tokenEndpoint),
    metadata,
  };
  const isElsewhere =
    upstream.registrationEndpoint.origin !== new URL(request.upstreamIssuer).origin;
  if (request.initialAccessToken && isElsewhere && registrationEndpoint === undefined) {
    throw new ResolveError(
      "discovery",
      "UNTRUSTED_ENDPOINT",
      "registration_endpoint has another origin than the issuer. To send the initial access token there, name it in endpoints.registrationEndpoint",
    );
  }
  return upstream;
}

/** Tries RFC 8414, then OpenID Connect. For an issuer with a path, the two look in different places. */
async function discover(
  request: ResolveRequest,
  http: HttpSettings,
  cancel: AbortSignal,
): Promise<Members> {
  const issuer = new URL(request.upstreamIssuer);
  const faults: ResolveError[] = [];
  for (const algorithm of ["oauth2", "oidc"] as const) {
    const send = (options: LibraryOptions): Promise<Response> =>
      discoveryRequest(issuer, { ...options, algorithm });
    const outcome = await exchange("discovery", http, send, cancel).then(
      (answer) => readMetadata(answer, request),
      (error) => (error instanceof ResolveError ? error : Promise.reject(error)),
    );
    if (!(outcome instanceof ResolveError)) return outcome;
    faults.push(outcome);
  }
  const telling = MOST_TELLING.flatMap((code) => faults.filter((fault) => fault.code === code));
  throw telling[0] ?? faults.find(({ status }) => status !== 404) ?? faults[0];
}

/** The library's own check is not used: it refuses an issuer with a path over a trailing slash. */
function readMetadata(answer: Answer, request: ResolveRequest): Members | ResolveError {
  const { status, body } = answer;
  if (status !== 200) return refusal("discovery", answer, request.initialAccessToken);
  if (typeof body?.issuer !== "string") {
    return new ResolveError(
      "discovery",
      "INVALID_RESPONSE",
      "the metadata is not a JSON object with an issuer",
    );
  }
  if (comparable(body.issuer) !== comparable(request.upstreamIssuer)) {
    const named = maskUri(withoutEchoes(body.issuer, [request.initialAccessToken])).slice(0, 200);
    const cause = `the metadata is for the issuer ${JSON.stringify(named)}, not for ${request.upstreamIssuer}`;
    return new ResolveError("discovery", "ISSUER_MISMATCH", cause);
  }
  if (!body.registration_endpoint && !request.endpoints?.registrationEndpoint) {
    const cause =
      "the metadata has no registration_endpoint, so the server offers no dynamic registration";
    return new ResolveError("discovery", "NO_REGISTRATION_ENDPOINT", cause);
  }
  return body;
}

function comparable(issuer: string): string {
  return (URL.parse(issuer)?.href ?? issuer).replace(/\/$/, "");
}
