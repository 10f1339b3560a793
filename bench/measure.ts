// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { Bench } from "tinybench";

const ROUNDS = 31;

export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/**
 * The median milliseconds of each task. The tasks take turns over many short rounds, so that a slow
 * spell of the machine falls on all of them.
 */
export async function race<Name extends string>(
  tasks: Record<Name, () => unknown>,
  rounds = ROUNDS,
): Promise<Record<Name, number>> {
  const times = new Map<string, number[]>();
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({
      time: 30,
      iterations: 1,
      warmup: round === 0,
      warmupIterations: 2,
      throws: true,
    });
    for (const [name, task] of Object.entries<() => unknown>(tasks)) bench.add(name, task);
    for (const { name, result } of await bench.run()) {
      if (result.state !== "completed") throw new Error(`${name} did not complete`);
      times.set(name, [...(times.get(name) ?? []), result.latency.p50]);
    }
  }
  return Object.fromEntries([...times].map(([name, all]) => [name, median(all)])) as Record<
    Name,
    number
  >;
}

export function formatTime(milliseconds: number): string {
  const [scale, unit] =
    milliseconds >= 1 ? [1, "ms"] : milliseconds >= 1e-3 ? [1e3, "µs"] : [1e6, "ns"];
  return `${Number((milliseconds * scale).toPrecision(3))} ${unit}`;
}

export function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeading(...titles: string[]): void {
  console.log();
  printRow(...titles);
  printRow(...titles.map(() => "---"));
}

/** Words a target, and makes the run fail if it is missed. */
export function verdict(target: string, isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return `${target}: ${isMet ? "met" : "MISSED"}`;
}
