// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import path from "node:path";
import { Project, ts } from "ts-morph";
import { displayPath, type Position, UsageError } from "../support/diagnostics.js";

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

    const missing = fileNames.find((file) => !ts.sys.fileExists(file));
    if (missing) throw broken(config, `it lists ${displayPath(missing)}, which does not exist`);
    programs.push(
      ts.createProgram({
        rootNames: fileNames,
        options,
        projectReferences,
        host: createHost(options),
      }),
    );
  }
  if (programs.every((program) => ownFiles(program).length === 0))
    throw broken(first, "it matches no source file");
  return programs;
}

/** The compiler's own host, since ts-morph's resolves every import as if it were a `require`. */
function createHost(options: ts.CompilerOptions): ts.CompilerHost {
  // ts-morph keeps the standard library in memory, under this path.
  const library = "/node_modules/typescript/lib";
  const bundled = new Project().getModuleResolutionHost();
  const host = ts.createCompilerHost(options, true);
  return Object.assign(host, {
    getDefaultLibLocation: () => library,
    getDefaultLibFileName: () => `${library}/${ts.getDefaultLibFileName(options)}`,
    readFile: (file: string) => (file.startsWith(`${library}/`) ? bundled : ts.sys).readFile(file),
    // A referenced project need not have been built.
    useSourceOfProjectReferenceRedirect: () => true,
  });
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
