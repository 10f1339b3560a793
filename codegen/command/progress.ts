// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** Shows what a run is doing on one line of a terminal, which the empty step wipes. A log gets nothing. */
export function showProgress(step: string): void {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return;
  stderr.cursorTo(0);
  stderr.clearLine(1);
  // A line that wraps could not be wiped.
  stderr.write(step.slice(0, (stderr.columns || 80) - 1));
}
