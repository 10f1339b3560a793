// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** Each limit turns a hang or a crash into a quick refusal. docs/schemas.md states them. */
export const MAX_FILE_BYTES = 20 * 1024 * 1024;
export const MAX_NESTING = 200;
export const MAX_MODEL_NODES = 20_000;
export const MAX_ALIASED_VALUES = 1_000_000;
