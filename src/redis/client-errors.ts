// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { StorageError, type StorageErrorCode } from "../storage/storage-error.js";

/** A reply can quote the command, so only these words of it are ever repeated. */
const REPLIES = new Map<string, [StorageErrorCode, string]>([
  ["OOM", ["OUT_OF_MEMORY", "it is out of memory"]],
  ["READONLY", ["READ_ONLY", "it is a read-only replica"]],
  ["WRONGTYPE", ["CORRUPT_VALUE", "the key holds another type of value"]],
  ["NOREPLICAS", ["NOT_REPLICATED", "it has too few replicas"]],
  ["LOADING", ["UNAVAILABLE", "it is loading its data"]],
  ["BUSY", ["UNAVAILABLE", "it is busy with a script"]],
  ["MASTERDOWN", ["UNAVAILABLE", "it has lost its primary"]],
  ["CLUSTERDOWN", ["UNAVAILABLE", "the cluster is down"]],
  ["TRYAGAIN", ["UNAVAILABLE", "the slot is being moved"]],
  ["MOVED", ["REJECTED", "it is part of a cluster, which needs a Cluster client"]],
  ["MISCONF", ["REJECTED", "it cannot write to its disk"]],
  ["NOAUTH", ["REJECTED", "it requires a password"]],
  ["WRONGPASS", ["REJECTED", "the user or password is wrong"]],
  ["NOPERM", ["REJECTED", "the user lacks a permission"]],
]);

const NEEDED_FOR = new Map([
  ["eval", "EVAL, which locks and reseal need"],
  ["scan", "SCAN, which list and reseal need"],
]);

export function replyWord(error: unknown): string | undefined {
  if (!(error instanceof Error) || error.name !== "ReplyError") return undefined;
  // Before Redis 7, a reply from inside a script is wrapped in another.
  return (/^ERR Error running script.*?: -([A-Z]+) /.exec(error.message) ??
    /^([A-Z]*)/.exec(error.message))?.[1];
}

export function isSyntaxError(error: unknown): boolean {
  return (
    replyWord(error) === "ERR" && /(?:^|: )(?:ERR )?syntax error/.test((error as Error).message)
  );
}

export function isClientTimeout(error: unknown): boolean {
  return error instanceof Error && error.message === "Command timed out";
}

/** Whether the command got no reply, so that it may or may not have run. */
export function isUnanswered(error: unknown): boolean {
  return !(error instanceof StorageError) && replyWord(error) === undefined;
}

/** Says which command Redis does not offer to this user, if that is what it refused. */
function missingCommand(error: Error, word: string): string | undefined {
  const isMissing =
    word === "NOPERM" ? /to run the/ : /^ERR.{0,20}(?:unknown|not allowed|disabled)/i;
  const name = (error as { command?: { name?: string } }).command?.name ?? "";
  return isMissing.test(error.message) ? NEEDED_FOR.get(name) : undefined;
}

/** Replaces an ioredis error, which holds the command, its value or the password, with a safe one. */
export function toStorageError(error: unknown): StorageError {
  if (error instanceof StorageError) return error;
  const word = replyWord(error);
  if (word !== undefined) {
    const missing = missingCommand(error as Error, word);
    if (missing) return new StorageError("REJECTED", `Redis does not allow ${missing}`);
    const known = REPLIES.get(word);
    if (known)
      return new StorageError(known[0], `Redis refused the command: ${known[1]} (${word})`);
    return new StorageError(
      "REJECTED",
      "Redis refused the command. Its reply is withheld, as it can quote the value",
    );
  }
  const message = error instanceof Error ? error.message : "";
  if (message.startsWith("Too many Cluster redirections")) {
    return new StorageError("UNAVAILABLE", "No node of the cluster would take the command");
  }
  if (isClientTimeout(error)) {
    return new StorageError("TIMEOUT", "Redis did not answer within the client's commandTimeout");
  }
  return new StorageError("UNAVAILABLE", "The connection to Redis is closed or was lost");
}
