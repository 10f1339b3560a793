// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

// Runs every benchmark, or those named as arguments, and prints Markdown tables.
import { availableParallelism, cpus } from "node:os";
import { growthBenchmarks, printGrowthHeading } from "./growth.js";
import { peerBenchmarks, printPeerHeading } from "./peers.js";

const names = Object.keys({ ...peerBenchmarks, ...growthBenchmarks });
const wanted = process.argv.length > 2 ? process.argv.slice(2) : names;
if (!wanted.every((name) => names.includes(name)))
  throw new Error(`The benchmarks are: ${names.join(", ")}`);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const [printHeading, benchmarks] of [
  [printPeerHeading, peerBenchmarks],
  [printGrowthHeading, growthBenchmarks],
] as const) {
  const chosen = Object.entries(benchmarks).filter(([name]) => wanted.includes(name));
  if (chosen.length > 0) printHeading();
  for (const [, run] of chosen) await run();
}
