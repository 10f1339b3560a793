// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { memoize } from "../../support/memoize.js";
import { descendants, isAssignment, isInlineFunction, nameOf } from "../code/syntax.js";

// Tags are read from the text. The compiler then need not parse any doc comment, and one in the
// middle of a line counts too, which the compiler would attach to nothing.

const DOC_COMMENT = /\/\*\*.*?\*\//gs;
/** The second sign is the one that `protectTags` puts in. */
const SECRET = /(?<=[\s*(])[@\uFF20]secret(?![\w/-])/g;
const REDACTS = /(?<=[\s*(])@redacts(?![\w/-])/g;
/** The last tag that names a member or, on the same line, a parameter. */
const NAMING_TAG =
  /^.*@(?:prop(?:erty)?\s+(?:\{[^@]*?\}\s*)?\[?([\w$.]+).*|param\s+(?:\{[^@]*?\}\s*)?\[?([\w$]+)[^\n]*)$/s;

/** The declarations in a file that are tagged `@secret`. */
export const secretsIn = memoize((file: ts.SourceFile) => taggedIn(file, SECRET));
const redactorsIn = memoize((file: ts.SourceFile) => taggedIn(file, REDACTS));

export function hasRedactsTag(declaration: ts.Node): boolean {
  return redactorsIn(declaration.getSourceFile()).has(declaration);
}

/** The compiler ends a JSDoc type at a tag that it does not know, and would lose the later members. */
export function protectTags(text: string): string {
  return text.replace(DOC_COMMENT, (comment) =>
    /@prop(?:erty)?\s/.test(comment) ? comment.replace(SECRET, "\uFF20secret") : comment,
  );
}

function taggedIn(file: ts.SourceFile, tag: RegExp): ReadonlySet<ts.Node> {
  const tagged = new Set<ts.Node>();
  for (const { index } of file.text.matchAll(tag)) {
    const host = hostAt(file, index);
    const start = file.text.lastIndexOf("/**", index);
    const comment = file.text.slice(start, index);
    if (host === undefined || start < host.pos || comment.slice(2).includes("*/")) continue;
    for (const declaration of meantBy(comment, start, trailedBy(host, start) ?? host))
      tagged.add(declaration);
  }
  return tagged;
}

/** The outermost node before which `offset` lies among the comments. */
function hostAt(node: ts.Node, offset: number): ts.Node | undefined {
  const child = node.forEachChild((each) => (offset < each.end ? each : undefined));
  if (child === undefined || offset < child.pos) return undefined;
  return offset < child.getStart() ? child : hostAt(child, offset);
}

/** The node before `host`, if the comment at `start` ends that node's line. */
function trailedBy(host: ts.Node, start: number): ts.Node | undefined {
  const { text } = host.getSourceFile();
  const isTrailing =
    !text.slice(host.pos, start).includes("\n") &&
    /^[^\n]*\*\/\s*?\n/.test(text.slice(start, host.getStart()));
  const isPrevious = (node: ts.Node): boolean =>
    node.end <= host.pos && /^\s*,?$/.test(text.slice(node.end, host.pos));
  return isTrailing
    ? host.parent.forEachChild((node) => (isPrevious(node) ? node : undefined))
    : undefined;
}

/** `comment` is the doc comment from `start` up to the tag. */
function meantBy(comment: string, start: number, host: ts.Node): ts.Node[] {
  const [, member, parameter] = NAMING_TAG.exec(comment) ?? [];
  const typedefs = ((host as { jsDoc?: ts.JSDoc[] }).jsDoc ?? [])
    .filter((doc) => doc.pos <= start && start < doc.end)
    .flatMap((doc) => doc.tags?.filter(ts.isJSDocTypedefTag) ?? []);
  const name = member?.replace(/.*\./, "") ?? parameter;
  if (name === undefined) return typedefs.length > 0 ? typedefs : declaredBy(host);

  const isNamed = (node: ts.Node): boolean =>
    ts.isJSDocPropertyTag(node)
      ? node.name.getText() === member
      : (member
          ? ts.isPropertySignature(node) || ts.isPropertyDeclaration(node)
          : ts.isParameter(node)) && nameOf(node) === name;
  const named = (typedefs.length > 0 ? typedefs : [host])
    .flatMap((owner) => descendants(owner))
    .filter(isNamed);
  return member
    ? named.filter((node) => !typedefs.length || node.pos < start + comment.length).slice(-1)
    : named.slice(0, 1);
}

function declaredBy(host: ts.Node): ts.Node[] {
  if (ts.isVariableStatement(host)) return host.declarationList.declarations.slice(0, 1);
  if (ts.isExpressionStatement(host))
    return isAssignment(host.expression) ? [host.expression.left] : [];
  const isDeclaration =
    nameOf(host) !== undefined || ts.isTypeElement(host) || ts.isClassElement(host);
  return (isDeclaration && !ts.isIdentifier(host)) || isInlineFunction(host) ? [host] : [];
}
