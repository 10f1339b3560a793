// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { AuditResult } from "../audit/audit.js";
import {
  displayPath,
  formatDiagnostic,
  formatPosition,
  UsageError,
} from "../support/diagnostics.js";
import { parseArguments } from "./arguments.js";

export const AUDIT_HELP = `Report where a value tagged @secret can reach a log, stdout, stderr or an error.

Usage:
  credgen audit [options]

Options:
  -p, --project <path>   A tsconfig file or its folder (default: tsconfig.json)
      --sink <name>      Another function or method that logs, such as "track" or "span.setTag";
                         may be repeated
      --format <format>  text (default) or json
  -h, --help             Show this help

"// credgen-audit-ignore: reason" silences the next line.

Exit status: 0 no findings; 1 findings; 2 wrong usage, or a project that cannot be audited.`;

export async function runAudit(args: string[]): Promise<number> {
  const { values } = parseArguments({
    args,
    options: {
      project: { type: "string", short: "p", default: "tsconfig.json" },
      sink: { type: "string", multiple: true, default: [] },
      format: { type: "string", default: "text" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) {
    console.log(AUDIT_HELP);
    return 0;
  }
  if (values.format !== "text" && values.format !== "json")
    throw new UsageError("--format takes text or json.");

  // Only this command pays for loading ts-morph.
  const { audit } = await import("../audit/audit.js");
  const result = audit(values.project, values.sink);
  for (const warning of result.warnings) console.error(formatDiagnostic(warning));
  console.log(values.format === "json" ? asJson(result) : asText(result));
  return result.findings.length > 0 ? 1 : 0;
}

function asJson({ findings }: AuditResult): string {
  return JSON.stringify(
    findings.map((finding) => ({ ...finding, file: displayPath(finding.file) })),
    null,
    2,
  );
}

function asText({ findings, fileCount }: AuditResult): string {
  const lines = findings.map(
    (finding) =>
      `${formatPosition(finding)}: the secret ${finding.secret} reaches ${finding.sink}\n  ${finding.mend}`,
  );
  const count = (number: number, noun: string): string =>
    `${number} ${noun}${number === 1 ? "" : "s"}`;
  return [...lines, `${count(findings.length, "finding")} in ${count(fileCount, "file")}`].join(
    "\n",
  );
}
