// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** The functions that an emitter still has to write. A queue, not recursion: types can nest without end. */
export class FunctionQueue {
  readonly #names = new Map<string | number, string>();
  readonly #writers: (() => void)[] = [];

  /** The name of the function for `key`. The first request names it and queues `write`. */
  request(key: string | number, pickName: () => string, write: (name: string) => void): string {
    const known = this.#names.get(key);
    if (known !== undefined) return known;
    const name = pickName();
    this.#names.set(key, name);
    this.#writers.push(() => write(name));
    return name;
  }

  writeAll(): void {
    for (const write of this.#writers) write();
  }
}
