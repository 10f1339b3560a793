// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { type ParseArgsConfig, parseArgs } from "node:util";
import { UsageError } from "../support/diagnostics.js";

export function parseArguments<Config extends ParseArgsConfig>(
  config: Config,
): ReturnType<typeof parseArgs<Config>> {
  try {
    return parseArgs(config);
  } catch (error) {
    // Node goes on to explain positional arguments that start with a dash.
    const [cause] = (error as Error).message.split(/\.\s/);
    throw new UsageError(`${cause}.`);
  }
}
