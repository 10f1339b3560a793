// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

// The last step of the build. It does once what would otherwise slow every start of the command.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { metaValidatorSource } from "../dist/codegen/check/meta-validators.js";
import { templateSource } from "../dist/codegen/emit/print/template.js";
import { DRAFT_NAMES } from "../dist/codegen/schema/drafts.js";
import { precompiledFile } from "../dist/codegen/support/precompiled.js";

function save(name, source) {
  const file = precompiledFile(name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, source);
}

for (const draft of Object.keys(DRAFT_NAMES))
  save(`meta-${draft}`, metaValidatorSource(Number(draft)));
for (const file of readdirSync(new URL("../codegen/templates", import.meta.url))) {
  const { name } = path.parse(file);
  save(`template-${name}`, templateSource(name));
}

// Node takes longer to find and link eighty small modules than to run them.
buildSync({
  entryPoints: ["codegen/cli.ts"],
  outdir: "dist/codegen",
  chunkNames: "cli-[name]-[hash]",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20.19",
});
