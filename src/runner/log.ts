// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import {
  type DCRCredentials,
  redactDCRCredentials,
  secretsOfDCRCredentials,
} from "../generated/index.js";
import { REDACTED, withoutEchoes } from "./echoes.js";
import { type ResolveRequest, secretsOfRequest } from "./request.js";

type Level = "debug" | "info" | "warn" | "error";

/** A logger in the shape of pino's. */
export type Logger = Record<Level, (fields: Record<string, unknown>, message: string) => void>;

/** The only way from the resolver to a logger. It says which request a line is about. */
export class Log {
  readonly #logger: Logger | undefined;
  readonly #request: ResolveRequest;

  constructor(logger: Logger | undefined, request: ResolveRequest) {
    this.#logger = logger;
    this.#request = request;
  }

  write(level: Level, message: string, fields: Record<string, unknown> = {}): void {
    const { upstreamIssuer, providerName } = this.#request;
    try {
      this.#logger?.[level](
        { upstreamIssuer, ...(providerName ? { providerName } : {}), ...fields },
        message,
      );
    } catch {
      // A broken logger must not cost a registration.
    }
  }

  /** The same with a record, whose view is only built if there is a logger. */
  writeRecord(level: Level, message: string, record: DCRCredentials, fields: object = {}): void {
    if (this.#logger) this.write(level, message, { ...fields, credentials: this.#view(record) });
  }

  /** The record redacted, and without any field in which the server repeated a secret. */
  #view(record: DCRCredentials): unknown {
    // Some servers put the token into this URI's path, in any encoding.
    const origin = record.registrationClientUri && URL.parse(record.registrationClientUri)?.origin;
    const view = redactDCRCredentials({
      ...record,
      registrationClientUri: origin && `${origin}/${REDACTED}`,
    });
    const secrets = [...secretsOfDCRCredentials(record), ...secretsOfRequest(this.#request)];
    return JSON.parse(JSON.stringify(view), (_, value) =>
      typeof value === "string" ? withoutEchoes(value, secrets) : value,
    );
  }
}
