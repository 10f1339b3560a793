// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

// Installs the package into fresh projects, from a tarball and from a git URL, and uses it there.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../package.json" with { type: "json" };
import { tryInCommonJs } from "./packaged/commonjs-project.js";
import { tryInEsm } from "./packaged/esm-project.js";
import { repository, run } from "./packaged/run.js";

const scratch = mkdtempSync(path.join(tmpdir(), "credgen-package-"));
const tarball = path.join(scratch, `credgen-${manifest.version}.tgz`);
try {
  run(repository, "npm", "pack", "--silent", "--pack-destination", scratch);
  tryInEsm(path.join(scratch, "tarball"), tarball);
  tryInEsm(path.join(scratch, "git"), `git+${pathToFileURL(repository).href}`);
  tryInCommonJs(path.join(scratch, "commonjs"), tarball);
} finally {
  rmSync(scratch, { recursive: true });
}
