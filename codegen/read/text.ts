// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { readFileSync, statSync } from "node:fs";
import { describeFileFault, GenerateError, refusal, startOf } from "../support/diagnostics.js";
import { MAX_FILE_BYTES } from "../support/limits.js";

const SAVE_AS_UTF8 = "Save the file as UTF-8.";

/** Reads UTF-8 or UTF-16 text, without its byte-order mark and with `\n` for every line end. */
export function readText(file: string): string {
  const bytes = readBytes(file);
  const encoding = detectEncoding(bytes);
  if (encoding === "utf-32") throw refusal(startOf(file), "the file is UTF-32", SAVE_AS_UTF8);

  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes);
    const lines = lossy.slice(0, lossy.indexOf("\uFFFD")).split(/\r\n?|\n/);
    throw refusal(
      { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 },
      `this is not ${encoding.toUpperCase()} text, and a legacy code page cannot be guessed`,
      SAVE_AS_UTF8,
    );
  }
}

function readBytes(file: string): Buffer {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) {
      const kind = stats.isDirectory() ? "a folder" : "not a regular file";
      throw refusal(
        startOf(file),
        `this is ${kind}`,
        'Name a file, or a glob such as "schemas/*.json".',
      );
    }
    if (stats.size > MAX_FILE_BYTES) {
      const message = `the file is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`;
      throw refusal(startOf(file), message, "Split it into files that refer to each other.");
    }
    return readFileSync(file);
  } catch (error) {
    if (error instanceof GenerateError) throw error;
    throw refusal(
      startOf(file),
      `cannot read the file: ${describeFileFault(error)}`,
      "Check the path.",
    );
  }
}

/** Without a byte-order mark, the zero bytes of the first, ASCII, character tell (RFC 4627, section 3). */
function detectEncoding([a, b, c, d]: Buffer): string {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return "utf-32";
  if ((a === 0xff && b === 0xfe) || b === 0) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || a === 0) return "utf-16be";
  return "utf-8";
}
