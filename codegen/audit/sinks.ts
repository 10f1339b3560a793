// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { words } from "../support/text.js";
import {
  accessedNames,
  builtInNames,
  dottedName,
  isAccess,
  isBuiltIn,
  symbolOf,
  unwrap,
} from "./syntax.js";

/** The levels of pino, winston, bunyan and syslog, and the two other ways into a logger. */
const LOG_METHODS = words(
  "trace debug silly verbose http info notice warn warning error crit critical alert emerg fatal log child",
);
const OUTPUT = /(?:^|\.)(?:console\.[^.]+|std(?:out|err)\.(?:write|end))$/;
const MAX_ALIASES = 10;

/** Tells which calls put their arguments where people read them. */
export class Sinks {
  readonly #checker: ts.TypeChecker;
  readonly #extra: readonly string[];

  constructor(checker: ts.TypeChecker, extra: readonly string[]) {
    this.#checker = checker;
    this.#extra = extra;
  }

  /** The name of the sink that `node` calls, and the arguments that it exposes. */
  inspect(node: ts.Node): { name: string; exposed: readonly ts.Expression[] } | undefined {
    if (ts.isTaggedTemplateExpression(node)) {
      const name = this.nameOf(node.tag);
      return name === undefined ? undefined : { name, exposed: [node.template] };
    }
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;

    const args = node.arguments ?? [];
    const callee = dottedName(node.expression) ?? "super";
    if (this.#makesError(node))
      return { name: ts.isNewExpression(node) ? `new ${callee}` : callee, exposed: args };
    if (/(?:^|\.)write(?:File)?Sync$/.test(callee) && isOutputDescriptor(args[0]))
      return { name: callee, exposed: args.slice(1) };

    const name = this.nameOf(node.expression);
    // The first argument of console.assert is only tested.
    return name === undefined
      ? undefined
      : { name, exposed: name.endsWith("console.assert") ? args.slice(1) : args };
  }

  /** The name of a function if it is a sink, also through `const { log } = console` and the like. */
  nameOf(expression: ts.Expression): string | undefined {
    const callee = unwrap(expression);
    if (ts.isPropertyAccessExpression(callee) && /^(?:call|apply|bind)$/.test(callee.name.text)) {
      const name = this.nameOf(callee.expression);
      if (name !== undefined) return name;
    }
    const written = dottedName(callee);
    const isConsole = builtInNames(this.#checker, callee).some((name) =>
      name.startsWith("Console."),
    );
    const isSink = isConsole || this.#spellings(callee, 0).some((name) => this.#isSink(name));
    return isSink ? (written ?? "a logger") : undefined;
  }

  #isSink(name: string): boolean {
    const method = /\.#?([^.]+)$/.exec(name)?.[1] ?? "";
    const isExtra = this.#extra.some((extra) => name === extra || name.endsWith(`.${extra}`));
    return isExtra || OUTPUT.test(name) || (LOG_METHODS.has(method) && !name.startsWith("Math."));
  }

  /** The dotted names that an expression stands for, as written and with constants put in. */
  #spellings(expression: ts.Expression, depth: number): string[] {
    const node = unwrap(expression);
    if (isAccess(node)) {
      const names = accessedNames(this.#checker, node);
      const owners = [
        ...this.#spellings(node.expression, depth),
        ...(this.#isOutputStream(node.expression) ? ["stdout"] : []),
      ];
      return owners.flatMap((owner) => names.map((name) => `${owner}.${name}`));
    }
    if (ts.isConditionalExpression(node))
      return [node.whenTrue, node.whenFalse].flatMap((branch) => this.#spellings(branch, depth));
    if (ts.isBinaryExpression(node))
      return [node.left, node.right].flatMap((side) => this.#spellings(side, depth));
    if (ts.isCallExpression(node) && dottedName(node.expression)?.endsWith(".bind")) {
      return this.#spellings(
        (unwrap(node.expression) as ts.PropertyAccessExpression).expression,
        depth,
      );
    }
    if (!ts.isIdentifier(node)) return [dottedName(node) ?? "?"];
    return depth < MAX_ALIASES ? [node.text, ...this.#aliased(node, depth + 1)] : [node.text];
  }

  #aliased(name: ts.Identifier, depth: number): string[] {
    const symbol = symbolOf(this.#checker, name);
    const declaration = symbol?.valueDeclaration;
    if (symbol === undefined || declaration === undefined) return [];
    if (ts.isVariableDeclaration(declaration) && declaration.initializer) {
      return [symbol.name, ...this.#spellings(declaration.initializer, depth)];
    }
    if (ts.isBindingElement(declaration) && ts.isObjectBindingPattern(declaration.parent)) {
      const { initializer } = declaration.parent.parent;
      const member = (declaration.propertyName ?? declaration.name).getText();
      return (initializer ? this.#spellings(initializer, depth) : ["?"]).map(
        (owner) => `${owner}.${member}`,
      );
    }
    return [symbol.name];
  }

  /** Node's types give stdout and stderr the literal descriptors 1 and 2, under any name. */
  #isOutputStream(stream: ts.Expression): boolean {
    const descriptor = this.#checker
      .getTypeAtLocation(stream)
      .getNonNullableType()
      .getProperty("fd");
    return (
      descriptor !== undefined &&
      /^[12](?: \| [12])?$/.test(
        this.#checker.typeToString(this.#checker.getTypeOfSymbol(descriptor)),
      )
    );
  }

  #makesError(call: ts.CallExpression | ts.NewExpression): boolean {
    const checker = this.#checker;
    if (ts.isNewExpression(call)) return this.#isError(checker.getTypeAtLocation(call));
    if (call.expression.kind !== ts.SyntaxKind.SuperKeyword) {
      return builtInNames(checker, call.expression).some((name) => /^\w*Error$/.test(name));
    }
    const owner = ts.findAncestor(call, ts.isClassLike);
    const symbol = owner && checker.getTypeAtLocation(owner).symbol;
    return symbol !== undefined && this.#isError(checker.getDeclaredTypeOfSymbol(symbol));
  }

  #isError(type: ts.Type): boolean {
    if (type.flags & ts.TypeFlags.TypeParameter)
      return this.#isError(type.getConstraint() ?? this.#checker.getUnknownType());
    if (type.isUnionOrIntersection()) return type.types.some((member) => this.#isError(member));
    if (type.symbol?.name === "Error" && isBuiltIn(type.symbol)) return true;
    const generic = (type as ts.TypeReference).target ?? type;
    return (
      generic.isClassOrInterface() &&
      this.#checker.getBaseTypes(generic).some((base) => this.#isError(base))
    );
  }
}

function isOutputDescriptor(node: ts.Expression | undefined): boolean {
  if (node === undefined) return false;
  return ts.isNumericLiteral(node)
    ? /^[12]$/.test(node.text)
    : /std(?:out|err)\.fd$/.test(dottedName(node) ?? "");
}
