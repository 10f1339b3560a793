// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { ts } from "ts-morph";
import { memoize } from "../../support/memoize.js";

const IGNORE_COMMENT = /^\s*\/\/\s*credgen-audit-ignore\b(?::\s*(\S))?/;

const hasComments = memoize(({ text }: ts.SourceFile) => text.includes("credgen-audit-ignore"));

/** Whether the line before `node` is an ignore comment with a reason. */
export function isSilenced(node: ts.Node): boolean {
  return commentBefore(node)?.[1] !== undefined;
}

export function lacksReason(node: ts.Node): boolean {
  return commentBefore(node) !== null && !isSilenced(node);
}

function commentBefore(node: ts.Node): RegExpExecArray | null {
  const file = node.getSourceFile();
  if (!hasComments(file)) return null;
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  const starts = file.getLineStarts();
  return line === 0 ? null : IGNORE_COMMENT.exec(file.text.slice(starts[line - 1], starts[line]));
}
