// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

export { type GenerateResult, generate } from "./generate.js";
export type { GenerateOptions } from "./options.js";
export type { Diagnostic, GenerateError } from "./support/diagnostics.js";
