// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { allowInsecureRequests, customFetch } from "oauth4webapi";
import { isObject, type Members } from "../generated/runtime/objects.js";
import { abortable } from "./abortable.js";
import { secretsIn, withoutEchoes } from "./echoes.js";
import { codeOf, ResolveError, type Step } from "./resolve-error.js";

const MAX_RESPONSE_BYTES = 1024 * 1024;

export interface HttpSettings {
  readonly fetch: (url: string, init: RequestInit) => Promise<Response>;
  readonly timeoutMs: number;
  readonly allowLoopbackHttp: boolean;
}

/** A whole response. It may hold secrets. */
export interface Answer {
  readonly status: number;
  /** The body, if it is a JSON object. */
  readonly body: Members | undefined;
  readonly challenge: string;
}

export interface LibraryOptions {
  signal: AbortSignal;
  [allowInsecureRequests]: boolean;
  [customFetch]: (url: string, init: object) => Promise<Response>;
}

/** Makes one request through oauth4webapi, bounded in time and size. No foreign error gets out. */
export async function exchange(
  step: Step,
  settings: HttpSettings,
  request: (options: LibraryOptions) => Promise<Response>,
  cancel?: AbortSignal,
): Promise<Answer> {
  const controller = new AbortController();
  const { signal } = controller;
  const late = new ResolveError(
    step,
    "TIMEOUT",
    `the server did not answer within ${settings.timeoutMs} ms`,
  );
  const timer = setTimeout(() => controller.abort(late), settings.timeoutMs);
  const { fetch } = settings;
  // Every URL has passed secureUrl(), which is stricter than the library's switch.
  const options = {
    signal,
    [allowInsecureRequests]: settings.allowLoopbackHttp,
    [customFetch]: fetch,
  };
  try {
    cancel?.throwIfAborted();
    // An injected fetch may ignore the signal.
    return await abortable(
      abortable(
        request(options).then((response) => read(step, response, signal)),
        signal,
      ),
      cancel,
    );
  } catch (error) {
    cancel?.throwIfAborted();
    if (error instanceof ResolveError) throw error;
    throw new ResolveError(step, "NETWORK_ERROR", `the request did not go through${codeOf(error)}`);
  } finally {
    clearTimeout(timer);
    controller.abort();
  }
}

async function read(step: Step, response: Response, signal: AbortSignal): Promise<Answer> {
  if (response.redirected)
    throw new ResolveError(step, "REDIRECTED", "the injected fetch followed a redirect");
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    signal.throwIfAborted();
    size += chunk.length;
    if (size > MAX_RESPONSE_BYTES) {
      throw new ResolveError(
        step,
        "RESPONSE_TOO_LARGE",
        `the response is larger than ${MAX_RESPONSE_BYTES} bytes`,
      );
    }
    chunks.push(chunk);
  }
  const body = parseObject(new TextDecoder().decode(Buffer.concat(chunks)));
  return {
    status: response.status,
    body,
    challenge: response.headers.get("www-authenticate") ?? "",
  };
}

function parseObject(text: string): Members | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The error for an answer that is no success. Of the server's words it keeps only the OAuth code. */
export function refusal(
  step: Step,
  { status, body, challenge }: Answer,
  sentToken?: string,
): ResolveError {
  if (status >= 300 && status < 400) {
    return new ResolveError(
      step,
      "REDIRECTED",
      `the server answered HTTP ${status}, and redirects are not followed`,
      { status },
    );
  }
  const claimed = body?.error ?? /\berror="([^"]*)"/.exec(challenge)?.[1];
  const secrets = [sentToken, ...secretsIn(body)];
  // Registered codes are words with underscores; free text or a random string could be a secret.
  const isCode = typeof claimed === "string" && /^[a-z]{1,20}(?:_[a-z]{1,20}){0,5}$/.test(claimed);
  const oauthError = isCode && withoutEchoes(claimed, secrets) === claimed ? claimed : undefined;

  const lack = body === undefined ? "a body that is not JSON" : "no usable OAuth error code";
  const cause = `the server answered HTTP ${status} with ${oauthError ?? lack}`;
  return new ResolveError(step, "HTTP_ERROR", cause, { status, oauthError });
}
