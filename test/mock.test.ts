// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { beforeEach, expect, it } from "vitest";
import { MockDCRCredentialStore } from "../src/generated/mock.js";
import { NotFoundError } from "../src/index.js";
import { expectDisjoint, expectNoLeak, rejectionOf, thrownBy } from "./support/leaks.js";
import { aKey, aRecord, expectRecord } from "./support/records.js";

let store: MockDCRCredentialStore;
beforeEach(() => {
  store = new MockDCRCredentialStore();
});

it("answers calls that match by value or by predicate", async () => {
  store.expect.getDCRCredentials(aKey()).rejects(new NotFoundError());
  store.expect
    .storeDCRCredentials((record) => record.clientId === "abc")
    .resolves()
    .times(1);
  await expect(store.getDCRCredentials(aKey())).rejects.toBeInstanceOf(NotFoundError);
  await expect(store.storeDCRCredentials(aRecord({ clientId: "abc" }))).resolves.toBeUndefined();
  store.verify();
});

it("uses expectations for one call in turn, and each holds once", async () => {
  store.expect.getDCRCredentials(aKey()).resolves(aRecord({ clientId: "first" }));
  store.expect.getDCRCredentials(aKey()).does((key) => aRecord({ clientId: key.issuer }));
  expect((await store.getDCRCredentials(aKey())).clientId).toBe("first");
  expect((await store.getDCRCredentials(aKey())).clientId).toBe(aKey().issuer);
  await expect(store.getDCRCredentials(aKey())).rejects.toThrow("is used up, called 1 of 1 times");
});

it("counts calls", async () => {
  store.expect.storeDCRCredentials(aRecord()).times(2);
  store.expect.getDCRCredentials(aKey()).resolves(aRecord()).anyTimes();
  await store.storeDCRCredentials(aRecord());
  expect(() => store.verify()).toThrow(/^Missing call storeDCRCredentials.*called 1 of 2 times$/);
  await store.storeDCRCredentials(aRecord());
  store.verify();
  expect(() => store.expect.storeDCRCredentials(aRecord()).times(-1)).toThrow(RangeError);
});

it("reports an unexpected call that the code swallowed", async () => {
  await rejectionOf(store.getDCRCredentials(aKey()));
  expect(() => store.verify()).toThrow("no call of getDCRCredentials is expected");
});

it("says that a get has no answer", async () => {
  store.expect.getDCRCredentials(aKey());
  await expect(store.getDCRCredentials(aKey())).rejects.toThrow("has no answer");
});

it("requires an order", async () => {
  const get = store.expect.getDCRCredentials(aKey()).resolves(aRecord()).times(1);
  const put = store.expect.storeDCRCredentials(aRecord());
  store.inOrder(get, put);
  await expect(store.storeDCRCredentials(aRecord())).rejects.toThrow(
    "must come after getDCRCredentials",
  );
  await store.getDCRCredentials(aKey());
  await store.storeDCRCredentials(aRecord());
  get.anyTimes();
  await expect(store.getDCRCredentials(aKey())).rejects.toThrow(
    "must come before storeDCRCredentials",
  );
});

it("keeps and hands out copies", async () => {
  const input = aRecord();
  store.expect.storeDCRCredentials(input);
  store.expect.getDCRCredentials(aKey()).resolves(input).times(2);
  await store.storeDCRCredentials(input);
  input.key.issuer = "changed";
  const results = [await store.getDCRCredentials(aKey()), await store.getDCRCredentials(aKey())];
  expectDisjoint(results[0], results[1]);
  expectRecord(results[1], aRecord());
  expect(store.calls.map(({ method }) => method)).toEqual([
    "storeDCRCredentials",
    "getDCRCredentials",
    "getDCRCredentials",
  ]);
  expectRecord(store.calls[0].args[0], aRecord());
});

it("rejects with the reason of an aborted signal", async () => {
  store.expect.getDCRCredentials(aKey()).resolves(aRecord());
  const signal = AbortSignal.abort(new Error("stop"));
  expect(await rejectionOf(store.getDCRCredentials(aKey(), { signal }))).toBe(signal.reason);
});

it("names the paths that differ, and no secret", async () => {
  const expectation = store.expect.storeDCRCredentials(aRecord());
  store.expect.storeDCRCredentials((record) => expect(record).toEqual({}));
  const other = aRecord({
    clientSecret: "LEAK-other",
    key: aKey({ issuer: "x" }),
    createdAt: new Date(0),
    LEAK: 1,
  });
  const error = await rejectionOf(store.storeDCRCredentials(other));
  expectNoLeak([error, thrownBy(() => store.verify()), store, expectation]);
  expect(error.message).toContain("differs at /key/issuer, /clientSecret, /createdAt, /*");
  expect(error.message).toContain("storeDCRCredentials(<predicate>) threw an error");
  expect(error.message).toContain('"clientSecret":"[REDACTED]"');
});
