// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { challengeParameter } from "./challenge.js";
import { quoted, secretsIn, withoutEchoes } from "./echoes.js";
import type { Answer, HttpSettings } from "./http.js";
import { ResolveError, type Step } from "./resolve-error.js";

/** Registered codes are words with underscores; free text or a random string could be a secret. */
const OAUTH_CODE = /^[a-z]{1,20}(?:_[a-z]{1,20}){0,5}$/;

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

/** Whether an answer to a registration or its management is a success. Some errors come with 200. */
export function isGranted({ status, body }: Answer): boolean {
  return (status === 200 || status === 201) && (body?.error === undefined || !!body.client_id);
}

export function isRedirect({ status }: Answer): boolean {
  return status >= 300 && status < 400;
}

/** The error for an answer that is no success. `known` are the secrets that the server could repeat. */
export function refusal(
  step: Step,
  answer: Answer,
  http: HttpSettings,
  known: readonly unknown[],
): ResolveError {
  const { status, body } = answer;
  if (isRedirect(answer)) {
    const cause = `the server answered HTTP ${status}, and redirects are not followed`;
    return new ResolveError(step, "REDIRECTED", cause, { status });
  }
  const secrets = [...known, ...secretsIn(body)];
  const claimed = body?.error ?? challengeParameter(answer, "error");
  const isCode = typeof claimed === "string" && OAUTH_CODE.test(claimed);
  const oauthError = isCode && withoutEchoes(claimed, secrets) === claimed ? claimed : undefined;
  const retryAfterMs = retryAfter(answer.headers);

  const lack = body === undefined ? "a body that is not JSON" : "no usable OAuth error code";
  let cause = `the server answered HTTP ${status} with ${oauthError ?? lack}`;
  if (retryAfterMs !== undefined) cause += `, and asks for a pause of ${retryAfterMs} ms`;
  const reason = http.showServerErrors ? reasonIn(answer) : "";
  if (/\S/.test(reason)) cause += `: ${quoted(reason, secrets)}`;
  return new ResolveError(step, "HTTP_ERROR", cause, { status, oauthError, retryAfterMs });
}

/** OAuth's own place for the reason. Frameworks and proxies each have another, so else the body. */
function reasonIn(answer: Answer): string {
  const { body, text } = answer;
  const description = body?.error_description || challengeParameter(answer, "error_description");
  if (typeof description === "string" && description !== "") return description;
  // Written anew, to undo escapes in which a secret would not be recognised.
  if (body !== undefined) return JSON.stringify(body);
  return /^\s*</.test(text) ? textOfPage(text) : text;
}

/** The cut would leave only the head of an HTML page, and its entities would disguise a secret. */
function textOfPage(html: string): string {
  return html
    .replace(/<(script|style)\b[\s\S]*?(?:<\/\1>|$)|<[a-z/!][^<>]*>/gi, " ")
    .replace(/&#(x[\da-f]{1,4}|\d{1,5});/gi, (_, code) => String.fromCharCode(Number(`0${code}`)))
    .replace(/&(\w+);/g, (entity, name) => ENTITIES.get(name) ?? entity);
}

/** Seconds or a date (RFC 9110, section 10.2.3). A date is read by the server's own clock. */
function retryAfter(headers: Headers): number | undefined {
  const text = headers.get("retry-after") ?? "";
  if (/^\d{1,12}(?:\.\d+)?$/.test(text)) return Math.ceil(Number(text) * 1000);
  // Date.parse() alone would make a date of almost anything, such as "-1".
  const date = /\d\d:\d\d:\d\d/.test(text) ? Date.parse(text) : Number.NaN;
  if (Number.isNaN(date)) return undefined;
  return Math.max(0, date - (Date.parse(headers.get("date") ?? "") || Date.now()));
}
