// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { scalarText } from "../../codegen/runtime/codec/json-text.js";
import {
  looksSealed,
  type RecordCipher,
  type SealedPath,
  type Sealer,
} from "../../codegen/runtime/records/sealer.js";
import { canonicalJson } from "../../codegen/runtime/store/canonical-json.js";
import {
  type RememberingGuard,
  recentSecretsOf,
} from "../../codegen/runtime/store/recent-secrets.js";
import { Envelope } from "./envelope.js";
import { StorageError } from "./storage-error.js";

export interface SealerOptions {
  /**
   * Keys of 32 bytes. The first seals, and any of them opens.
   *
   * @secret
   */
  keys: readonly Uint8Array[];
  /** Let secrets that are not sealed open as they are, while a table moves over from plain text. */
  acceptPlain?: boolean | undefined;
  /** A log guard, which then masks the secrets that were sealed or opened most recently. */
  guard?: RememberingGuard | undefined;
}

/** A context is the caller's own text and may be anything, so no error repeats it. */
const textPlace = (): string => "this place";

/** Seals secrets for your own table, document, cache or queue. See `sealT` and `openT`. */
export function createSealer(options: SealerOptions): Sealer {
  const { keys, acceptPlain = false, guard } = options ?? {};
  if (!Array.isArray(keys) || keys.length === 0)
    throw new TypeError("createSealer needs { keys: [key, ...] }");
  // The text "false" from an environment must not turn it on.
  if (typeof acceptPlain !== "boolean") throw new TypeError("acceptPlain must be true or false");
  // Held in closures, so that printing a sealer shows no key.
  const envelope = new Envelope({ keys }, "keys");
  const remember = guard === undefined ? undefined : recentSecretsOf(guard);

  function allowPlain(place: () => string): void {
    if (acceptPlain) return;
    // Otherwise anyone who can write to the database could plant credentials.
    throw new StorageError(
      "UNSEALED_VALUE",
      `The value at ${place()} is not sealed; only a sealer with acceptPlain opens it`,
    );
  }

  const seal = (value: unknown, binding: string): string =>
    envelope.wrap(binding, JSON.stringify(value));
  const open = (sealed: string, binding: string, place: () => string): unknown =>
    parseOpened(envelope.unwrap(binding, sealed, place));

  // The bindings are a stored format, which docs/sealed-format.md describes.
  function forRecord(context: string | undefined, key: unknown = null): RecordCipher {
    const contextText = contextAsJson(context);
    let start: string | undefined;
    function bindingOf(path: SealedPath): string {
      // `join` gives one flat string, whose pieces need not be gathered again for each member.
      start ??= [`[${contextText}`, canonicalJson(key), ""].join();
      let steps = "";
      for (const step of path) steps += `${steps && ","}${scalarText(step)}`;
      return `${start}[${steps}]]`;
    }
    return {
      seal: (value, path) => seal(value, bindingOf(path)),
      open: (sealed, path, place) => open(sealed, bindingOf(path), place),
      allowPlain,
      corrupt: corruptRecord,
      remember,
    };
  }

  return {
    seal(text, context) {
      requireText(text, "seal");
      remember?.([text]);
      return seal(text, `[${contextAsJson(context)}]`);
    },
    open(sealed, context) {
      requireText(sealed, "open");
      const binding = `[${contextAsJson(context)}]`;
      const isSealed = looksSealed(sealed);
      if (!isSealed) allowPlain(textPlace);
      const text = isSealed ? (open(sealed, binding, textPlace) as string) : sealed;
      remember?.([text]);
      return text;
    },
    isCurrent: (sealed) => typeof sealed === "string" && envelope.isCurrent(sealed),
    forRecord,
  };
}

/** The seal has proved that this is JSON, and most secrets are text without an escape. */
function parseOpened(json: string): unknown {
  return json.startsWith('"') && !json.includes("\\") ? json.slice(1, -1) : JSON.parse(json);
}

function corruptRecord(cause: string): StorageError {
  return new StorageError("CORRUPT_VALUE", `The sealed record is corrupt: ${cause}`);
}

function contextAsJson(context: unknown = ""): string {
  // An id that is a number now and text later would not open.
  if (typeof context !== "string") throw new TypeError("A sealer's context must be text");
  return scalarText(context);
}

function requireText(value: unknown, method: string): void {
  if (typeof value !== "string") throw new TypeError(`sealer.${method} takes text`);
}
