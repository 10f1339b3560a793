// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import fs from "node:fs";
import path from "node:path";
import { Project, repository } from "../../../support/project.js";

export const ZOD = `import { z } from "zod";
const secret = () => z.string().meta({ "x-secret": true });
`;

/** Generates from `models.ts` and compiles it with `usage.ts`, which has it as `own` and the output as `gen`. */
export async function buildModule(source, usage = "", { zod = "zod" } = {}) {
  const project = new Project(
    {
      "models.ts": source,
      "usage.ts": `export * as own from "./models.js";
      import type * as own from "./models.js";
      import * as gen from "./out/index.js";
      export { gen };
      export type Own = typeof own;
      /** Compiles only if each can stand for the other. */
      export const same = <A, B>(_there: (a: A) => B, _back: (b: B) => A) => {};
      ${usage}`,
    },
    { linkModules: zod === "zod" },
  );
  if (zod !== "zod") {
    fs.mkdirSync(project.path("node_modules"));
    for (const [name, installed] of [
      ["zod", zod],
      ["@types", "@types"],
    ])
      fs.symlinkSync(
        path.join(repository, "node_modules", installed),
        project.path(`node_modules/${name}`),
        "junction",
      );
  }
  const result = await project.generate({ schemas: ["models.ts"] });
  const errors = project.compile();
  const warnings = result.warnings.map(({ line, message }) => `${line}: ${message}`);
  const secrets = Object.fromEntries(result.types.map(({ name, secrets }) => [name, secrets]));
  return { ...project.load("usage.js"), errors, warnings, secrets, project };
}
