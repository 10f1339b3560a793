// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { getMember, hasOwn, isObject, type Members } from "../core/objects.js";
import { isWritableDate } from "../core/timestamps.js";
import { dateToText, isJsonScalar, presentMembers, shallowCopy } from "./json-form.js";

/** A compiled check. It returns false at the first fault, unless the run gathers them all. */
export type Check = (data: unknown, run: Run) => boolean;

/** A rule that a value breaks. Its path and details may hold secrets. */
export interface Fault {
  path: string[];
  /** The steps of the path that are names from the schema. */
  publicNames: string[];
  rule: string;
  message: string;
  /** The member that is missing, or is too many. */
  member?: string | undefined;
  allowed?: readonly unknown[] | undefined;
}

/**
 * What is being checked:
 * - `memory`: the caller's value, with Dates, and perhaps with what JSON would lose.
 * - `copy`: the same, but each object is copied before it is read, so that a getter or a proxy
 *   cannot give an encoder something else than the check saw.
 * - `json`: parsed text, or a copy in that form.
 */
type Form = "memory" | "copy" | "json";

interface FaultTrail {
  faults: Fault[];
  path: string[];
  publicNames: string[];
}

/** One pass of the compiled checks over a value. Each `fail` method returns whether to go on. */
export class Run {
  readonly form: Form;
  /** Only a run that gathers faults has one. */
  readonly trail: FaultTrail | undefined;

  constructor(form: Form, trail?: FaultTrail) {
    this.form = form;
    this.trail = trail;
  }

  /** The same run for a branch, whose faults need not be the value's. */
  get quiet(): Run {
    return this.trail === undefined ? this : new Run(this.form);
  }

  /** The run for a member that the schema names. */
  at(name: string): Run {
    return this.trail === undefined ? this : below(this.trail, name, [name]);
  }

  atOther(step: string | number): Run {
    return this.trail === undefined ? this : below(this.trail, String(step), []);
  }

  fail(rule: string, message: string, member?: string, allowed?: readonly unknown[]): boolean {
    if (this.trail === undefined) return false;
    const { faults, path, publicNames } = this.trail;
    faults.push({ path, publicNames, rule, message, member, allowed });
    return true;
  }

  failUnknown(name: string): boolean {
    return this.fail("additionalProperties", "must NOT have additional properties", name);
  }

  failUnlisted(rule: "enum" | "const", allowed: readonly unknown[]): boolean {
    const what = rule === "const" ? "constant" : "one of the allowed values";
    return this.fail(rule, `must be equal to ${what}`, undefined, allowed);
  }

  failMissing(data: Members, required: readonly string[]): boolean {
    if (this.trail === undefined) return false;
    for (const name of required) {
      if (getMember(data, name) === undefined) this.fail("required", "is missing", name);
    }
    return true;
  }

  /** `member`, which stands at `owner[key]`, as the object that the check may read. Items need no such call. */
  own(owner: Members, key: string, member: unknown): unknown {
    if (this.form !== "copy" || typeof member !== "object") return member;
    const copy = shallowCopy(member);
    // Plain assignment is safe even for `__proto__`, since that is an own member already.
    owner[key] = copy;
    return copy;
  }

  /** Whether a value of which the schema says nothing would come back from JSON as it is. */
  holdsData(value: unknown): boolean {
    if (this.form === "json" || isJsonScalar(value)) return true;
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) {
        if (!this.holdsData(value[index])) return false;
      }
      return true;
    }
    if (!isObject(value)) return false;
    for (const name in value) {
      const member = hasOwn(value, name) ? value[name] : undefined;
      if (member !== undefined && !this.holdsData(this.own(value, name, member))) return false;
    }
    return true;
  }

  /** An object with just the members that JSON would have, for keywords that count or look them up. */
  presentMembers(data: unknown): unknown {
    return this.form !== "json" && isObject(data) ? presentMembers(data) : data;
  }

  takesDate(data: unknown): boolean {
    return this.form !== "json" && isWritableDate(data);
  }

  dateAsText(data: unknown): unknown {
    return this.form === "json" ? data : dateToText(data);
  }
}

export const IN_MEMORY: Run = /* @__PURE__ */ new Run("memory");
export const COPYING: Run = /* @__PURE__ */ new Run("copy");
export const AS_JSON: Run = /* @__PURE__ */ new Run("json");

function below({ faults, path, publicNames }: FaultTrail, step: string, names: string[]): Run {
  return new Run("json", {
    faults,
    path: [...path, step],
    publicNames: [...publicNames, ...names],
  });
}
