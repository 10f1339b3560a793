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
  if (url === null) {
    throw new ResolveError(
      step,
      step === "request" ? "INVALID_REQUEST" : "INVALID_RESPONSE",
      `${name} is missing or is not an absolute URL`,
    );
  }
  if (isSecure(url, allowLoopbackHttp)) return url;
  throw new ResolveError(
    step,
    "INSECURE_URL",
    `${name} must be an HTTPS URL without user info; allowLoopbackHttp also permits HTTP on this machine`,
  );
}
