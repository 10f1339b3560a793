// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** An object whose `name` is text only the first time that it is read. */
export function fickle() {
  let reads = 0;
  return {
    get name() {
      return reads++ === 0 ? "a" : 1;
    },
  };
}
