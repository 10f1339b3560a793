// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { spawnSync } from "node:child_process";

export const hasRedis = ["redis-server", "redis-sentinel"].every(
  (program) => spawnSync(program, ["--version"]).status === 0,
);
