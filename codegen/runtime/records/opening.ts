// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { fromJson } from "../codec/codec.js";
import { isJsonScalar, textToDate } from "../codec/json-form.js";
import { AS_JSON } from "../codec/run.js";
import { ValidationError } from "../core/errors.js";
import { getMember, hasOwn, isObject, type Members, setMember } from "../core/objects.js";
import { secretsHiddenBy } from "../redact/secrets-of.js";
import { cipherOf, pathOf, pathOfNames } from "./binding.js";
import type { RecordRules, Shape } from "./layout.js";
import { looksSealed, type RecordCipher, type Sealer } from "./sealer.js";
import { isMarked } from "./secrecy.js";
import { asJsonScalar, pointerTo, rootSpot, type Spot, spotIn, spotsIn } from "./spots.js";

/** In a rolling deploy, a newer release may have written members that this one does not know. */
const OPENING = { dropUnknown: true };

export function openRecord<T>(
  rules: RecordRules,
  sealed: unknown,
  sealer: Sealer,
  context: string | undefined,
): T {
  const cipher = cipherOf(sealer, context);
  try {
    const root = rootSpot(rules, sealed);
    const opener = new Opener(rules, cipher);
    if (rules.key !== undefined && isObject(sealed)) {
      opener.key = opener.open(spotIn(root, rules.key));
      opener.cipher = sealer.forRecord(context, opener.key);
    }
    const json = opener.open(root);
    cipher.remember?.(secretsHiddenBy(rules.codec.redact, json));
    const { check, convertDates } = rules.codec;
    // The opener has looked at every value already, which `fromJson` would do again.
    if (opener.hasStrays || !check(json, AS_JSON)) return fromJson(rules.codec, json, OPENING);
    return (convertDates ? convertDates(json, textToDate) : json) as T;
  } catch (error) {
    if (error instanceof ValidationError) throw cipher.corrupt(error.message);
    if (getMember(error, "name") === "StorageError") throw error;
    // A stack overflow, or whatever a getter may throw.
    throw cipher.corrupt("it is cyclic, nested too deeply or unreadable");
  }
}

/** Opens sealed text wherever it stands, so that a row outlives a change of the marks. */
class Opener {
  readonly #rules: RecordRules;
  cipher: RecordCipher;
  /** The record's key, which is opened first. */
  key: unknown;
  /** Whether it met something that JSON cannot hold. */
  hasStrays = false;

  constructor(rules: RecordRules, cipher: RecordCipher) {
    this.#rules = rules;
    this.cipher = cipher;
  }

  /** A copy in the JSON form. */
  open(spot: Spot): unknown {
    const { value } = spot;
    if (isSealed(value)) return this.cipher.open(value, pathOf(spot), this.#placeOf(spot));
    // Not for a guess, which may be new in this release and must not lock anyone out of their rows.
    if (value !== null && value !== undefined && isMarked(spot))
      this.cipher.allowPlain(this.#placeOf(spot));
    if (Array.isArray(value)) return spotsIn(spot).map((item) => this.open(item));
    if (isObject(value)) return this.#openMembers(spot, value);
    const scalar = asJsonScalar(value);
    this.hasStrays ||= !isJsonScalar(scalar);
    return scalar;
  }

  #openMembers(object: Spot, members: Members): Members {
    // Spreading and then overwriting a few members is much faster than adding each.
    const copy = { ...members };
    for (const name in copy) {
      const value = copy[name];
      if (!hasOwn(copy, name) || isPlainMember(object.shape, name, value)) continue;
      if (value === undefined) delete copy[name];
      else if (object.owner === undefined && name === this.#rules.key) copy[name] = this.key;
      else {
        const member = this.#withOpenName(spotIn(object, name, value), object);
        if (member.step !== name) delete copy[name];
        setMember(copy, member.step as string, this.open(member));
      }
    }
    return copy;
  }

  #withOpenName(member: Spot, object: Spot): Spot {
    if (member.isListed || !isSealed(member.step)) return member;
    const name = this.cipher.open(member.step, pathOfNames(object), this.#placeOf(object));
    return spotIn(object, name as string, member.value);
  }

  #placeOf(spot: Spot): () => string {
    return () => pointerTo(spot, this.#rules) || "the top of the record";
  }
}

function isSealed(value: unknown): value is string {
  return typeof value === "string" && looksSealed(value);
}

/** Most members are scalars that stay as they are, and it takes no spot to tell. */
function isPlainMember({ members }: Shape, name: string, value: unknown): boolean {
  const layout = members?.[name];
  return (layout === "plain" || layout === "uri") && isJsonScalar(value) && !isSealed(value);
}
