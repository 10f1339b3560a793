// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { execSync } from "node:child_process";
import { hasRedis } from "./has-redis.js";

const NO_REDIS =
  "redis-server and redis-sentinel are not on the PATH. Get them with " +
  '"apt-get install redis-server redis-sentinel" or "brew install redis".';

export default function setup() {
  if (!hasRedis && process.env.CI === "true") throw new Error(NO_REDIS);
  // Tests of the command, and those with several processes, run the build as users do.
  execSync("npm run --silent build", { stdio: "inherit" });
  return () => {
    if (!hasRedis) console.warn(`The Redis tests were skipped: ${NO_REDIS}`);
  };
}
