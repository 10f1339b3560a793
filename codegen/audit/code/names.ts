// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import type { Code } from "./code.js";
import type { Origins } from "./origins.js";
import { membersOf, typeNames } from "./symbols.js";
import { calleeOf, isAccess, isCall, isThis, nameOf, unwrap } from "./syntax.js";

const MAX_NAMES = 16;
const MAX_DEPTH = 12;

/**
 * Lists the names under which a table may know an expression: as it is written, by where it came
 * from, and by its owner's type. `this.http.get` may also be `axios.create().get` and
 * `AxiosInstance.get`. Names still tell something where a library's types are missing.
 */
export function nameFinder(code: Code, origins: Origins): (node: ts.Node) => readonly string[] {
  const known = new Map<ts.Node, readonly string[]>();

  function namesOf(wrapped: ts.Node, depth: number): readonly string[] {
    const node = unwrap(wrapped as ts.Expression);
    let names = known.get(node);
    if (names) return names;
    if (depth > MAX_DEPTH) return ["?"];
    known.set(node, []);
    const others = new Set(origins.of(node).map((origin) => origin.node));
    others.delete(node);
    const traced = [...others].slice(0, MAX_NAMES).flatMap((other) => namesOf(other, depth + 1));
    names = [...new Set([...written(node, depth + 1), ...traced])].slice(0, MAX_NAMES);
    known.set(node, names);
    return names;
  }

  function written(node: ts.Node, depth: number): string[] {
    if (ts.isIdentifier(node)) return [node.text, ...imported(node)];
    if (isThis(node)) return ["this"];
    if (isAccess(node)) {
      const keys = ts.isPropertyAccessExpression(node)
        ? [node.name.text]
        : membersOf(code.typeOf(node.argumentExpression)).map((key) =>
            key.isStringLiteral() ? key.value : "?",
          );
      return member(node.expression, keys, depth);
    }
    if (ts.isBindingElement(node))
      return member(node.parent.parent, [(node.propertyName ?? node.name).getText()], depth);
    if (!isCall(node)) return [];
    const module = ts.isCallExpression(node) ? node.arguments[0] : undefined;
    if (
      module &&
      ts.isStringLiteral(module) &&
      /^(?:require|import)$/.test(calleeOf(node).getText())
    )
      return [moduleName(module)];
    return namesOf(calleeOf(node), depth).map((name) => `${name}()`);
  }

  function member(owner: ts.Node, keys: readonly string[], depth: number): string[] {
    const type = code.typeOf(owner);
    const [first = "?", ...others] = namesOf(owner, depth);
    const owners = [
      first,
      ...typeNames(type),
      ...(isOutputStream(type) ? ["stdout"] : []),
      ...others,
    ];
    return owners.flatMap((name) => keys.map((key) => `${name}.${key}`));
  }

  /** Node's types give stdout and stderr the literal descriptors 1 and 2, under any name. */
  function isOutputStream(type: ts.Type): boolean {
    const descriptor = type.getNonNullableType().getProperty("fd");
    const values = descriptor ? membersOf(code.checker.getTypeOfSymbol(descriptor)) : [];
    return values.some((value) => value.isNumberLiteral() && value.value > 0);
  }

  function imported(node: ts.Identifier): string[] {
    const [declaration] = code.checker.getSymbolAtLocation(node)?.declarations ?? [];
    const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
    if (!declaration || !statement) return [];
    const module = moduleName(statement.moduleSpecifier as ts.StringLiteral);
    const isRelative = module.startsWith(".");
    if (!ts.isImportSpecifier(declaration)) return isRelative ? [] : [module];
    const name = declaration.propertyName?.text ?? nameOf(declaration) ?? "";
    return isRelative ? [name] : [name, `${module}.${name}`];
  }

  return (node) => namesOf(node, 0);
}

function moduleName({ text }: ts.StringLiteral): string {
  return text.replace(/^node:/, "");
}
