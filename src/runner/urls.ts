// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ResolveError, type Step } from "./resolve-error.js";

// The URL parser has already rewritten other spellings of these addresses.
const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;

export function isSecure(url: URL, allowLoopbackHttp: boolean): boolean {
  const isAllowedHttp =
    allowLoopbackHttp && url.protocol === "http:" && LOOPBACK.test(url.hostname);
  return (url.protocol === "https:" || isAllowedHttp) && url.username === "" && url.password === "";
}

/** Parses a URL that credentials will be sent to or taken from. Errors name it but do not quote it. */
export function secureUrl(
  step: Step,
  name: string,
  text: unknown,
  allowLoopbackHttp: boolean,
): URL {
  const url = typeof text === "string" ? URL.parse(text) : null;
  if (url === null) throw malformed(step, `${name} is missing or is not an absolute URL`);
  if (isSecure(url, allowLoopbackHttp)) return url;
  throw new ResolveError(
    step,
    "INSECURE_URL",
    `${name} must be an HTTPS URL without user info; allowLoopbackHttp also permits HTTP on this machine`,
  );
}

/** Like `secureUrl`, for the URL that identifies an authorization server. */
export function issuerUrl(
  step: Step,
  name: string,
  text: unknown,
  allowLoopbackHttp: boolean,
): URL {
  const url = secureUrl(step, name, text, allowLoopbackHttp);
  if (!/[?#]/.test(url.href)) return url;
  throw malformed(step, `${name} must have no query or fragment (RFC 8414, section 2)`);
}

/** Whether this is where an app on the user's own machine listens (RFC 8252, section 7.3). */
export function isLoopbackRedirect({ protocol, hostname }: URL): boolean {
  return protocol === "http:" && ["127.0.0.1", "[::1]", "localhost"].includes(hostname);
}

export function withoutEndSlash(text: string): string {
  return text.replace(/\/$/, "");
}

function malformed(step: Step, cause: string): ResolveError {
  return new ResolveError(step, step === "request" ? "INVALID_REQUEST" : "INVALID_RESPONSE", cause);
}
