// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import {
  type Diagnostic,
  formatPosition,
  type Position,
  quote,
  UsageError,
} from "../support/diagnostics.js";
import { createFlow } from "./flow.js";
import { callbackInput } from "./methods.js";
import { loadPrograms, messageOf, ownFiles, positionAt } from "./projects.js";
import { Sinks } from "./sinks.js";
import { forEachNode, isInlineFunction } from "./syntax.js";
import { type Flow, secretPath, type Taint } from "./taint.js";

/** A secret that can reach a log, an output stream or an error. */
export interface Finding extends Position {
  /** The path of the secret, such as `record.clientSecret`. */
  readonly secret: string;
  readonly sink: string;
  readonly mend: string;
}

export interface AuditResult {
  readonly findings: readonly Finding[];
  /** Where the audit could not see. */
  readonly warnings: readonly Diagnostic[];
  readonly fileCount: number;
}

const IGNORE_COMMENT = /^\s*\/\/\s*credgen-audit-ignore\b(?::\s*(\S))?/;

export function audit(tsconfig: string, extraSinks: readonly string[]): AuditResult {
  const findings: Finding[] = [];
  const warnings: Diagnostic[] = [];
  const audited = new Set<string>();
  for (const program of loadPrograms(tsconfig)) {
    const checker = program.getTypeChecker();
    const flow = createFlow(checker);
    const sinks = new Sinks(checker, extraSinks);
    for (const file of ownFiles(program).filter(({ fileName }) => !audited.has(fileName))) {
      audited.add(file.fileName);
      assertParses(program, file);
      warnings.push(...unresolvedImports(checker, file));
      forEachNode(file, (node) =>
        findings.push(...withinStack(node, () => findingsAt(node, flow, sinks))),
      );
    }
  }
  return { findings, warnings, fileCount: audited.size };
}

function findingsAt(node: ts.Node, flow: Flow, sinks: Sinks): Finding[] {
  const sink = sinks.inspect(node);
  if (sink)
    return sink.exposed.flatMap((argument) =>
      report(flow, node, argument, sink.name, flow.taintsOf(argument)),
    );

  // As in `records.forEach(console.log)`.
  const callback = ts.isCallExpression(node) ? node.arguments[0] : undefined;
  const name = callback && !isInlineFunction(callback) ? sinks.nameOf(callback) : undefined;
  if (callback === undefined || name === undefined) return [];
  return report(flow, node, callback, name, callbackInput(flow, node as ts.CallExpression, 0));
}

function report(
  flow: Flow,
  call: ts.Node,
  argument: ts.Node,
  sink: string,
  [taint]: Taint[],
): Finding[] {
  if (taint === undefined) return [];
  const file = call.getSourceFile();
  const comments = [call, argument].map((node) => IGNORE_COMMENT.exec(lineBefore(file, node)));
  if (isSilenced(flow, call) || isSilenced(flow, argument)) return [];

  let mend = taint.type
    ? "Pass the value through its redact function, or pick the fields that are not secret."
    : "Leave it out, or log only whether it is present.";
  if (comments.some(Boolean))
    mend += ' To silence this, give a reason: "// credgen-audit-ignore: reason".';
  return [
    { ...positionAt(file, argument.getStart()), secret: secretPath(flow, taint), sink, mend },
  ];
}

/** An object literal is also silenced if each of its members that holds a secret is. */
function isSilenced(flow: Flow, node: ts.Node): boolean {
  if (IGNORE_COMMENT.exec(lineBefore(node.getSourceFile(), node))?.[1] !== undefined) return true;
  if (!ts.isObjectLiteralExpression(node)) return false;
  const leaking = new Set(flow.taintsOf(node).map(({ at }) => at[0]));
  const silenced = node.properties.filter((property) => isSilenced(flow, property));
  for (const { name } of silenced)
    if (name && !ts.isComputedPropertyName(name)) leaking.delete(name.text);
  return leaking.size === 0;
}

function withinStack(node: ts.Node, find: () => Finding[]): Finding[] {
  try {
    return find();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const at = formatPosition(positionAt(node.getSourceFile(), node.getStart()));
    throw new UsageError(`Cannot audit ${at}: this value passes through too many steps to follow.`);
  }
}

function lineBefore(file: ts.SourceFile, node: ts.Node): string {
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  const starts = file.getLineStarts();
  return line === 0 ? "" : file.text.slice(starts[line - 1], starts[line]);
}

function assertParses(program: ts.Program, file: ts.SourceFile): void {
  const [fault] = program.getSyntacticDiagnostics(file);
  if (fault === undefined) return;
  throw new UsageError(
    `Cannot audit ${formatPosition(positionAt(file, fault.start))}: ${messageOf(fault)}.`,
  );
}

/** What such an import brings is `any`, so it would pass unseen. */
function unresolvedImports(checker: ts.TypeChecker, file: ts.SourceFile): Diagnostic[] {
  return file.statements
    .filter(ts.isImportDeclaration)
    .flatMap(({ importClause, moduleSpecifier }) => {
      const name = (moduleSpecifier as ts.StringLiteral).text;
      if (!importClause || name.startsWith("node:") || checker.getSymbolAtLocation(moduleSpecifier))
        return [];
      return {
        ...positionAt(file, moduleSpecifier.getStart()),
        severity: "warning",
        message: `${quote(name)} has no types here, so secrets from it are not seen`,
        mend: "Install the package or its types, or generate the code first.",
      };
    });
}
