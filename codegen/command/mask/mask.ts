// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { GenerateError, UsageError } from "../../support/diagnostics.js";
import { parseArguments } from "../arguments.js";
import { checkFiles } from "./check.js";
import { maskCommand } from "./child.js";
import { maskFile, STDIN } from "./files.js";
import { finderFor } from "./finder.js";

const MASK_HELP = `Mask the secrets in a file, in a pipe, or in what a command prints.

Usage:
  credgen mask [options] [file]           From the file, or else stdin, to stdout
  credgen mask [options] -- <command...>  The command's stdout and stderr; its stdin, signals and
                                          exit status pass through
  credgen mask [options] --check [file...]  List the file and line of each secret

A secret is what a schema marks, what is named or shaped like one, and the value of each such
variable in the environment.

Options:
      --schema <file>  Take the marks of this schema or description; may be repeated
                       (default: the schemas of credgen.yaml, if there is one)
      --config <file>  Take the schemas of this file instead of credgen.yaml
      --check          Print no text, and exit 1 if there is a secret
  -h, --help           Show this help

Exit status: 0 fine; 1 --check found a secret; 2 wrong usage, a bad schema, or a file that cannot be
read or written. With a command, its own status.

Example:
  credgen mask session.har > for-the-report.har`;

export async function runMask(args: string[]): Promise<number> {
  const { values, positionals, tokens } = parseArguments({
    args,
    allowPositionals: true,
    tokens: true,
    options: {
      schema: { type: "string", multiple: true, default: [] },
      config: { type: "string" },
      check: { type: "boolean", default: false },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) {
    console.log(MASK_HELP);
    return 0;
  }
  const dashes = tokens.find(({ kind }) => kind === "option-terminator");
  const command = dashes && !values.check ? args.slice(dashes.index + 1) : undefined;
  checkOperands(positionals, command, values.check);
  if (values.schema.length > 0 && values.config !== undefined)
    throw new UsageError("Give --schema or --config, not both.");

  try {
    const finder = await finderFor(values.schema, values.config);
    if (command) return await maskCommand(command, finder);
    const [file = STDIN, ...others] = positionals;
    return await (values.check ? checkFiles([file, ...others], finder) : maskFile(file, finder));
  } catch (error) {
    if (!(error instanceof GenerateError)) throw error;
    console.error(error.message);
    return 2;
  }
}

/** No message quotes an operand, since a command's arguments may hold a secret. */
function checkOperands(all: string[], command: string[] | undefined, isCheck: boolean): void {
  if (command) {
    if (!command[0]) throw new UsageError('Give a command after "--".');
    if (all.length > command.length) throw new UsageError("Give a file or a command, not both.");
  } else if (all.length > 1 && !isCheck) {
    throw new UsageError('Give one file, or put "--" before a command.');
  } else if (all.length === 0 && process.stdin.isTTY) {
    throw new UsageError('Give a file, a pipe, or "--" and a command.');
  }
}
