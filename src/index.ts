// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

export * from "./generated/index.js";
export { MemoryStorage } from "./memory/memory-storage.js";
export { scopesHash } from "./scopes-hash.js";
