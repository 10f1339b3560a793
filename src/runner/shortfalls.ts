// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { DCRCredentials } from "../generated/index.js";
import { listsS256 } from "./client-metadata.js";
import { type Members, wordsOf } from "./json.js";
import { isLoopbackRedirect } from "./urls.js";

/** A way in which a registered client may fail at its first use. */
export interface Shortfall {
  /** The member of the client's or the server's metadata. */
  readonly field: string;
  readonly message: string;
  /** What was asked for and not granted. */
  readonly missing?: string[];
}

/** The server may replace anything that was asked for (RFC 7591, section 3.2.1). */
export function shortfallsOf(
  record: DCRCredentials,
  wanted: Members,
  granted: Members,
  server: Members | undefined,
): Shortfall[] {
  const shortfalls: Shortfall[] = [];
  for (const field of ["redirect_uris", "scope", "grant_types", "response_types"]) {
    // A server that leaves a field out has not said that it refuses.
    const given = wordsOf(granted[field]);
    if (given === undefined) continue;
    const spell = field === "redirect_uris" ? withoutLoopbackPort : String;
    const covered = new Set(given.map(spell));
    const missing = (wordsOf(wanted[field]) ?? []).filter((item) => !covered.has(spell(item)));
    if (missing.length > 0)
      shortfalls.push({
        field,
        missing,
        message: `The granted ${field} does not cover the request`,
      });
  }

  const [asked, method] = [wanted.token_endpoint_auth_method, record.tokenEndpointAuthMethod];
  // A caller who asks for a method with a key or a certificate holds that itself.
  const isUsable = method?.startsWith("client_secret_")
    ? record.clientSecret !== undefined
    : method === "none" || method === asked;
  if (!isUsable) {
    const field = "token_endpoint_auth_method";
    shortfalls.push({ field, message: `The granted ${field} needs a secret that was not issued` });
  }
  if ([asked, method].includes("none") && server !== undefined && !listsS256(server)) {
    const field = "code_challenge_methods_supported";
    const message = `The server's ${field} lacks S256, so nothing may protect the codes of a client with the method none`;
    shortfalls.push({ field, message });
  }
  return shortfalls;
}

/** On loopback any port matches (RFC 8252, section 7.3), so some servers register none. */
function withoutLoopbackPort(redirectUri: string): string {
  const url = URL.parse(redirectUri);
  if (url === null || !isLoopbackRedirect(url)) return redirectUri;
  url.port = "";
  return url.href;
}
