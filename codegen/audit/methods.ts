// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { words } from "../support/text.js";
import { knownFunction } from "./functions.js";
import { ANY_STEP, isBuiltIn, isInlineFunction, returnedBy, symbolOf, unwrap } from "./syntax.js";
import {
  awaited,
  type Flow,
  flatten,
  isWhollySecret,
  itemsOf,
  nest,
  select,
  type Taint,
  withoutOwnType,
} from "./taint.js";

/** Their answer is a presence test, a count or a position. */
const MEASURES = words(`endsWith every findIndex findLastIndex has includes indexOf lastIndexOf
  localeCompare push search some startsWith test unshift`);
const KEEPS_ITEMS = words("filter reverse slice sort splice toReversed toSorted");
const ADDS_ITEMS = words("add fill toSpliced with");
const GIVES_ITEM = words("at find findLast pop shift");
const VISITS_ITEMS = words("every filter find findIndex findLast flatMap forEach map some sort");
const FOLDS_ITEMS = words("reduce reduceRight");

/** What a method of a string, array, map or promise passes on. */
export function methodTaints(
  flow: Flow,
  call: ts.CallExpression,
  callee: ts.PropertyAccessExpression,
): Taint[] {
  const { checker } = flow;
  const method = callee.name.text;
  const typeOf = (node: ts.Node): ts.Type => checker.getTypeAtLocation(node).getNonNullableType();
  if (MEASURES.has(method) || typeOf(call).flags & ts.TypeFlags.BooleanLike) return [];
  const receiver = flow.taintsOf(callee.expression);
  if (!isBuiltInMethod(flow, callee)) return receiver.filter(isWhollySecret);

  const args = [...call.arguments];
  const receiverType = typeOf(callee.expression);
  if (receiverType.flags & ts.TypeFlags.StringLike || /^(?:join|exec|toString)$/.test(method)) {
    // What is searched for does not end up in the result; what is added does.
    const added = /^(?:concat|join|exec)$/.test(method) ? args : args.slice(1);
    return flatten(flow, [
      ...receiver,
      ...added.flatMap((argument) => [...flow.taintsOf(argument), ...resultOf(flow, argument, [])]),
    ]);
  }

  // The result's own type tells of the secrets that the receiver's type tells of.
  const items = itemsOf(flow, withoutOwnType(receiver));
  const asList = (taints: readonly Taint[]): Taint[] => nest(taints, ANY_STEP);
  if (receiverType.getProperty("get")) {
    if (method === "get") return select(flow, items, "1");
    if (method === "keys" || method === "values")
      return asList(select(flow, items, method === "keys" ? "0" : "1"));
    if (method === "entries" || method === "set")
      return [...asList(items), ...entryTaints(flow, args)];
  }
  if (KEEPS_ITEMS.has(method) || method === "values") return asList(items);
  if (ADDS_ITEMS.has(method)) return asList([...items, ...args.flatMap(flow.taintsOf)]);
  if (GIVES_ITEM.has(method)) return items;

  const spread = (node: ts.Expression, taints: Taint[]): Taint[] =>
    checker.isArrayLikeType(typeOf(node)) ? itemsOf(flow, taints) : taints;
  const [callback, initial] = args;
  const results = (): Taint[] =>
    callback ? resultOf(flow, callback, callbackInput(flow, call, 0)) : [];
  switch (method) {
    case "concat":
      return asList([
        ...items,
        ...args.flatMap((argument) => spread(argument, flow.taintsOf(argument))),
      ]);
    case "flat":
      return asList([
        ...items,
        ...itemsOf(
          flow,
          items.filter(({ at }) => /^(?:\d+|\*)$/.test(at[0] ?? "")),
        ),
      ]);
    case "entries":
      return nest(items, ANY_STEP, "1");
    case "keys":
      return [];
    case "map":
      return asList(results());
    case "flatMap":
      if (!callback || !isInlineFunction(callback)) return asList(results());
      return asList(
        returnedBy(callback).flatMap((result) => spread(result, flow.taintsOf(result))),
      );
    case "then":
      return results();
    case "catch":
    case "finally":
      return withoutOwnType(receiver);
    default:
      return FOLDS_ITEMS.has(method)
        ? [...results(), ...(initial ? flow.taintsOf(initial) : [])]
        : receiver.filter(isWhollySecret);
  }
}

/** For `set(key, value)`. A map counts as the list of its pairs. */
export function entryTaints(flow: Flow, args: readonly ts.Expression[]): Taint[] {
  return args.flatMap((argument, index) => nest(flow.taintsOf(argument), ANY_STEP, String(index)));
}

function isBuiltInMethod({ checker }: Flow, callee: ts.PropertyAccessExpression): boolean {
  const symbol = symbolOf(checker, callee);
  return symbol?.declarations === undefined || isBuiltIn(symbol);
}

export function resultOf(flow: Flow, callback: ts.Expression, input: Taint[]): Taint[] {
  if (isInlineFunction(callback)) return returnedBy(callback).flatMap(flow.taintsOf);
  return knownFunction(flow, callback, () => [input]) ?? [];
}

/** What a built-in method such as `map` or `then` hands to its callback's parameter number `index`. */
export function callbackInput(flow: Flow, call: ts.CallExpression, index: number): Taint[] {
  const callee = unwrap(call.expression);
  if (!ts.isPropertyAccessExpression(callee) || !isBuiltInMethod(flow, callee)) return [];
  const method = callee.name.text;
  if (method === "then" && index === 0) return awaited(flow, callee.expression);
  const takesItem = index === 0 ? VISITS_ITEMS.has(method) : index === 1 && FOLDS_ITEMS.has(method);
  return takesItem ? itemsOf(flow, flow.taintsOf(callee.expression)) : [];
}
