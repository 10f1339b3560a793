// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Condition } from "../storage/text-backend.js";
import type { Command } from "./attempt.js";

/**
 * Runs a command on the second key, if the first has one of some values. The arguments are the
 * count of those values, each of them behind a "=" or empty for none, and then the command.
 */
const ONLY_IF = `local value, count = redis.call("GET", KEYS[1]), tonumber(ARGV[1])
value = value and "=" .. value or ""
for index = 2, count + 1 do
  if ARGV[index] == value then return redis.call(ARGV[count + 2], KEYS[2], unpack(ARGV, count + 3)) end
end
return false`;

/** Makes `command` depend on a condition. Its reply is `null` if that did not hold. */
export function onlyIf(
  condition: Condition | undefined,
  prefix: string,
  command: Command,
): Command {
  if (condition === undefined) return command;
  const [name, key, ...args] = command;
  const values = condition.values.map((value) => (value === null ? "" : `=${value}`));
  return [
    "eval",
    ONLY_IF,
    2,
    prefix + condition.name,
    key,
    values.length,
    ...values,
    name,
    ...args,
  ];
}
