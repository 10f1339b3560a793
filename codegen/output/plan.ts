// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { type Diagnostics, describeFileFault, refusal, startOf } from "../support/diagnostics.js";
import type { Files } from "./assemble.js";
import { ATTRIBUTES_FILE, areOurAttributes } from "./attributes.js";
import { isGeneratedAs } from "./header.js";

/** A file that differs from what the schemas give. */
export interface Change {
  readonly file: string;
  readonly kind: "missing" | "stale" | "orphaned";
  /** What the file holds, unless it is missing. */
  readonly before: string | undefined;
  /** What it should hold, unless it is orphaned. */
  readonly after: string | undefined;
}

/**
 * Compares `files` with the folder. It reports a file that is in the way but is not credgen's, and
 * takes `.gitattributes` out of `files` if the user has their own.
 */
export function planChanges(out: string, files: Files, diagnostics: Diagnostics): Change[] {
  if (existsSync(out) && !statSync(out).isDirectory()) {
    throw refusal(startOf(out), "the output folder is a file", "Name a folder with --out.");
  }
  const changes: Change[] = [];
  for (const name of new Set([
    ...files.keys(),
    ...typeScriptIn(out, ""),
    ...typeScriptIn(out, "runtime/"),
  ])) {
    const file = path.join(out, name);
    const after = files.get(name);
    let before: string | undefined;
    try {
      before = readFileSync(file, "utf8");
    } catch (error) {
      if (after === undefined) continue;
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") {
        diagnostics.error(
          startOf(file),
          `cannot generate this file: ${describeFileFault(error)}`,
          "Check --out.",
        );
      }
      changes.push({ file, kind: "missing", before, after });
      continue;
    }

    // Git may check files out with CRLF, and that does not make them stale.
    const text = before.replaceAll("\r\n", "\n");
    if (text === after) continue;
    if (name === ATTRIBUTES_FILE && !areOurAttributes(text)) {
      files.delete(name);
    } else if (name === ATTRIBUTES_FILE || isGeneratedAs(name, text)) {
      changes.push({ file, kind: after === undefined ? "orphaned" : "stale", before, after });
    } else if (after !== undefined) {
      const message =
        "this file is in the way, and without credgen's header it is not credgen's to overwrite";
      diagnostics.error(startOf(file), message, "Move or delete it, or choose another --out.");
    }
  }
  return changes;
}

function typeScriptIn(out: string, folder: string): string[] {
  try {
    const entries = readdirSync(path.join(out, folder), { withFileTypes: true });
    const sources = entries.filter((entry) => entry.isFile() && entry.name.endsWith(".ts"));
    return sources.map(({ name }) => folder + name).sort();
  } catch {
    return [];
  }
}
