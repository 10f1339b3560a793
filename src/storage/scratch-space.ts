// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

const SHARED_BYTES = 8192;

/** Bytes for one synchronous step. They outlast it, so no key or opened value may go here. */
class ScratchSpace {
  readonly bytes: Buffer;
  readonly #memory: ArrayBuffer;

  constructor(size: number) {
    this.#memory = new ArrayBuffer(size);
    this.bytes = Buffer.from(this.#memory);
  }

  /** As `subarray`, which takes several times as long. */
  part(start: number, end: number): Uint8Array {
    return new Uint8Array(this.#memory, start, end - start);
  }
}

let shared: ScratchSpace | undefined;

/** A space of at least `size` bytes, good until the next call. It spares each seal that is opened two new buffers. */
export function spaceFor(size: number): ScratchSpace {
  if (size > SHARED_BYTES) return new ScratchSpace(size);
  shared ??= new ScratchSpace(SHARED_BYTES);
  return shared;
}
