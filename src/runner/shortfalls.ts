// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { DCRCredentials } from "../generated/index.js";
import { listsS256 } from "./client-metadata.js";
import { type Members, wordsOf } from "./json.js";
import type { Log } from "./log.js";
import { isLoopbackRedirect } from "./urls.js";

/**
 * A server may replace anything that was asked for (RFC 7591, section 3.2.1). The client may work
 * all the same, and failing now would waste it.
 */
export function warnOfShortfalls(
  log: Log,
  record: DCRCredentials,
  wanted: Members,
  granted: Members,
  server?: Members,
): void {
  const warn = (field: string, message: string, more = {}): void =>
    log.writeRecord("warn", `The server's ${field} ${message}`, record, { field, ...more });

  for (const field of ["redirect_uris", "scope", "grant_types", "response_types"]) {
    // A server that leaves a field out has not said that it refuses.
    const given = wordsOf(granted[field]);
    if (given === undefined) continue;
    const spell = field === "redirect_uris" ? withoutLoopbackPort : String;
    const covered = new Set(given.map(spell));
    const missing = (wordsOf(wanted[field]) ?? []).filter((item) => !covered.has(spell(item)));
    if (missing.length > 0) warn(field, "does not cover the request", { missing });
  }

  const [asked, method] = [wanted.token_endpoint_auth_method, record.tokenEndpointAuthMethod];
  // A caller who asks for a method with a key or a certificate holds that itself.
  const isUsable = method?.startsWith("client_secret_")
    ? record.clientSecret !== undefined
    : method === "none" || method === asked;
  if (!isUsable) warn("token_endpoint_auth_method", "needs a secret or key that was not issued");
  if ([asked, method].includes("none") && server !== undefined && !listsS256(server))
    warn("code_challenge_methods_supported", "lacks S256, which a client without a secret needs");
}

/** On loopback any port matches (RFC 8252, section 7.3), so some servers register none. */
function withoutLoopbackPort(redirectUri: string): string {
  const url = URL.parse(redirectUri);
  if (url === null || !isLoopbackRedirect(url)) return redirectUri;
  url.port = "";
  return url.href;
}
