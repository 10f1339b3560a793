// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import path from "node:path";
import Database from "libsql";
import { onTestFinished } from "vitest";
import { createDCRCredentialStore } from "../../src/index.js";
import { sqliteBackend } from "../../src/sqlite/index.js";
import { temporaryFolder } from "../support/project.js";
import { SEALING_KEY } from "../support/records.js";

export const newFile = () => path.join(temporaryFolder(), "app.db");

/** A connection that is closed after the test. */
export function open(file = ":memory:") {
  const database = new Database(file);
  onTestFinished(() => database.open && database.close());
  return database;
}

export function storeOn(database, options = {}) {
  return createDCRCredentialStore(
    sqliteBackend({ database, encryption: { keys: [SEALING_KEY] }, ...options }),
  );
}
