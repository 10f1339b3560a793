// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { argumentsOf, type Call, calleeOf, dottedName, methodOf } from "../../code/syntax.js";
import { isKnownAs } from "../../code/tracer.js";
import { CLIENTS, MAKES_CLIENT, SDK, SENDS_NOTHING } from "../../libraries/clients.js";
import {
  ANY,
  AS_ERROR,
  GIVEN,
  isAboutContents,
  THROWN,
  under,
  type Want,
  WHOLE,
  within,
} from "../../want.js";
import { type Feed, type Flow, type Step, shared } from "../flow.js";
import { keptSteps } from "./kept.js";
import {
  callsOnSameClient,
  clientOf,
  isInterceptor,
  isRequest,
  isResponseInterceptor,
} from "./requests.js";

const ERROR_MEMBERS = new Set(
  CLIENTS.flatMap(({ error }) => [...error].map((member) => member.replace(/\..*/, ""))),
);

/** To look for any other member would cross all the calls in a `try` once more, for nothing. */
export function mayBeKeptInError(member: string | undefined): boolean {
  return member === undefined || member === ANY || ERROR_MEMBERS.has(member);
}

/** What a client, its result or its error holds of what it was given; `undefined` for other calls. */
export function clientSteps(flow: Flow, call: Call, want: Want): Step[] | undefined {
  const client = clientOf(flow, call);
  const name = methodOf(call)?.name ?? "";
  if (client === undefined || /^(?:then|catch|finally|toString|trim|split|map)$/.test(name))
    return undefined;
  const given = want.path.indexOf(GIVEN);
  if (given >= 0)
    return keptSteps(flow, call, client, { ...WHOLE, path: want.path.slice(given + 1) });

  const isFailure = want.path[0] === THROWN;
  // A service's `create` is a request like any other.
  const isMaker =
    ts.isNewExpression(call) || (client !== SDK && isKnownAs(flow, calleeOf(call), MAKES_CLIENT));
  const value = isFailure ? within(want, THROWN) : want;
  if (value === undefined) return [];
  const isIdle =
    isMaker ||
    SENDS_NOTHING.test(dottedName(calleeOf(call)) ?? "") ||
    (client === SDK && !isRequest(flow, call));
  if (isFailure && (isIdle || value.hidden.some(([step]) => step === AS_ERROR))) return [];
  if (!isFailure && client === SDK && !isMaker && !showsRequest(flow, call)) return [];
  const members = isFailure
    ? client.error
    : isMaker
      ? ["defaults", "options"]
      : (client.result ?? []);
  const printed = value.isText && value.path.length === 0 ? under(WHOLE, "message") : value;
  return [...members].flatMap((member) => {
    const inner = member.split(".").reduce(within, printed);
    return inner && isAboutContents(inner) ? keptSteps(flow, call, client, inner) : [];
  });
}

/** Most clients of services give only the reply's body. */
function showsRequest(flow: Flow, call: Call): boolean {
  const result = flow.code.checker.getAwaitedType(flow.code.typeOf(call));
  return result !== undefined && !!result.getProperty("config") && !!result.getProperty("status");
}

/** What a client hands to a callback: its error, or for an interceptor the request or the response. */
export function clientCallbackFeeds(flow: Flow, call: Call, index: number): Feed[] | undefined {
  const client = clientOf(flow, call);
  if (client === undefined) return undefined;
  const at = (...steps: string[]): Feed[] => [
    (want) => [
      ...(clientSteps(flow, call, under(want, ...steps)) ?? []),
      ...shared(
        intercepted().flatMap((request) => clientSteps(flow, request, under(want, ...steps)) ?? []),
      ),
    ],
  ];
  const intercepted = (): Call[] =>
    isInterceptor(call)
      ? callsOnSameClient(flow, call).filter((each) => !isResponseInterceptor(each))
      : [];
  const [event] = argumentsOf(call);
  switch (methodOf(call)?.name) {
    case "use":
      if (index > 0) return at(THROWN);
      return /request\.use$/.test(dottedName(calleeOf(call)) ?? "") ? at("config") : at();
    case "on":
    case "once":
      return event && ts.isStringLiteralLike(event) && event.text === "error"
        ? at(THROWN)
        : undefined;
    default:
      return index > 0 && index === argumentsOf(call).length - 1 ? at(THROWN) : undefined;
  }
}
