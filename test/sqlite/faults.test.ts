// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, it, vi } from "vitest";
import { StorageError } from "../../src/sqlite/index.js";
import { expectNoLeak, rejectionOf } from "../support/leaks.js";
import { aKey, aRecord, expectRecord, listedIds, someRecords } from "../support/records.js";
import { newFile, open, storeOn } from "./support.js";

/** In plain text, so that an error which held a value would show the secrets. */
async function setUp(options = {}, records = [aRecord()]) {
  const file = newFile();
  const database = open(file);
  database.exec("PRAGMA synchronous = OFF");
  const storeFor = (own) => storeOn(own, { encryption: "none", ...options });
  const store = storeFor(database);
  for (const record of records) await store.storeDCRCredentials(record);
  return { file, database, store, storeFor };
}

async function codeOf(call) {
  const error = await rejectionOf(call);
  expectNoLeak(error);
  expect(error).toBeInstanceOf(StorageError);
  return error.code;
}

const newer = aRecord({ clientId: "newer" });

it("reports a full database, keeps the old record, and goes on when there is room", async () => {
  const { database, store } = await setUp();
  const big = aRecord({ providerName: "x".repeat(100_000) });
  database.exec("PRAGMA max_page_count = 1");
  expect(await codeOf(store.storeDCRCredentials(big))).toBe("OUT_OF_MEMORY");
  expectRecord(await store.getDCRCredentials(aKey()), aRecord());
  database.exec("PRAGMA max_page_count = 1000");
  await store.storeDCRCredentials(big);
});

it("fails only the faulty one of writes that come together", async () => {
  const { database, store } = await setUp({}, []);
  const records = someRecords(4);
  records[2].providerName = "x".repeat(1_000_000);
  database.exec("PRAGMA max_page_count = 50");
  const outcomes = await Promise.allSettled(records.map((one) => store.storeDCRCredentials(one)));
  expect(outcomes.map(({ reason }) => reason?.code ?? "")).toEqual(["", "", "OUT_OF_MEMORY", ""]);
  expect(await listedIds(store)).toEqual(["0", "1", "3"]);
});

it("reads a read-only file, and reports a write to it", async () => {
  const { file, storeFor } = await setUp();
  const store = storeFor(open(`${pathToFileURL(file)}?mode=ro`));
  expectRecord(await store.getDCRCredentials(aKey()), aRecord());
  expect(await codeOf(store.storeDCRCredentials(newer))).toBe("READ_ONLY");
  expect(await codeOf(store.tryLock(aKey(), 1000))).toBe("READ_ONLY");
});

it("reports a closed database", async () => {
  const { database, store } = await setUp();
  database.close();
  expect(await codeOf(store.getDCRCredentials(aKey()))).toBe("UNAVAILABLE");
  expect(await codeOf(store.storeDCRCredentials(newer))).toBe("UNAVAILABLE");
});

it("withholds an error that quotes the value", async () => {
  const { database, store } = await setUp();
  database.exec(`CREATE TRIGGER quote BEFORE INSERT ON credgen_entries
    BEGIN SELECT json_extract('{}', new.value); END`);
  expect(await codeOf(store.storeDCRCredentials(newer))).toBe("REJECTED");
});

describe("damage", () => {
  it.each([
    ["is no database", () => Buffer.alloc(8192, "LEAK")],
    ["is cut short", (bytes) => bytes.subarray(0, 5000)],
    ["has lost its pages", (bytes) => bytes.fill(0xff, 8192)],
  ])("reports a file that %s, and leaves it as it is", async (_, damage) => {
    const { file, storeFor } = await setUp();
    const bytes = damage(fs.readFileSync(file));
    fs.writeFileSync(file, bytes);
    const store = storeFor(open(file));
    expect(await codeOf(store.getDCRCredentials(aKey()))).toBe("CORRUPT_VALUE");
    expect(await codeOf(store.storeDCRCredentials(newer))).toBe("CORRUPT_VALUE");
    expect(await codeOf(listedIds(store))).toBe("CORRUPT_VALUE");
    expect(fs.readFileSync(file).equals(bytes)).toBe(true);
  });

  it.each(["CAST(x'ff80' AS TEXT)", "x''", "7"])("lists past a value of %s", async (value) => {
    const { database, store } = await setUp({}, someRecords(3));
    database.exec(`UPDATE credgen_entries SET value = ${value} WHERE rowid = 2`);
    const onDamaged = vi.fn();
    expect(await listedIds(store, { onDamaged })).toEqual(["0", "2"]);
    expect(onDamaged.mock.calls).toMatchObject([[{ code: "CORRUPT_VALUE" }]]);
  });

  it("ends a listing that a damaged name would send round in circles", async () => {
    const { database, store } = await setUp();
    database.exec("UPDATE credgen_entries SET name = 'dcr:{' || x'ff'");
    expect(await codeOf(listedIds(store))).toBe("CORRUPT_VALUE");
  });

  it("reports a table that is gone", async () => {
    const { database, store } = await setUp();
    database.exec("DROP TABLE credgen_entries");
    expect(await codeOf(store.getDCRCredentials(aKey()))).toBe("CORRUPT_VALUE");
  });
});

describe("a database that another connection has locked", () => {
  it("is reported in time, and nothing is left half done", async () => {
    const records = someRecords(2);
    const { file, store } = await setUp({ timeoutMs: 50 }, records);
    await store.getDCRCredentials(records[0].key);
    const rival = open(file);
    rival.exec("BEGIN EXCLUSIVE");
    expect(await codeOf(store.getDCRCredentials(records[0].key))).toBe("UNAVAILABLE");
    expect(await codeOf(store.storeDCRCredentials(newer))).toBe("UNAVAILABLE");
    rival.exec("COMMIT");

    expectRecord(await store.getDCRCredentials(records[1].key), records[1]);
    expect(await listedIds(store)).toEqual(["0", "1"]);
    // This fails if a statement still holds on to the file.
    rival.exec("BEGIN EXCLUSIVE; COMMIT");
  });

  it("is let go of even if the store is not called again", async () => {
    const { file, database, store } = await setUp({ timeoutMs: 1 });
    await store.getDCRCredentials(aKey());
    const rival = open(file);
    rival.exec("BEGIN EXCLUSIVE");
    await codeOf(store.getDCRCredentials(aKey()));
    rival.exec("COMMIT");
    database.exec("CREATE TABLE theirs (a)");
    await vi.waitFor(() => rival.exec("BEGIN EXCLUSIVE; COMMIT"), 20_000);
  });

  it("is waited for in order, without stopping reads or the event loop", async () => {
    const { file, store } = await setUp({ timeoutMs: 60_000 });
    const rival = open(file);
    rival.exec("BEGIN IMMEDIATE");
    const controller = new AbortController();
    const first = store.storeDCRCredentials(aRecord({ clientId: "first" }));
    const aborted = rejectionOf(store.delete(aKey(), controller));
    expectRecord(await store.getDCRCredentials(aKey()), aRecord());
    controller.abort(new Error("stop"));
    expect(await aborted).toBe(controller.signal.reason);
    rival.exec("COMMIT");
    await Promise.all([first, store.storeDCRCredentials(newer)]);
    expectRecord(await store.getDCRCredentials(aKey()), newer);
  });
});

it("never writes inside the caller's transaction, which may be rolled back", async () => {
  const { database, store, storeFor } = await setUp({ timeoutMs: 50 });
  database.exec("BEGIN; CREATE TABLE theirs (a)");
  await expect(store.storeDCRCredentials(newer)).rejects.toThrow(
    "transaction or query stayed open",
  );
  const pending = storeFor(database).storeDCRCredentials(newer);
  database.exec("INSERT INTO theirs VALUES (1); ROLLBACK");
  await pending;
  expectRecord(await store.getDCRCredentials(aKey()), newer);
});
