// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import path from "node:path";
import { Project, ts } from "ts-morph";
import { displayPath, type Position, UsageError } from "../diagnostics.js";

/** The programs of a tsconfig and of the projects that it refers to. Throws rather than return none. */
export function loadPrograms(given: string): ts.Program[] {
  const first = ts.sys.directoryExists(given) ? path.join(given, "tsconfig.json") : given;
  const configs = new Set([path.resolve(first)]);
  const programs: ts.Program[] = [];
  for (const config of configs) {
    const { options, fileNames, projectReferences = [] } = readConfig(config);
    for (const reference of projectReferences)
      configs.add(path.resolve(ts.resolveProjectReferencePath(reference)));
    if (fileNames.length === 0) continue;

    const project = new Project({ compilerOptions: options });
    for (const file of fileNames) {
      if (!project.addSourceFileAtPathIfExists(file))
        throw broken(config, `it lists ${displayPath(file)}, which does not exist`);
    }
    programs.push(project.getProgram().compilerObject);
  }
  if (programs.every((program) => ownFiles(program).length === 0))
    throw broken(first, "it matches no source file");
  return programs;
}

export function ownFiles(program: ts.Program): ts.SourceFile[] {
  const isOwn = (file: ts.SourceFile): boolean =>
    !file.isDeclarationFile &&
    !file.fileName.endsWith(".json") &&
    !program.isSourceFileFromExternalLibrary(file);
  return program.getSourceFiles().filter(isOwn);
}

export function positionAt(source: ts.SourceFile, offset: number): Position {
  const { line, character } = source.getLineAndCharacterOfPosition(offset);
  return { file: path.resolve(source.fileName), line: line + 1, column: character + 1 };
}

export function messageOf({ messageText }: ts.Diagnostic): string {
  return ts.flattenDiagnosticMessageText(messageText, " ").replace(/\.$/, "");
}

function readConfig(config: string): ts.ParsedCommandLine {
  if (!ts.sys.fileExists(config)) throw broken(config, "it does not exist; name one with -p");
  const parsed = ts.getParsedCommandLineOfConfigFile(config, undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic(diagnostic) {
      throw broken(config, messageOf(diagnostic));
    },
  });
  if (parsed === undefined) throw broken(config, "it cannot be read");
  const [fault] = ts.getConfigFileParsingDiagnostics(parsed);
  if (fault) throw broken(config, messageOf(fault));
  return parsed;
}

function broken(config: string, cause: string): UsageError {
  return new UsageError(`Cannot audit ${displayPath(path.resolve(config))}: ${cause}.`);
}
