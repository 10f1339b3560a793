// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { RootType } from "../../model/model.js";
import { loadPackage } from "../../support/package-files.js";
import type { Part } from "../part.js";

import type { Declarations } from "./declarations.js";

export async function emitTypes(_roots: readonly RootType[], types: Declarations): Promise<Part> {
  const { compile }: typeof import("json-schema-to-typescript") = loadPackage(
    "json-schema-to-typescript",
  );
  const printed: string[] = [];
  for (const { name, body } of types.all) {
    const code = await compile(body as object, "Placeholder", {
      bannerComment: "",
      format: false,
      maxItems: Number.MAX_SAFE_INTEGER,
      $refOptions: { resolve: { external: false, file: false, http: false } },
    });
    // The library would respell a name such as `my_type`.
    printed.push(
      code.trim().replace(/^(export \w+) Placeholder/m, (_, start) => `${start} ${name}`),
    );
  }
  return {
    files: { "types.ts": `${printed.join(";\n\n")}\n` },
    exports: [{ from: "./types", types: types.all.map(({ name }) => name) }],
  };
}
