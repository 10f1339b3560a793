// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { words } from "../support/text.js";
import { ANY_STEP, builtInNames, dottedName, isBuiltIn, KEY_STEP, symbolOf } from "./syntax.js";
import {
  type Flow,
  flatten,
  isWhollySecret,
  itemsOf,
  nest,
  type Taint,
  taintsOfType,
} from "./taint.js";

const MAKES_TEXT = words(`String String.raw Number parseInt parseFloat JSON.stringify JSON.parse
  Buffer.from Buffer.concat TextEncoder.encode btoa atob encodeURI encodeURIComponent decodeURI
  decodeURIComponent URL URLSearchParams Headers inspect format stringify styleText util.inspect util.format`);
const KEEPS_SHAPE = words(
  "structuredClone Object.freeze Object.seal Promise.resolve Promise.all Array.from Set Map",
);

/** What a built-in function or an encoder passes on from its arguments; `undefined` for any other. */
export function knownFunction(
  flow: Flow,
  callee: ts.Expression,
  inputs: () => Taint[][],
): Taint[] | undefined {
  const first = (): Taint[] => inputs()[0] ?? [];
  const encoded = encodedType(flow, callee);
  if (encoded)
    return flatten(flow, [
      ...first(),
      ...taintsOfType(flow, encoded, flow.checker.typeToString(encoded)),
    ]);

  // The project may have a `format` of its own. Where types are missing, only the spelling is left.
  const symbol = symbolOf(flow.checker, callee);
  const written = !symbol?.declarations || isBuiltIn(symbol) ? dottedName(callee) : undefined;
  const names = [
    written?.replace(/^globalThis\./, "") ?? "",
    ...builtInNames(flow.checker, callee),
  ];
  if (names.some((name) => MAKES_TEXT.has(name))) return flatten(flow, inputs().flat());
  if (names.some((name) => KEEPS_SHAPE.has(name))) return first();
  switch (names.find((name) => name.startsWith("Object."))) {
    case "Object.keys":
      return flatten(
        flow,
        first().filter((taint) => isWhollySecret(taint) || taint.at[0] === KEY_STEP),
      );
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
