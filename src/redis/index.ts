// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

export { StorageError, type StorageErrorCode } from "../storage/storage-error.js";
export { type RedisStorageOptions, redisBackend } from "./redis-backend.js";
export { RedisStorage } from "./redis-storage.js";
