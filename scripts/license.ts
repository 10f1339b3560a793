// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { readFileSync, writeFileSync } from "node:fs";
import { globSync } from "tinyglobby";

const header = readFileSync(new URL("license-header.txt", import.meta.url), "utf8");
const shouldFix = process.argv.includes("--fix");
const sources = globSync("**/*.{ts,js,mjs}", { ignore: ["**/node_modules/**", "dist/**"] });

for (const file of sources.sort()) {
  const text = readFileSync(file, "utf8");
  const shebang = /^#!.*\n/.exec(text)?.[0] ?? "";
  const body = text.slice(shebang.length);
  if (body.startsWith(header)) continue;

  const isGenerated = file.includes("/generated/");
  if (shouldFix && !isGenerated) {
    writeFileSync(file, `${shebang}${header}\n${body.replace(/^(\/\/ SPDX-.*\n)*\n*/, "")}`);
  } else {
    const mend = isGenerated ? "gen" : "license-fix";
    console.error(`${file}:1:1: the two SPDX lines are missing. Run "npm run ${mend}".`);
    process.exitCode = 1;
  }
}
