// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import {
  ANY_STEP,
  dottedName,
  isBuiltIn,
  isInlineFunction,
  returnedBy,
  symbolOf,
  unwrap,
} from "./syntax.js";
import {
  byMember,
  type Flow,
  flatten,
  isWhollySecret,
  itemsOf,
  nest,
  type Taint,
  taintsOfType,
  withoutOwnType,
} from "./taint.js";

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const MAKES_TEXT =
  words(`String String.raw Number JSON.stringify JSON.parse Buffer.from Buffer.concat btoa atob
  encodeURI encodeURIComponent decodeURI decodeURIComponent URL URLSearchParams Headers
  inspect format util.inspect util.format`);
const KEEPS_SHAPE = words(
  "structuredClone Object.freeze Object.seal Promise.resolve Promise.all Array.from Set Map",
);

const KEEPS_ITEMS = words(
  "concat filter finally flat reverse slice sort splice toReversed toSorted toSpliced values with",
);
const GIVES_ITEM = words("at find findLast get pop shift");
const MAPS_ITEMS = words("map flatMap");
const VISITS_ITEMS = words("every filter find findIndex findLast flatMap forEach map some sort");
const FOLDS_ITEMS = words("reduce reduceRight");

/** An answer of such a type is a presence test, a count or a position. */
const MEASURE = ts.TypeFlags.BooleanLike | ts.TypeFlags.NumberLike;

/** What a call passes on from its arguments and receiver. Other functions are judged by their return type alone. */
export function callTaints(flow: Flow, call: ts.CallExpression | ts.NewExpression): Taint[] {
  const callee = unwrap(call.expression);
  const args = call.arguments ?? [];
  const known = knownFunction(flow, callee, () => args.map(flow.taintsOf));
  if (known)
    return dottedName(callee) === "Array.from" && args[1]
      ? nest(resultOf(flow, args[1], itemsOf(flow, known)), ANY_STEP)
      : known;
  return ts.isCallExpression(call) && ts.isPropertyAccessExpression(callee)
    ? methodTaints(flow, call, callee)
    : [];
}

function knownFunction(
  flow: Flow,
  callee: ts.Expression,
  inputs: () => Taint[][],
): Taint[] | undefined {
  const name = dottedName(callee)?.replace(/^globalThis\./, "") ?? "";
  const first = (): Taint[] => inputs()[0] ?? [];
  const encoded = encodedType(flow, callee);
  if (encoded)
    return flatten(flow, [
      ...first(),
      ...taintsOfType(flow, encoded, flow.checker.typeToString(encoded)),
    ]);

  // The project may have a `format` of its own.
  const symbol = symbolOf(flow.checker, callee);
  if (symbol?.declarations && !isBuiltIn(symbol)) return undefined;
  if (MAKES_TEXT.has(name)) return flatten(flow, inputs().flat());
  if (KEEPS_SHAPE.has(name)) return first();
  switch (name) {
    case "Object.assign":
      return byMember(flow, inputs().flat());
    case "Object.keys":
      return first().filter(isWhollySecret);
    case "Object.values":
      return nest(itemsOf(flow, first()), ANY_STEP);
    case "Object.entries":
      return nest(itemsOf(flow, first()), ANY_STEP, "1");
    case "Object.fromEntries":
      return nest(itemsOf(flow, itemsOf(flow, first())), ANY_STEP);
    default:
      return undefined;
  }
}

/** `T`, if `callee` is declared as `encodeT(value: T)`, under whatever name it is imported. */
function encodedType({ checker }: Flow, callee: ts.Expression): ts.Type | undefined {
  const declaration = checker.getTypeAtLocation(callee).getCallSignatures()[0]?.declaration;
  if (!declaration || !ts.isFunctionDeclaration(declaration)) return undefined;
  const type = declaration.parameters[0]?.type;
  const isEncoder = type && declaration.name?.text === `encode${type.getText()}`;
  return isEncoder ? checker.getTypeFromTypeNode(type) : undefined;
}

function methodTaints(
  flow: Flow,
  call: ts.CallExpression,
  callee: ts.PropertyAccessExpression,
): Taint[] {
  const method = callee.name.text;
  if (flow.checker.getTypeAtLocation(call).getNonNullableType().flags & MEASURE) return [];
  const receiver = flow.taintsOf(callee.expression);
  if (!isBuiltInMethod(flow, callee)) return receiver.filter(isWhollySecret);

  const [callback] = call.arguments;
  const isText =
    flow.checker.getTypeAtLocation(callee.expression).getNonNullableType().flags &
    ts.TypeFlags.StringLike;
  if (isText || method === "join") {
    // What is searched for does not end up in the result; what is added does.
    const added = /^(?:concat|join)$/.test(method) ? call.arguments : call.arguments.slice(1);
    return flatten(flow, [...receiver, ...added.flatMap(flow.taintsOf)]);
  }
  if (callback && (MAPS_ITEMS.has(method) || method === "then" || FOLDS_ITEMS.has(method))) {
    const results = resultOf(flow, callback, callbackInput(flow, call, 0));
    return MAPS_ITEMS.has(method) ? nest(results, ANY_STEP) : results;
  }
  if (KEEPS_ITEMS.has(method)) {
    const added = method === "concat" ? flatten(flow, call.arguments.flatMap(flow.taintsOf)) : [];
    return [...withoutOwnType(receiver), ...nest(added, ANY_STEP)];
  }
  if (GIVES_ITEM.has(method)) return itemsOf(flow, withoutOwnType(receiver));
  if (method === "entries") return nest(itemsOf(flow, withoutOwnType(receiver)), ANY_STEP, "1");
  return method === "toString" ? flatten(flow, receiver) : receiver.filter(isWhollySecret);
}

function isBuiltInMethod({ checker }: Flow, callee: ts.PropertyAccessExpression): boolean {
  const symbol = symbolOf(checker, callee);
  return symbol?.declarations === undefined || isBuiltIn(symbol);
}

function resultOf(flow: Flow, callback: ts.Expression, input: Taint[]): Taint[] {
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

export function awaited(flow: Flow, promise: ts.Expression): Taint[] {
  return flow.taintsOf(promise).flatMap((taint) => {
    const type = taint.at.length === 0 && taint.type && flow.checker.getAwaitedType(taint.type);
    return type ? taintsOfType(flow, type, taint.origin) : [taint];
  });
}
