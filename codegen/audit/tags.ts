// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { isBuiltIn, symbolOf } from "./syntax.js";

/** Whether a symbol is tagged `@secret`: itself, through a member that it redeclares, or through its alias. */
export function isTagged(checker: ts.TypeChecker, symbol: ts.Symbol | undefined): boolean {
  if (symbol === undefined || isBuiltIn(symbol)) return false;
  const declarations = symbol.declarations ?? [];
  const hasTag = declarations.some(
    (declaration) =>
      hasSecretTag(declaration) ||
      hasTaggedAlias(checker, declaration) ||
      inheritsTag(checker, declaration, symbol.name),
  );
  return hasTag && !isMappedToFlag(checker, symbol);
}

export function hasSecretTag(declaration: ts.Node): boolean {
  if (ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === "secret")) return true;
  // TypeScript attaches no comment to a member in the middle of a line, but its author meant it.
  const isMember =
    ts.isTypeElement(declaration) ||
    ts.isObjectLiteralElement(declaration) ||
    ts.isClassElement(declaration);
  if (!isMember || declaration.pos < 0) return false;
  const before = declaration.getSourceFile().text.slice(declaration.pos, declaration.getStart());
  return /\/\*\*.*(?<!\\)@secret\b.*\*\/[ \t]*$/.test(before);
}

/** The checker forgets an alias of a primitive, such as `type Token = string`, so this reads the syntax. */
function hasTaggedAlias(checker: ts.TypeChecker, declaration: ts.Declaration): boolean {
  const isValue =
    ts.isPropertySignature(declaration) ||
    ts.isPropertyDeclaration(declaration) ||
    ts.isParameter(declaration) ||
    ts.isVariableDeclaration(declaration);
  if (!isValue || !declaration.type || !ts.isTypeReferenceNode(declaration.type)) return false;
  const alias = symbolOf(checker, declaration.type.typeName)?.declarations?.find(
    ts.isTypeAliasDeclaration,
  );
  return alias !== undefined && hasSecretTag(alias);
}

function inheritsTag(checker: ts.TypeChecker, declaration: ts.Declaration, name: string): boolean {
  const owner = ts.isParameterPropertyDeclaration(declaration, declaration.parent)
    ? declaration.parent.parent
    : declaration.parent;
  if (!owner || !(ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner))) return false;
  const bases = owner.heritageClauses?.flatMap((clause) => clause.types) ?? [];
  return bases.some((base) => {
    const inherited = checker.getTypeAtLocation(base).getProperty(name);
    return !inherited?.declarations?.includes(declaration) && isTagged(checker, inherited);
  });
}

/** `{ [K in keyof T]: boolean }` keeps the declarations of `T`, but none of its values. */
function isMappedToFlag(checker: ts.TypeChecker, symbol: ts.Symbol): boolean {
  const [declaration] = symbol.declarations ?? [];
  if (!(symbol.flags & ts.SymbolFlags.Transient) || declaration === undefined) return false;
  const isFlag = (type: ts.Type): boolean =>
    (type.getNonNullableType().flags & ts.TypeFlags.BooleanLike) !== 0;
  return isFlag(checker.getTypeOfSymbol(symbol)) && !isFlag(checker.getTypeAtLocation(declaration));
}
