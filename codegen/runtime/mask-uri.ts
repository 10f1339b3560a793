// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** What a log shows in place of anything that it must not show. */
export const REDACTED = "[REDACTED]";

const SCHEME = /^(?:[a-z][a-z\d+.-]*:)?\/\//i;
const HOST_AND_PORT = /^(?:\[[\da-f:.]+\]|[^\s:@\\]+)(?::\d+)?$/i;

/**
 * Masks the user info, query and fragment of a URI.
 *
 * No URL parser is used: a password with a raw `/`, `?` or `#` makes parsers fail or read it as
 * the host, and those are the URIs that end up in error logs.
 */
export function maskUri(uri: string): string {
  if (!uri.includes("@")) return maskTail(uri);

  const scheme = SCHEME.exec(uri)?.[0] ?? "";
  const rest = uri.slice(scheme.length);
  const head = rest.slice(0, startOfTail(rest));
  if (!mayHoldUserInfo(head, scheme !== "")) return maskTail(uri);

  const at = head.lastIndexOf("@");
  // A later "@" is either in the query or ends the user info. Only a path settles which.
  const isUnclear = rest.includes("@", head.length) && !head.includes("/", at);
  if (at === -1 || isUnclear) return scheme + REDACTED;
  return scheme + REDACTED + maskTail(rest.slice(at));
}

function mayHoldUserInfo(head: string, hasAuthority: boolean): boolean {
  if (!hasAuthority) return head.includes(":") || /^[^/]*@/.test(head);
  const [authority = ""] = head.split("/", 1);
  if (!HOST_AND_PORT.test(authority)) return true;
  // "name:123" is a host and port, but also how a password with a slash may begin.
  return /:\d+$/.test(authority) && (authority === head || /[^/]@/.test(head));
}

function startOfTail(uri: string): number {
  const query = uri.indexOf("?");
  const fragment = uri.indexOf("#");
  return Math.min(query === -1 ? uri.length : query, fragment === -1 ? uri.length : fragment);
}

function maskTail(uri: string): string {
  const start = startOfTail(uri);
  if (start === uri.length) return uri;
  const hasBoth = uri[start] === "?" && uri.includes("#", start);
  return uri.slice(0, start + 1) + REDACTED + (hasBoth ? `#${REDACTED}` : "");
}
