// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { UsageError } from "../support/diagnostics.js";
import { runAudit } from "./audit.js";
import { runGenerate } from "./generate.js";

/** Runs the `credgen` command and returns its exit status. */
export async function runCommand(args: string[]): Promise<number> {
  const isAudit = args[0] === "audit";
  try {
    return await (isAudit ? runAudit(args.slice(1)) : runGenerate(args));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    console.error(
      `credgen: ${error.message}\nRun "credgen ${isAudit ? "audit " : ""}--help" for the options.`,
    );
    return 2;
  }
}
