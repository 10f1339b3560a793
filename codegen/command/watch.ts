// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expandInput } from "../read/inputs.js";

const POLL_MS = 200;

/**
 * Calls `run` now, and again whenever a file that it reported changes or a glob matches other files.
 * It polls, since `fs.watch` loses a file that an editor replaces and cannot wait for a missing one.
 */
export async function watch(
  inputs: readonly string[],
  run: (onFile: (file: string) => void) => Promise<unknown>,
): Promise<never> {
  const listInputs = (): string =>
    JSON.stringify(
      inputs
        .flatMap(expandInput)
        .map(({ file }) => file)
        .sort(),
    );
  for (;;) {
    const matches = listInputs();
    const stamps = new Map<string, string>();
    await run((file) => stamps.set(file, stampOf(file)));
    console.log("Watching for changes. Press Ctrl+C to stop.");

    const isCurrent = (): boolean =>
      matches === listInputs() && [...stamps].every(([file, stamp]) => stampOf(file) === stamp);
    while (isCurrent()) await sleep(POLL_MS);
  }
}

function stampOf(file: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return `${ino}/${size}/${mtimeMs}/${ctimeMs}`;
  } catch {
    return "unreadable";
  }
}
