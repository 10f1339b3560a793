// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { inspect } from "node:util";
import { beforeAll, describe, expect, it } from "vitest";
import { createLogGuard } from "../../../src/generated/guard.js";
import { createSealer, StorageError } from "../../../src/index.js";
import { expectDisjoint, expectNoLeak } from "../../support/leaks.js";
import { buildCases } from "../../support/project.js";
import { closed, mapOf, open, secret, text } from "../../support/schemas.js";
import fixed from "./format-v1.json" with { type: "json" };
import {
  connection,
  connectionSchema,
  everything,
  failureOf,
  newKey,
  oldKey,
  SEALED,
  sealer,
  viaJson,
} from "./support.js";

const marked = { "x-secret": true };
const account = (marks = {}) =>
  closed({
    user: { ...text, ...marks.user },
    file: closed({ kid: text, d: { ...text, ...marks.d } }, marks.file),
    phrase: secret,
  });

let cases: Record<string, never>;
let sealRoot: (...args: unknown[]) => never;
let openRoot: (...args: unknown[]) => never;
beforeAll(async () => {
  cases = await buildCases({
    connection: { schema: connectionSchema },
    fixed: { schema: fixed.schema },
    few: { schema: account() },
    inner: { schema: account({ d: marked }) },
    outer: { schema: account({ user: marked, file: marked }) },
    renamed: { files: { "other.json": account() }, inputs: ["other.json"] },
    whole: { schema: { ...mapOf(text), ...marked } },
    underNot: { schema: open({}, { not: open({ pin: secret }, { required: ["never"] }) }) },
  });
  ({ sealRoot, openRoot } = cases.connection);
});

const codeOf = (action) => failureOf(action).code;
const isSealed = expect.stringMatching(SEALED);

describe("sealT and openT", () => {
  it("compile", () => {
    expect(Object.values(cases).flatMap(({ errors }) => errors)).toEqual([]);
  });

  it("seal each member that holds a secret, and leave the others", () => {
    const value = everything();
    const row = sealRoot(value, sealer);
    expectNoLeak(row);
    expectDisjoint(row, value);
    expect(value).toEqual(everything());
    expect(row).toEqual({
      ...value,
      ...Object.fromEntries(
        ["note", "baseUrl", "dsn", "keyFile", "pin", "born", "sessions"].map((name) => [
          name,
          isSealed,
        ]),
      ),
      auth: { type: "oauth", token: isSealed, refresh: isSealed },
      headers: { accept: "a/b", "X-Api-Key": isSealed, [Object.keys(row.headers)[2]]: "plain" },
      limits: { rows: 5, passcode: isSealed },
      env: [{ name: "DB_PASSWORD", value: isSealed }, value.env[1]],
      args: ["--token", isSealed, "--verbose"],
      hooks: [{ id: "h1", signer: isSealed }],
      codes: [isSealed, isSealed],
      pair: [isSealed, isSealed],
      extra: { deep: [{ password: isSealed, size: 1 }] },
    });
  });

  it("give the value back, also after a trip through JSON, and leave the row as it was", () => {
    const row = sealRoot(everything(), sealer, "t");
    const before = structuredClone(row);
    expect(openRoot(row, sealer, "t")).toStrictEqual(everything());
    expect(openRoot(viaJson(row), sealer, "t")).toStrictEqual(everything());
    expect(row).toEqual(before);
  });

  it.each([
    "https://api.example/v1?version=2#top",
    "ssh://git@example.com/repo",
    "mailto:ann@example.com",
    "https://example.com:8080/@ann",
  ])("leave the harmless URI %s", (baseUrl) => {
    expect(sealRoot(connection({ baseUrl }), sealer).baseUrl).toBe(baseUrl);
  });

  it("leave null, and seal empty text", () => {
    const value = connection({ auth: { type: "oauth", token: "", refresh: null } });
    const row = sealRoot(value, sealer);
    expect(row.auth).toEqual({ type: "oauth", token: isSealed, refresh: null });
    expect(openRoot(row, sealer)).toEqual(value);
  });

  it("seal what looks sealed, wherever it stands", () => {
    const { token } = sealRoot(connection(), sealer).auth;
    const value = connection({
      id: token,
      note: "v2.sealed.x",
      auth: { type: "key", token },
      headers: { [token]: token },
    });
    const row = sealRoot(value, sealer);
    expect(JSON.stringify(row)).not.toContain(token);
    expect(openRoot(row, sealer)).toEqual(value);
  });

  it("seal a key that holds a password, and still bind to it", () => {
    const [a, b] = ["a", "b"].map((host) => connection({ id: `https://u:LEAK@${host}/` }));
    const [rowA, rowB] = [a, b].map((value) => sealRoot(value, sealer));
    expectNoLeak(rowA);
    expect(openRoot(rowA, sealer)).toEqual(a);
    expect(codeOf(() => openRoot({ ...rowA, id: rowB.id }, sealer))).toBe("CORRUPT_VALUE");
  });

  it("seal a value that is secret as a whole, and a mark that declares nothing", () => {
    const whole = cases.whole.sealRoot({ a: "LEAK" }, sealer);
    expect(whole).toMatch(SEALED);
    expect(cases.whole.openRoot(whole, sealer)).toEqual({ a: "LEAK" });
    expect(cases.underNot.sealRoot({ pin: "LEAK" }, sealer)).toEqual({ pin: isSealed });
  });

  it("refuse to seal an invalid value", () => {
    const error = failureOf(() => sealRoot(connection({ uses: "LEAK" }), sealer));
    expect(error).toBeInstanceOf(cases.connection.ValidationError);
  });

  it("open a row that has more columns, without them", () => {
    const row = { ...sealRoot(connection(), sealer), created_at: new Date() };
    expect(openRoot(row, sealer)).toEqual(connection());
  });
});

describe("a sealed member", () => {
  it.each([
    ["another record", (row) => ({ ...row, id: "b" })],
    ["another member", (row) => ({ ...row, auth: { ...row.auth, token: row.auth.refresh } })],
    ["a plain member", (row) => ({ ...row, host: row.auth.token })],
    ["another key of a map", (row) => ({ ...row, headers: { x: row.headers["X-Api-Key"] } })],
    ["another position of a tuple", (row) => ({ ...row, pair: row.pair.toReversed() })],
    ["another list", (row) => ({ ...row, args: row.codes })],
  ])("does not open in %s", (_where, move) => {
    const error = failureOf(() => openRoot(move(sealRoot(everything(), sealer)), sealer));
    expect(error).toBeInstanceOf(StorageError);
    expect(error.code).toBe("CORRUPT_VALUE");
  });

  it("does not open in another context, or as a column", () => {
    const row = sealRoot(connection(), sealer, "LEAK-tenant");
    expect(codeOf(() => openRoot(row, sealer, "LEAK-other"))).toBe("CORRUPT_VALUE");
    expect(codeOf(() => openRoot(row, sealer))).toBe("CORRUPT_VALUE");
    expect(codeOf(() => sealer.open(row.auth.token, "LEAK-tenant"))).toBe("CORRUPT_VALUE");
  });

  it.each([1, 12, 123])("does not open once any character of %d is changed or added", (pin) => {
    const row = sealRoot({ id: "a", pin }, sealer);
    const changed = [...row.pin].map(
      (char, at) => row.pin.slice(0, at) + (char === "B" ? "C" : "B") + row.pin.slice(at + 1),
    );
    const codes = [...changed, `${row.pin}\n`, row.pin.slice(0, 30)].map((pin) =>
      codeOf(() => openRoot({ ...row, pin }, sealer)),
    );
    expect(new Set(codes)).toEqual(new Set(["UNSEALED_VALUE", "CORRUPT_VALUE"]));
  });

  it("survives a reordered list and a renamed type", () => {
    const row = sealRoot(everything(), sealer);
    const { codes } = openRoot({ ...row, codes: row.codes.toReversed() }, sealer);
    expect(codes).toEqual(["LEAK-2", "LEAK-1"]);
    const value = { phrase: "LEAK" };
    expect(cases.renamed.openOther(cases.few.sealRoot(value, sealer), sealer)).toEqual(value);
  });
});

describe("errors", () => {
  it("have the stores' codes, and name the member", () => {
    const row = sealRoot(connection(), sealer);
    const withToken = (token) => () => openRoot({ ...row, auth: { ...row.auth, token } }, sealer);
    const errors = [
      withToken("LEAK-planted"),
      withToken(""),
      withToken(row.auth.token.replace("v1", "v2")),
      withToken(row.auth.refresh),
      () => openRoot(row, createSealer({ keys: [newKey] })),
    ].map(failureOf);
    expect(errors.map(({ code }) => code)).toEqual([
      "UNSEALED_VALUE",
      "UNSEALED_VALUE",
      "UNKNOWN_VERSION",
      "CORRUPT_VALUE",
      "WRONG_KEY",
    ]);
    for (const { message } of errors) expect(message).toContain("/auth/token");
  });

  it("call an invalid or unreadable row corrupt", () => {
    const row = sealRoot(connection(), sealer);
    const cyclic = { ...row, extra: {} };
    cyclic.extra.self = cyclic.extra;
    const throwing = {
      ...row,
      get note() {
        throw new Error("LEAK");
      },
    };
    const rows = [{ ...row, uses: "LEAK" }, { ...row, extra: { n: 1n } }, cyclic, throwing];
    for (const each of [...rows, JSON.stringify(connection()), null, undefined])
      expect(codeOf(() => openRoot(each, sealer))).toBe("CORRUPT_VALUE");
  });

  it("say what is wrong with an argument", () => {
    const messageOf = (action) => failureOf(action).message;
    expect(messageOf(() => createSealer({ keys: [] }))).toContain("keys: [key, ...]");
    expect(messageOf(() => createSealer({ keys: ["LEAK"] }))).toMatch(/^keys\[0] must be/);
    expect(messageOf(() => createSealer({ keys: [oldKey], acceptPlain: "false" }))).toContain(
      "acceptPlain",
    );
    expect(messageOf(() => sealRoot(connection(), { keys: [oldKey] }))).toContain("createSealer()");
    expect(messageOf(() => openRoot({}, sealer, 7))).toContain("context must be text");
    expect(messageOf(() => sealer.seal(null))).toBe("sealer.seal takes text");
  });
});

describe("after the marks change", () => {
  const value = { user: "ann", file: { kid: "k", d: "LEAK-d" }, phrase: "LEAK" };
  const lenient = createSealer({ keys: [oldKey], acceptPlain: true });
  const reopened = (from, to, opener = sealer) =>
    cases[to].openRoot(cases[from].sealRoot(value, sealer), opener);

  it.each([
    ["inner", "few"],
    ["outer", "few"],
    ["outer", "inner"],
  ])("a row of %s marks opens with %s", (from, to) => {
    expect(reopened(from, to)).toEqual(value);
  });

  it.each([
    ["few", "inner"],
    ["few", "outer"],
    ["inner", "outer"],
  ])("a row of %s marks opens with %s only if plain text is accepted", (from, to) => {
    expect(codeOf(() => reopened(from, to))).toBe("UNSEALED_VALUE");
    expect(reopened(from, to, lenient)).toEqual(value);
  });

  it("a secret that only a guess finds opens although it is plain", () => {
    const guessed = { headers: { cookie: "LEAK" }, baseUrl: "https://u:LEAK@h/" };
    const row = { ...sealRoot(connection(), sealer), ...guessed };
    expect(openRoot(row, sealer)).toEqual(connection(guessed));
  });
});

describe("a sealer", () => {
  const both = createSealer({ keys: [newKey, oldKey], acceptPlain: true });

  const texts = ["", "LEAK é 🔑", "LEAK\ud800\u0000", '"LEAK" \\', "v1.sealed.LEAK"];

  it.each(texts)("seals the text %j", (value) => {
    const sealed = sealer.seal(value, "keys.value");
    expectNoLeak(sealed);
    expect(sealed).not.toBe(sealer.seal(value, "keys.value"));
    expect(both.open(sealed, "keys.value")).toBe(value);
    expect(codeOf(() => both.open(sealed, "keys.other"))).toBe("CORRUPT_VALUE");
  });

  it("binds to all of a context, whatever the length of either", () => {
    for (let length = 0; length < 10_000; length += 97) {
      for (const [value, context] of [
        ["x".repeat(length), "€"],
        ["x", "€".repeat(length)],
      ]) {
        const sealed = sealer.seal(value, `${context}a`);
        expect(sealer.open(sealed, `${context}a`)).toBe(value);
        expect(codeOf(() => sealer.open(sealed, `${context}b`))).toBe("CORRUPT_VALUE");
      }
    }
  });

  it("does not open text that is cut short, also just after the whole of it", () => {
    const sealed = sealer.seal("LEAK");
    for (let end = "v1.sealed.".length; end < sealed.length; end++) {
      sealer.open(sealed);
      expect(codeOf(() => sealer.open(sealed.slice(0, end)))).toBe("CORRUPT_VALUE");
    }
  });

  it.each(["LEAK", "v1.plain.LEAK", "v2.local.LEAK"])("takes %s for plain text", (value) => {
    expect(codeOf(() => sealer.open(value))).toBe("UNSEALED_VALUE");
    expect(both.open(value)).toBe(value);
  });

  it("knows what its first key has sealed", () => {
    const texts = [both.seal("a"), sealer.seal("a"), "a", null];
    expect(texts.map(both.isCurrent)).toEqual([true, false, false, false]);
  });

  it("never repeats a nonce", () => {
    const nonces = Array.from({ length: 300 }, () => sealer.seal("").split(".")[3].slice(0, 16));
    expect(new Set(nonces).size).toBe(300);
  });

  it("shows no key", () => {
    const shown = inspect(createSealer({ keys: [Buffer.alloc(32, "LEAK")] }), { showHidden: true });
    expect(shown).not.toMatch(/LEAK|4c 45/);
  });

  it.each([
    ["seals", (guarded) => [sealRoot(everything(), guarded), guarded.seal("LEAK-column")]],
    [
      "opens",
      (guarded) => [
        openRoot(sealRoot(everything(), sealer), guarded),
        guarded.open(sealer.seal("LEAK-column")),
      ],
    ],
  ])("has its guard remember the secrets that it %s", (_verb, use) => {
    const guard = createLogGuard();
    const echo = "got LEAK-token LEAK-pw LEAK-header LEAK-column at api.example";
    expect(guard.scrubText(echo)).toBe(echo);
    use(createSealer({ keys: [oldKey], guard }));
    expect(guard.scrubText(echo)).toBe(`got ${"[REDACTED] ".repeat(4)}at api.example`);
  });
});

describe("version 1 of the format", () => {
  const opener = createSealer({ keys: [Buffer.from(fixed.key, "hex")] });

  it("still opens", () => {
    expect(viaJson(cases.fixed.openRoot(fixed.row, opener, fixed.context))).toEqual(fixed.record);
    expect(opener.open(fixed.column.sealed, fixed.column.context)).toBe(fixed.column.text);
  });
});
