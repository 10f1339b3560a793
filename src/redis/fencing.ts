// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Command } from "./delivery.js";

/** Runs the command in the remaining arguments, on the second key, if the lock has this token. */
const IF_HELD = `if redis.call("GET", KEYS[1]) ~= ARGV[1] then return 0 end
redis.call(ARGV[2], KEYS[2], unpack(ARGV, 3))
return 1`;

/** Makes `command` depend on a lock. Its reply is 1 if it ran, and 0 if the lock was not held. */
export function ifHeld(
  lockKey: string,
  token: string,
  [name, key = lockKey, ...args]: Command,
): Command {
  return ["eval", IF_HELD, 2, lockKey, key, token, name, ...args];
}
