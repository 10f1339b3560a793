// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { formatDiagnostic, GenerateError, UsageError } from "../support/diagnostics.js";
import { parseArguments } from "./arguments.js";
import { FORMATS } from "./audit-formats.js";

export const AUDIT_HELP = `Report where a secret can reach a log, stdout, stderr, a trace or an error.

Usage:
  credgen audit [options]

A secret is what is tagged /** @secret */, as generated types are, or listed in the marks file.

Options:
  -p, --project <path>   A tsconfig file or its folder (default: tsconfig.json); may be repeated
      --marks <file>     Marks for types that you cannot tag, such as "Tokens.access_token"
      --by-name          Also take what is named like a secret, such as "apiKey"
      --sink <name>      Another function or method that logs, such as "track" or "metrics.label";
                         may be repeated
      --format <format>  text (default), json, sarif or github
  -h, --help             Show this help

"// credgen-audit-ignore: reason" silences the next line.
A function tagged /** @redacts */ returns nothing secret.

Exit status: 0 no findings; 1 findings; 2 wrong usage, a bad marks file, or a project that cannot
be audited.`;

export async function runAudit(args: string[]): Promise<number> {
  const { values } = parseArguments({
    args,
    options: {
      project: { type: "string", short: "p", multiple: true, default: ["tsconfig.json"] },
      marks: { type: "string", multiple: true, default: [] },
      "by-name": { type: "boolean", default: false },
      sink: { type: "string", multiple: true, default: [] },
      format: { type: "string", default: "text" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) {
    console.log(AUDIT_HELP);
    return 0;
  }
  const format = FORMATS.get(values.format);
  if (format === undefined) throw new UsageError("--format takes text, json, sarif or github.");
  if (values.marks.length > 1) throw new UsageError("--marks takes one file.");

  // Only this command pays for loading ts-morph.
  const { audit } = await import("../audit/audit.js");
  try {
    const result = audit({
      projects: values.project,
      sinks: values.sink,
      marks: values.marks[0],
      byName: values["by-name"],
    });
    for (const warning of result.warnings) console.error(formatDiagnostic(warning));
    console.log(format(result));
    return result.findings.length > 0 ? 1 : 0;
  } catch (error) {
    if (!(error instanceof GenerateError)) throw error;
    console.error(error.message);
    return 2;
  }
}
