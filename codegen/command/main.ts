// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { UsageError } from "../diagnostics.js";
import { runGenerate } from "./generate.js";

/** Runs the `credgen` command and returns its exit status. */
export async function runCommand(args: string[]): Promise<number> {
  try {
    return await runGenerate(args);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    console.error(`credgen: ${error.message}\nRun "credgen --help" for the options.`);
    return 2;
  }
}
