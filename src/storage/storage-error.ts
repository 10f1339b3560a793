// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

export type StorageErrorCode =
  | "CORRUPT_VALUE"
  | "WRONG_KEY"
  | "UNSEALED_VALUE"
  | "UNKNOWN_VERSION"
  | "TIMEOUT"
  | "UNAVAILABLE"
  | "OUT_OF_MEMORY"
  | "READ_ONLY"
  | "NOT_REPLICATED"
  | "REJECTED";

/**
 * A backend failed. It never means that there is no record, so it is no reason to register again.
 * It has no `cause`, because a client's own errors hold the command and its value.
 */
export class StorageError extends Error {
  override readonly name = "StorageError";
  readonly code: StorageErrorCode;

  constructor(code: StorageErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}
