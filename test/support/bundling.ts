// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { buildSync } from "esbuild";

/** What a bundler keeps of the module `contents` and its imports, minified. */
export function minifiedBundle(contents, resolveDir) {
  const stdin = { contents, resolveDir };
  return buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false })
    .outputFiles[0];
}
