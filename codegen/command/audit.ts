// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { setFlagsFromString } from "node:v8";
import type { AuditOptions, SchemaSet } from "../audit/options.js";
import type { Config } from "../config/config.js";
import { findConfig } from "../config/find-config.js";
import { formatDiagnostic, GenerateError, UsageError } from "../support/diagnostics.js";
import { parseArguments } from "./arguments.js";
import { FORMATS } from "./audit-formats.js";

const AUDIT_HELP = `Report where a secret can reach a log, stdout, stderr, a trace or an error.

Usage:
  credgen audit [options]

A secret is what is tagged /** @secret */, as generated types are, marked in a zod or TypeBox
schema, or listed in the marks file. credgen.yaml gives the options that no flag does, and its schemas.

Options:
  -p, --project <path>   A tsconfig file or its folder (default: tsconfig.json); may be repeated
      --marks <file>     Marks for types that you cannot tag, such as "Tokens.access_token"
      --schema <file>    A schema or description whose marks hold for the types that another tool
                         generated from it; may be repeated
      --by-name          Also take what is named like a secret, such as "apiKey"
      --sink <name>      Another function or method that logs, such as "track" or "metrics.label";
                         may be repeated
      --responses        Also report what is sent to HTTP clients
      --baseline <file>  Fail only on findings that this file does not list
      --update-baseline  Write all findings to that file
      --config <file>    Read this file in place of credgen.yaml
      --format <format>  text (default), json, sarif or github
  -h, --help             Show this help

"// credgen-audit-ignore: reason" silences the next line.
A function tagged /** @redacts */ returns nothing secret.

Exit status: 0 no findings; 1 findings; 2 wrong usage, a bad input file, or a project that cannot
be audited.`;

const FLAGS = {
  project: { type: "string", short: "p", multiple: true },
  marks: { type: "string", multiple: true },
  schema: { type: "string", multiple: true },
  "by-name": { type: "boolean" },
  sink: { type: "string", multiple: true },
  responses: { type: "boolean" },
  baseline: { type: "string" },
  "update-baseline": { type: "boolean" },
  config: { type: "string" },
  format: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

/**
 * An audit runs thousands of functions, each too briefly to repay V8's usual inlining, which takes
 * over a tenth of the CPU time.
 */
const LESS_INLINING = "--max-inlined-bytecode-size-cumulative=200";

type Flags = ReturnType<typeof parseArguments<{ options: typeof FLAGS }>>["values"];

export async function runAudit(args: string[]): Promise<number> {
  const { values } = parseArguments({ args, options: FLAGS });
  if (values.help) {
    console.log(AUDIT_HELP);
    return 0;
  }

  if (values.marks?.[1] !== undefined) throw new UsageError("--marks takes one file.");

  try {
    const file = findConfig(values.config);
    const config =
      file === undefined ? undefined : (await import("../config/config.js")).readConfig(file);
    const format = FORMATS.get(values.format ?? config?.audit.format ?? "text");
    if (format === undefined) throw new UsageError("--format takes text, json, sarif or github.");

    setFlagsFromString(LESS_INLINING);
    // Only this command pays for loading ts-morph.
    const { audit } = await import("../audit/audit.js");
    const result = audit(optionsFrom(values, config));
    for (const warning of result.warnings) console.error(formatDiagnostic(warning));
    console.log(format(result));
    return result.findings.length > 0 ? 1 : 0;
  } catch (error) {
    if (!(error instanceof GenerateError)) throw error;
    console.error(error.message);
    return 2;
  }
}

/** A flag wins over its key in the config file. */
function optionsFrom(flags: Flags, config: Config | undefined): AuditOptions {
  const settings = config?.audit;
  // Each is read alone, since two descriptions may use one name for different types.
  const setsOf = (files: readonly string[] = []): SchemaSet[] =>
    files.map((schema) => ({ schemas: [schema] }));
  return {
    projects: flags.project ?? settings?.projects,
    sinks: flags.sink ?? settings?.sinks,
    marks: flags.marks?.[0] ?? settings?.marks,
    byName: flags["by-name"] ?? settings?.byName,
    responses: flags.responses ?? settings?.responses,
    baseline: flags.baseline ?? settings?.baseline,
    updateBaseline: flags["update-baseline"],
    schemas: flags.schema
      ? setsOf(flags.schema)
      : [...(config?.targets ?? []), ...setsOf(settings?.schemas)],
  };
}
