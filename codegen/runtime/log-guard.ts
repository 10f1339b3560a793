// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { wrapConsole } from "./console-guard.js";
import { REDACTED } from "./mask-uri.js";
import { MemberRules, type SchemaNames } from "./member-rules.js";
import { isObject } from "./objects.js";
import type { Redacted } from "./redaction.js";
import { spellingsOf } from "./spellings.js";
import { TextGuard } from "./text-guard.js";
import { TextIndex } from "./text-index.js";
import { orMasked } from "./to-json.js";

/** Masks secrets by schema, by name and by value. It never throws and never changes its input. */
export interface LogGuard {
  /** For pino's `hooks`. */
  readonly pinoHooks: { readonly streamWrite: (line: string) => string };
  /** The last format of a winston logger. */
  readonly winstonFormat: { readonly transform: <Info extends object>(info: Info) => Info };
  /** Masks all that `console` prints, until the returned function is called. */
  readonly wrapConsole: (console: object) => () => void;
  /**
   * Masks these texts wherever they stand, until the returned function is called. Each call counts,
   * so a text stays masked while anyone remembers it. Texts under 6 characters are passed over.
   * @redacts
   */
  readonly remember: (
    texts: string | Iterable<string | null | undefined> | undefined,
  ) => () => void;
  /**
   * A fresh JSON value with its secrets masked.
   * @redacts
   */
  readonly scrub: (value: unknown) => Redacted;
  /**
   * The text with its secrets masked. JSON stays JSON.
   * @redacts
   */
  readonly scrubText: (text: string) => string;
}

/** winston routes by this. Other symbols hold the finished line and a format's values. */
const LEVEL = Symbol.for("level");

export function createGuard(names: SchemaNames): LogGuard {
  const rules = new MemberRules(names);
  const remembered = new TextIndex();
  const texts = new TextGuard(rules, remembered);

  const scrub = (value: unknown): Redacted => orMasked(() => texts.maskValue(value));
  const scrubText = (text: string): string => orMasked(() => texts.mask(String(text)));

  const maskAny = (value: unknown): unknown =>
    typeof value === "string" ? scrubText(value) : scrub(value);

  function streamWrite(line: string): string {
    try {
      return line.startsWith("{") ? texts.maskJson(line) : texts.mask(line);
    } catch {
      return `{"msg":"${REDACTED}"}\n`;
    }
  }

  /** Some transports send the fields and not the line, so both are masked. */
  function transform<Info extends object>(info: Info): Info {
    const fields = scrub(info);
    const masked: Record<PropertyKey, unknown> = isObject(fields) ? fields : { message: fields };
    for (const symbol of Object.getOwnPropertySymbols(info)) {
      const value: unknown = orMasked(() => Reflect.get(info, symbol) as unknown);
      masked[symbol] = symbol === LEVEL ? value : maskAny(value);
    }
    return masked as Info;
  }

  function remember(given: Parameters<LogGuard["remember"]>[0]): () => void {
    const secrets = Array.from(typeof given === "string" ? [given] : (given ?? []));
    const spellings = secrets.flatMap((secret) =>
      typeof secret === "string" ? [...spellingsOf(secret)] : [],
    );
    for (const spelling of spellings) remembered.change(spelling, 1);
    return () => {
      for (const spelling of spellings.splice(0)) remembered.change(spelling, -1);
    };
  }

  return {
    pinoHooks: { streamWrite },
    winstonFormat: { transform },
    wrapConsole: (target) => wrapConsole(target, rules, texts),
    remember,
    scrub,
    scrubText,
  };
}
