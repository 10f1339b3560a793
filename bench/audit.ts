// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { repository, scratchProject } from "./built.js";
import { printOverhead } from "./contest.js";
import { printGrowth } from "./growth.js";
import { median, printRow, verdict } from "./measure.js";

const LIMIT = 2;
const ROUNDS = 3;

const AUDIT = [path.join(repository, "dist/codegen/cli.js"), "audit"];
/** ts-morph bundles the compiler without its command. This is the work of `tsc --noEmit`. */
const TSC = [
  "--input-type=module",
  "--eval",
  `import { ts } from "ts-morph";
  import { loadProjects } from "${pathToFileURL(path.join(repository, "dist/codegen/audit/projects.js"))}";
  for (const { program } of loadProjects(["."])) console.log(ts.getPreEmitDiagnostics(program).length, "errors");`,
];
const REPORT_USAGE = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;

interface Cost {
  readonly milliseconds: number;
  readonly megabytes: number;
}

/** The CPU time and peak memory of a process, which must print what is `expected`. */
function costOf(cwd: string, args: readonly string[], expected: RegExp): Cost {
  const run = spawnSync(process.execPath, ["--import", REPORT_USAGE, ...args], {
    cwd,
    encoding: "utf8",
  });
  assert.match(run.stdout, expected);
  const usage: NodeJS.ResourceUsage = JSON.parse(run.stderr.trim().split("\n").at(-1) ?? "");
  return {
    milliseconds: (usage.userCPUTime + usage.systemCPUTime) / 1000,
    megabytes: usage.maxRSS / 1024,
  };
}

function medianOf(costs: readonly Cost[], figure: keyof Cost): number {
  return median(costs.map((cost) => cost[figure]));
}

/** One chain of results and one of arguments run through every file. */
function chainedFile(index: number): string {
  const [imports, quoted, noted] =
    index === 0
      ? ["", "text", "console.log(text)"]
      : [
          `import * as before from "./file${index - 1}.js";`,
          "before.quote(text)",
          "before.note(text.trim())",
        ];
  return `${imports}
export interface Account {
  id: string;
  /** @secret */
  password: string;
}
export function quote(text: string): string {
  return \`<\${${quoted}}>\`;
}
export function note(text: string): void {
  ${noted};
}
export class Client {
  private readonly headers = new Map<string, string>();
  constructor(private readonly account: Account) {
    this.headers.set("authorization", quote(account.password));
  }
  describe(others: Account[]): void {
    const { password, id } = this.account;
    const fields = { id: quote(id), names: [...this.headers.keys()], hasPassword: password !== "" };
    console.log(fields, others.map((other) => other.id));
    note(id);
    if (id === "") throw new Error(\`no id among \${others.length}\`);
  }
}`;
}

/** Its only leak passes through all its files, twice. */
function chainedProject(size: number): [folder: string, expected: RegExp] {
  const folder = scratchProject();
  const write = (name: string, text: string): void => writeFileSync(path.join(folder, name), text);
  mkdirSync(path.join(folder, "src"));
  write(
    "tsconfig.json",
    JSON.stringify({ compilerOptions: { strict: true, module: "nodenext" }, include: ["src"] }),
  );
  for (let index = 0; index < size; index++) {
    const leak =
      index === size - 1
        ? "\nexport const leak = (account: Account) => note(quote(account.password));"
        : "";
    write(`src/file${index}.ts`, chainedFile(index) + leak);
  }
  return [folder, new RegExp(`^1 finding in ${size} files`, "m")];
}

/** For the table of peers. */
export async function auditCost(): Promise<void> {
  const projects = {
    "1,000 chained files": chainedProject(1000),
    "this repository": [repository, /^0 findings/] as const,
  };
  for (const [name, [folder, expected]] of Object.entries(projects)) {
    const [audits, checks]: [Cost[], Cost[]] = [[], []];
    while (audits.length < ROUNDS) {
      audits.push(costOf(folder, AUDIT, expected));
      checks.push(costOf(folder, TSC, /^0 errors/));
    }
    printOverhead(
      `audit, ${name}`,
      medianOf(audits, "milliseconds"),
      "tsc --noEmit",
      medianOf(checks, "milliseconds"),
      LIMIT,
    );
    const [ours, peer] = [medianOf(audits, "megabytes"), medianOf(checks, "megabytes")];
    printRow(
      `audit's memory, ${name}`,
      `${Math.round(ours)} MB`,
      "tsc --noEmit",
      `${Math.round(peer)} MB`,
      `${(ours / peer).toFixed(2)}x its memory`,
      verdict(`at most ${LIMIT}x`, ours / peer <= LIMIT),
    );
  }
}

/** For the table of growth. */
export async function auditing(): Promise<void> {
  const sizes = [100, 1000];
  const times = sizes.map((size) => {
    const [folder, expected] = chainedProject(size);
    return medianOf(
      Array.from({ length: ROUNDS }, () => costOf(folder, AUDIT, expected)),
      "milliseconds",
    );
  });
  printGrowth("audit, chained files", sizes, times);
}
