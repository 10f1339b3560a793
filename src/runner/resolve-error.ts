// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

export type Step = "request" | "store" | "lock" | "discovery" | "registration" | "renewal";

export type ResolveErrorCode =
  | "INVALID_REQUEST"
  | "INSECURE_URL"
  | "STORE_FAILED"
  | "LOCK_TIMEOUT"
  | "NETWORK_ERROR"
  | "TIMEOUT"
  | "REDIRECTED"
  | "RESPONSE_TOO_LARGE"
  | "HTTP_ERROR"
  | "INVALID_RESPONSE"
  | "ISSUER_MISMATCH"
  | "RESOURCE_MISMATCH"
  | "NO_REGISTRATION_ENDPOINT"
  | "NO_AUTH_METHOD"
  | "UNTRUSTED_ENDPOINT"
  | "SECRET_EXPIRED";

export interface ServerAnswer {
  status?: number | undefined;
  oauthError?: string | undefined;
  retryAfterMs?: number | undefined;
}

/**
 * Credentials could not be resolved. Safe to log: it has no `cause`, and holds the server's own
 * error text only with `showServerErrors`.
 */
export class ResolveError extends Error {
  override readonly name = "ResolveError";
  readonly step: Step;
  readonly code: ResolveErrorCode;
  /** The HTTP status, if the server answered with an error. */
  readonly status: number | undefined;
  /** The server's OAuth error code, such as `invalid_redirect_uri`, if it sent one. */
  readonly oauthError: string | undefined;
  /** How long the server asked to be left alone, if it sent `Retry-After`. */
  readonly retryAfterMs: number | undefined;

  constructor(step: Step, code: ResolveErrorCode, cause: string, answer: ServerAnswer = {}) {
    super(`DCR ${step} failed: ${cause}`);
    this.step = step;
    this.code = code;
    this.status = answer.status;
    this.oauthError = answer.oauthError;
    this.retryAfterMs = answer.retryAfterMs;
  }
}

/** The system code of a foreign error, such as ` (ECONNREFUSED)`. Nothing else of it is safe to repeat. */
export function codeOf(error: unknown): string {
  const { code, cause } = Object(error);
  const found = [code, Object(cause).code].find((text) =>
    /^(?:E[A-Z]{3,15}|[A-Z]+(?:_[A-Z]+)+)$/.test(String(text)),
  );
  return found === undefined ? "" : ` (${found})`;
}
