// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import type { DCRCredentials } from "../src/index.js";
import { formatTime, printRow, race, verdict } from "./measure.js";
import { manyRecords } from "./records.js";

export const records = manyRecords(1000);

export type Work = (record: DCRCredentials, index: number) => unknown;

/** Results are kept, so that the compiler cannot skip making them. */
const results: unknown[] = Array(records.length);

export function overAll(work: Work): () => void {
  return () => {
    for (let index = 0; index < records.length; index++)
      results[index] = work(records[index] as DCRCredentials, index);
  };
}

export function overAllInTurn(work: Work): () => Promise<void> {
  return async () => {
    for (let index = 0; index < records.length; index++)
      results[index] = await work(records[index] as DCRCredentials, index);
  };
}

/** It names the contender but shows no record. */
export async function assertAgrees(name: string, work: Work, expected: Work): Promise<void> {
  for (const [index, record] of records.entries()) {
    assert.ok(
      isDeepStrictEqual(await work(record, index), expected(record, index)),
      `${name} gives another result`,
    );
  }
}

/** Prints the speed of `credgen` against each peer. The target is for the first peer. */
export async function compare(
  title: string,
  contenders: Record<string, Work>,
  target: number | undefined,
  loop = overAll,
): Promise<void> {
  const { credgen: ours = Number.NaN, ...peers } = await race(
    Object.fromEntries(Object.entries(contenders).map(([name, work]) => [name, loop(work)])),
  );
  for (const [index, [name, time]] of Object.entries(peers).entries()) {
    const goal = index === 0 && target ? verdict(`at least ${target}x`, time / ours >= target) : "";
    printRow(
      title,
      formatTime(ours / records.length),
      name,
      formatTime(time / records.length),
      `${(time / ours).toFixed(time < ours * 2 ? 2 : 1)}x its speed`,
      goal,
    );
  }
}

export function printOverhead(
  title: string,
  ours: number,
  name: string,
  peer: number,
  limit: number,
): void {
  printRow(
    title,
    formatTime(ours),
    name,
    formatTime(peer),
    `${(ours / peer).toFixed(2)}x its time`,
    verdict(`at most ${limit}x`, ours / peer <= limit),
  );
}
