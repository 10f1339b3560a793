// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { ts } from "ts-morph";
import { append } from "../code/code.js";
import { argumentsOf, type Call, calleeOf, methodOf } from "../code/syntax.js";
import { ANY } from "../want.js";
import { type Feed, type Flow, isKnownAs, keysOf, read, shared } from "./flow.js";
import { EMITS_TO_PEER, LISTENS, LOG_EVENT } from "./libraries.js";

/** The calls of `emit`, by each thing that tells their emitter from others. */
export function findEmits(flow: Flow): Map<ts.Node, Call[]> {
  const emits = new Map<ts.Node, Call[]>();
  for (const call of flow.code.calls.filter((each) => isEmit(flow, each)))
    for (const emitter of emittersOf(flow, call)) append(emits, emitter, call);
  return emits;
}

/** What the listener of `emitter.on(event, listener)` is handed; `undefined` if nothing is in sight. */
export function listenerFeeds(flow: Flow, call: Call): Feed[] | undefined {
  if (!LISTENS.has(methodOf(call)?.name ?? "")) return undefined;
  const events = eventsOf(flow, call);
  const emits = new Set(emittersOf(flow, call).flatMap(flow.emitsOf));
  const payloads = [...emits]
    .filter((emit) => eventsOf(flow, emit).some((event) => events.includes(event)))
    .map((emit) => argumentsOf(emit).slice(1));
  if (payloads.length === 0) return undefined;
  return Array.from(
    { length: Math.max(...payloads.map(({ length }) => length)) },
    (_, index): Feed =>
      (want) =>
        shared(payloads.flatMap((payload) => read(payload[index], want))),
  );
}

/** As in `emit("debug", text)`, which is there for someone else to log. */
export function emitsLogEvent(flow: Flow, call: Call): boolean {
  return isEmit(flow, call) && eventsOf(flow, call).some((event) => LOG_EVENT.has(event));
}

function isEmit(flow: Flow, call: Call): boolean {
  return methodOf(call)?.name === "emit" && !isKnownAs(flow, calleeOf(call), EMITS_TO_PEER);
}

function eventsOf(flow: Flow, call: Call): string[] {
  const [event] = argumentsOf(call);
  return event ? keysOf(flow, event).filter((name) => name !== ANY) : [];
}

/** Where the receiver was made, and the project's own classes that it belongs to. */
function emittersOf({ code, origins }: Flow, call: Call): ts.Node[] {
  const receiver = methodOf(call)?.receiver;
  if (receiver === undefined) return [];
  const classes = code.typeOf(receiver).getNonNullableType().symbol?.declarations ?? [];
  return [
    ...origins.of(receiver).map(({ node }) => node),
    ...classes.flatMap(code.lineageOf).filter((each) => code.has(each)),
  ];
}
