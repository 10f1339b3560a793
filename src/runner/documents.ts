// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { type Answer, exchange, type HttpSettings, sendTo } from "./http.js";
import type { Members } from "./json.js";
import { isRedirect, refusal } from "./refusal.js";
import { ResolveError, type ResolveErrorCode } from "./resolve-error.js";
import { isSecure, secureUrl } from "./urls.js";

const MAX_REDIRECTS = 5;

/** When every location fails, the fault that says most is reported. */
const MOST_TELLING: ResolveErrorCode[] = [
  "NO_REGISTRATION_ENDPOINT",
  "ISSUER_MISMATCH",
  "RESOURCE_MISMATCH",
  "INSECURE_URL",
];

/** A metadata document that a server may publish in several places. */
export interface Search<T> {
  /** In the order to try. One that repeats is tried once. */
  readonly locations: readonly URL[];
  /** Throws a `ResolveError` if the document is not the right one. */
  readonly read: (document: Members) => T;
  /** What to say if every location answers 404. */
  readonly whenAbsent: string;
  readonly secrets: readonly unknown[];
}

export async function findDocument<T>(
  { locations, read, whenAbsent, secrets }: Search<T>,
  http: HttpSettings,
  cancel: AbortSignal | undefined,
): Promise<T> {
  const faults: ResolveError[] = [];
  for (const location of new Set(locations.map(String))) {
    try {
      const url = secureUrl("discovery", "the metadata's URL", location, http.allowLoopbackHttp);
      const answer = await getWithinOrigin(url, http, cancel);
      if (answer.status !== 200) throw refusal("discovery", answer, http, secrets);
      if (answer.body === undefined)
        throw new ResolveError("discovery", "INVALID_RESPONSE", "the metadata is no JSON object");
      return read(answer.body);
    } catch (error) {
      if (!(error instanceof ResolveError) || error.retryAfterMs) throw error;
      faults.push(error);
    }
  }
  const telling = MOST_TELLING.flatMap((code) => faults.filter((fault) => fault.code === code));
  throw (
    telling[0] ??
    faults.find(({ status }) => status !== 404) ??
    new ResolveError("discovery", "HTTP_ERROR", `the server answered HTTP 404: ${whenAbsent}`, {
      status: 404,
      oauthError: faults[0]?.oauthError,
    })
  );
}

/** Another origin is not followed: it could then speak for this one. */
export async function getWithinOrigin(
  start: URL,
  http: HttpSettings,
  cancel: AbortSignal | undefined,
  send = sendTo,
): Promise<Answer> {
  let url = start;
  for (let redirects = 0; ; redirects++) {
    const answer = await exchange("discovery", http, send(url), cancel);
    if (!isRedirect(answer)) return answer;
    const { status, headers } = answer;
    const unfollowed = (why: string): ResolveError =>
      new ResolveError("discovery", "REDIRECTED", `the server answered HTTP ${status} ${why}`, {
        status,
      });
    const location = headers.get("location");
    const next = location === null ? null : URL.parse(location, url.href);
    if (next?.origin !== start.origin || !isSecure(next, http.allowLoopbackHttp))
      throw unfollowed("without a location in its own origin, and no other is followed");
    if (redirects === MAX_REDIRECTS) throw unfollowed(`after ${MAX_REDIRECTS} redirects`);
    url = next;
  }
}
