// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

// One of several processes on one SQLite file. It starts its job when its parent says so.
import { once } from "node:events";
import { writeSync } from "node:fs";
import { createDCRCredentialStore } from "credgen";
import { DCRResolver } from "credgen/runner";
import { sqliteBackend } from "credgen/sqlite";
import Database from "libsql";

process.send("ready");
for (;;) {
  const [{ file, request, record }] = await once(process, "message");
  const store = createDCRCredentialStore(
    sqliteBackend({
      database: new Database(file),
      encryption: { keys: [Buffer.alloc(32, "LEAK")] },
      timeoutMs: 60_000,
    }),
  );
  if (request) {
    const resolver = new DCRResolver({ store, allowLoopbackHttp: true, timeoutMs: 60_000 });
    process.send((await resolver.resolve(request)).clientId);
    continue;
  }
  // Writes until it is killed, and tells of each write that succeeded.
  for (let index = 0; ; index++) {
    const key = { ...record.key, issuer: `${index}` };
    await store.storeDCRCredentials({ ...record, key, clientId: `${index}` });
    writeSync(1, `${index}\n`);
  }
}
