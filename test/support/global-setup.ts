// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { execSync } from "node:child_process";

export default function setup() {
  // Tests of the command run the build, as users do.
  execSync("npm run --silent build", { stdio: "inherit" });
}
