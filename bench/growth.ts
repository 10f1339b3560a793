// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { DCRCredentials } from "../src/index.js";
import { importBuilt, scratchProject } from "./built.js";
import { formatTime, median, printHeading, printRow, race, verdict } from "./measure.js";
import { recordNumber } from "./records.js";

/** Ten times the input may take this much longer: linear, with room for caches and the collector. */
const LINEAR = 15;

const { generate } = await importBuilt<typeof import("../codegen/index.js")>("codegen/index.js");
const { MemoryStorage } = await importBuilt<typeof import("../src/index.js")>("src/index.js");

export function printGrowth(
  title: string,
  sizes: readonly number[],
  times: readonly number[],
): void {
  const steps = times.slice(1).map((time, index) => time / (times[index] as number));
  printRow(
    title,
    sizes.map((size) => size.toLocaleString("en")).join(" / "),
    times.map(formatTime).join(" / "),
    steps.map((step) => `${step.toFixed(1)}x`).join(", "),
    verdict(
      `at most ${LINEAR}x a step`,
      steps.every((step) => step <= LINEAR),
    ),
  );
}

/** For work that is too slow to repeat often. */
async function medianOfThree(work: () => unknown): Promise<number> {
  const times: number[] = [];
  while (times.length < 3) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return median(times);
}

const FIELDS = [
  { type: "string", minLength: 1 },
  { type: "string", "x-secret": true },
  { type: "string", format: "date-time", tsType: "Date" },
  { type: "array", items: { type: "integer" } },
];

function objectOf(count: number, member: (index: number) => unknown): object {
  const properties = Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`p${index}`, member(index)]),
  );
  return { type: "object", additionalProperties: false, properties };
}

async function generating(): Promise<void> {
  const folder = scratchProject();
  const file = path.join(folder, "schema.json");
  const field = (index: number): unknown => FIELDS[index % FIELDS.length];
  const layouts = {
    "in one object": (count: number) => objectOf(count, field),
    "in objects of ten": (count: number) => objectOf(count / 10, () => objectOf(10, field)),
  };
  const sizes = [100, 1000, 10_000];
  for (const [layout, schemaOf] of Object.entries(layouts)) {
    const times: number[] = [];
    for (const size of sizes) {
      writeFileSync(file, JSON.stringify(schemaOf(size)));
      times.push(
        await medianOfThree(() => generate({ schemas: [file], out: path.join(folder, "out") })),
      );
    }
    printGrowth(`generate, properties ${layout}`, sizes, times);
  }
}

async function arrays(): Promise<void> {
  const folder = scratchProject();
  const file = path.join(folder, "list.json");
  writeFileSync(
    file,
    JSON.stringify({ type: "array", items: objectOf(FIELDS.length, (index) => FIELDS[index]) }),
  );
  await generate({ schemas: [file], out: path.join(folder, "out") });
  const { cloneList, redactList } = await import(
    pathToFileURL(path.join(folder, "out/index.ts")).href
  );

  const sizes = [100, 1000, 10_000];
  const items = Array.from({ length: Math.max(...sizes) }, (_, n) => ({
    p0: `a${n}`,
    p1: `b${n}`,
    p2: new Date(n * 1e8),
    p3: [n],
  }));
  // All sizes work through the same items. One short list would stay in the processor's cache, and
  // its median call would never meet the collector, which a long one always does.
  const batches = sizes.map((size) =>
    Array.from({ length: items.length / size }, (_, n) => items.slice(n * size, (n + 1) * size)),
  );
  for (const [verb, work] of Object.entries({ clone: cloneList, redact: redactList })) {
    const times = await race(
      Object.fromEntries(
        batches.map((lists) => [`${lists.length} lists`, () => lists.map((list) => work(list))]),
      ),
    );
    const perList = Object.values(times).map((time, at) => time / (batches[at]?.length ?? 1));
    printGrowth(`${verb}, items`, sizes, perList);
  }
}

async function heapGrowth(fill: () => Promise<unknown>): Promise<[bytes: number, kept: unknown]> {
  const used = (): number => {
    assert.ok(globalThis.gc, "Run node with --expose-gc");
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  const before = used();
  const kept = await fill();
  return [used() - before, kept];
}

async function memory(): Promise<void> {
  const [few, many] = [1000, 1_000_000];
  const filled = async (count: number): Promise<InstanceType<typeof MemoryStorage>> => {
    const store = new MemoryStorage();
    for (let index = 0; index < count; index++)
      await store.storeDCRCredentials(recordNumber(index));
    return store;
  };
  // Keyed by a string that the record holds anyway, which is the least that a Map can take.
  const mapBytes = await heapGrowth(async () => {
    const map = new Map<string, DCRCredentials>();
    for (let index = 0; index < many; index++) {
      const record = recordNumber(index);
      map.set(record.clientId, record);
    }
    return map;
  }).then(([bytes]) => bytes);
  const [storeBytes, large] = await heapGrowth(() => filled(many));

  const reading = (
    store: InstanceType<typeof MemoryStorage>,
    count: number,
  ): (() => Promise<void>) => {
    const keys = Array.from(
      { length: few },
      (_, index) => recordNumber((index * 7919) % count).key,
    );
    return async () => {
      for (const key of keys) await store.getDCRCredentials(key);
    };
  };
  const times = await race({
    few: reading(await filled(few), few),
    many: reading(large as InstanceType<typeof MemoryStorage>, many),
  });
  printRow(
    "memory get, records",
    "1,000 / 1,000,000",
    `${formatTime(times.few / few)} / ${formatTime(times.many / few)}`,
    `${(times.many / times.few).toFixed(1)}x`,
    "",
  );
  printRow(
    "bytes a record, Map / store",
    "1,000,000",
    `${Math.round(mapBytes / many)} / ${Math.round(storeBytes / many)}`,
    `${(storeBytes / mapBytes).toFixed(2)}x`,
    verdict("at most 1.5x", storeBytes / mapBytes <= 1.5),
  );
}

export const growthBenchmarks = { generating, arrays, records: memory };

export function printGrowthHeading(): void {
  printHeading("Work", "Size", "Measured", "Growth", "Target");
}
