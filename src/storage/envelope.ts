// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  type KeyObject,
  randomBytes,
} from "node:crypto";
import { spaceFor } from "./scratch-space.js";
import { StorageError } from "./storage-error.js";

// The stored format, which docs/redis-format.md and docs/sealed-format.md describe. Every later
// release must read it.
const VERSION = "v1.";
const PLAIN = `${VERSION}plain.`;
const SEALED = `${VERSION}sealed.`;
const KEY_ID_LABEL = "credgen key id";
const KEY_ID_LENGTH = 16;
const HEADER_LENGTH = SEALED.length + KEY_ID_LENGTH + ".".length;
const KEY_BYTES = 32;
const NONCE_BYTES = 12;
const NONCES_AT_ONCE = 128;
const TAG_BYTES = 16;
const MOST_UTF8_BYTES = 3;
const CIPHER = "aes-256-gcm";
const CIPHER_OPTIONS = { authTagLength: TAG_BYTES };

export type Encryption =
  | "none"
  | {
      /**
       * Keys of 32 bytes. The first seals, and any of them opens.
       *
       * @secret
       */
      keys: readonly Uint8Array[];
    };

/** Turns a record's JSON text into a stored value, and back. */
export class Envelope {
  /** Each with the header of the values that it seals. */
  readonly #keys: { readonly header: string; readonly key: KeyObject }[] = [];
  readonly #option: string;
  #unusedNonces: Buffer = Buffer.alloc(0);

  /** `option` is what errors call the list of keys. */
  constructor(encryption: Encryption, option = "encryption.keys") {
    this.#option = option;
    if (encryption === "none") return;
    const keys: unknown = encryption?.keys;
    if (!Array.isArray(keys) || keys.length === 0) {
      throw new TypeError('encryption must be { keys: [key, ...] }, or "none" to store plain text');
    }
    for (const [index, bytes] of keys.entries()) {
      if (!ArrayBuffer.isView(bytes) || bytes.byteLength !== KEY_BYTES) {
        throw new TypeError(
          `${option}[${index}] must be a Buffer or Uint8Array of ${KEY_BYTES} bytes`,
        );
      }
      const key = createSecretKey(bytes as Uint8Array);
      const id = createHmac("sha256", key)
        .update(KEY_ID_LABEL)
        .digest("hex")
        .slice(0, KEY_ID_LENGTH);
      this.#keys.push({ header: `${SEALED}${id}.`, key });
    }
  }

  get isSealing(): boolean {
    return this.#keys.length > 0;
  }

  /** Whether `stored` has the header that `wrap` would give it. */
  isCurrent(stored: string): boolean {
    return stored.startsWith(this.#keys[0]?.header ?? PLAIN);
  }

  wrap(name: string, json: string): string {
    const [first] = this.#keys;
    if (first === undefined) return PLAIN + json;

    const { header, key } = first;
    const nonce = this.#nextNonce();
    const cipher = createCipheriv(CIPHER, key, nonce, CIPHER_OPTIONS).setAAD(
      Buffer.from(header + name),
    );
    const sealed = Buffer.concat([nonce, cipher.update(json), cipher.final(), cipher.getAuthTag()]);
    return header + sealed.toString("base64");
  }

  /** `place` is what errors call the value, where its name is not for logs. */
  unwrap(name: string, stored: string, place = (): string => name): string {
    if (stored.startsWith(SEALED)) return this.#open(name, stored, place);
    if (stored.startsWith(PLAIN)) {
      if (!this.isSealing) return stored.slice(PLAIN.length);
      // Otherwise anyone who can write to the database could plant credentials.
      throw new StorageError(
        "UNSEALED_VALUE",
        `The value at ${place()} is plain text, but this store seals`,
      );
    }

    const version = /^v(\d{1,6})\./.exec(stored)?.[1];
    if (version === undefined || stored.startsWith(VERSION))
      throw corruptValue(place(), "it has no known header");
    throw new StorageError(
      "UNKNOWN_VERSION",
      `The value at ${place()} has format version ${version}; upgrade credgen to read it`,
    );
  }

  /** One call for random bytes costs a third of a seal, however few it gives. */
  #nextNonce(): Buffer {
    const unused = this.#unusedNonces;
    const nonces = unused.length > 0 ? unused : randomBytes(NONCES_AT_ONCE * NONCE_BYTES);
    this.#unusedNonces = nonces.subarray(NONCE_BYTES);
    return nonces.subarray(0, NONCE_BYTES);
  }

  #open(name: string, stored: string, place: () => string): string {
    const start = stored.slice(0, HEADER_LENGTH);
    const found = this.#keys.find(({ header }) => header === start);
    if (found === undefined) {
      const id = /^([0-9a-f]{16})\./.exec(stored.slice(SEALED.length))?.[1];
      if (id === undefined) throw corruptValue(place(), "its header is damaged");
      throw new StorageError(
        "WRONG_KEY",
        `The value at ${place()} is sealed with key ${id}, which is not in ${this.#option}`,
      );
    }

    const { header, key } = found;
    const base64 = stored.slice(header.length);
    const associated = header + name;
    const space = spaceFor(base64.length + associated.length * MOST_UTF8_BYTES);
    const end = space.bytes.write(base64, "base64");
    // Decoding passes over characters that do not belong.
    if (end < NONCE_BYTES + TAG_BYTES || space.bytes.toString("base64", 0, end) !== base64)
      throw corruptValue(place(), "it was changed");
    try {
      const decipher = createDecipheriv(CIPHER, key, space.part(0, NONCE_BYTES), CIPHER_OPTIONS);
      decipher.setAAD(space.part(end, end + space.bytes.write(associated, end)));
      decipher.setAuthTag(space.part(end - TAG_BYTES, end));
      const json = decipher.update(space.part(NONCE_BYTES, end - TAG_BYTES));
      decipher.final();
      return json.toString();
    } catch {
      throw corruptValue(place(), "it was changed, or copied from another key or place");
    }
  }
}

export function corruptValue(name: string, cause: string): StorageError {
  return new StorageError("CORRUPT_VALUE", `The value at ${name} is corrupt: ${cause}`);
}
