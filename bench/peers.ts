// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Keyv } from "keyv";
import { klona } from "klona";
import rfdc from "rfdc";
import type { DCRCredentials } from "../src/index.js";
import { importBuilt, repository, runScript, scratchProject } from "./built.js";
import {
  assertAgrees,
  compare,
  overAllInTurn,
  printOverhead,
  records,
  type Work,
} from "./contest.js";
import { printHeading, race } from "./measure.js";

type Redactor = (options: { paths: string[]; censor: string }) => (value: unknown) => string;
const require = createRequire(import.meta.url);
const fastRedact: Redactor = require("fast-redact");
const pinoRedact: Redactor = require("@pinojs/redact");

const credgen = await importBuilt<typeof import("../src/index.js")>("src/index.js");

async function clone(): Promise<void> {
  const contenders = {
    credgen: credgen.cloneDCRCredentials,
    rfdc: rfdc(),
    klona,
    structuredClone: (record: unknown) => structuredClone(record),
  };
  for (const [name, work] of Object.entries<Work>(contenders))
    await assertAgrees(name, work, (record) => record);
  await compare("clone", contenders, 2.5);
}

async function redact(): Promise<void> {
  const view = Object.entries(credgen.redactDCRCredentials(records[0]) ?? {});
  const options = {
    paths: view.filter(([, shown]) => shown === "[REDACTED]").map(([name]) => name),
    censor: "[REDACTED]",
  };
  const ours: Work = (record) => JSON.stringify(credgen.redactDCRCredentials(record));
  const contenders = {
    credgen: ours,
    "fast-redact": fastRedact(options),
    "@pinojs/redact": pinoRedact(options),
  };
  for (const [name, work] of Object.entries<Work>(contenders)) await assertAgrees(name, work, ours);
  await compare("redact and stringify", contenders, 1.5);
}

async function memoryGet(): Promise<void> {
  const [store, keyv] = [new credgen.MemoryStorage(), new Keyv()];
  // Keyv gets its keys ready-made, though a real caller would have to build them.
  const names = records.map(({ key }) => JSON.stringify(key));
  for (const [index, record] of records.entries()) {
    await store.storeDCRCredentials(record);
    await keyv.set(names[index] as string, record);
  }
  const keys = structuredClone(records.map(({ key }) => key));
  const ours: Work = (_, index) => store.getDCRCredentials(keys[index] as DCRCredentials["key"]);
  const peer: Work = (_, index) => keyv.get(names[index] as string);
  await assertAgrees("MemoryStorage", ours, (record) => record);
  await assertAgrees("Keyv", peer, (record) => JSON.parse(JSON.stringify(record)));
  await compare("memory get", { credgen: ours, Keyv: peer }, 10, overAllInTurn);
}

async function command(): Promise<void> {
  const folder = scratchProject();
  const schema = path.join(repository, "schema/dcr-credentials.schema.json");
  const times = await race({
    credgen() {
      rmSync(path.join(folder, "out"), { recursive: true, force: true });
      runScript(folder, "dist/codegen/cli.js", schema, "--out", "out");
    },
    json2ts() {
      rmSync(path.join(folder, "peer.ts"), { force: true });
      runScript(
        folder,
        "node_modules/json-schema-to-typescript/dist/src/cli.js",
        schema,
        "peer.ts",
      );
    },
  });
  const membersIn = (file: string): unknown =>
    readFileSync(path.join(folder, file), "utf8").match(/^ +\w+\??: \w+;/gm);
  assert.deepEqual(membersIn("out/types.ts"), membersIn("peer.ts"));
  printOverhead("the whole command", times.credgen, "json2ts", times.json2ts, 1.75);
}

export const peerBenchmarks = { clone, redact, memory: memoryGet, command };

export function printPeerHeading(): void {
  printHeading("Work", "credgen", "Peer", "Its time", "Ratio", "Target");
}
