// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { Console } from "node:console";
import { Writable } from "node:stream";
import { pino } from "pino";
import winston from "winston";

/** A stream, and a function that takes what was written to it since the last time. */
export function capture() {
  let output = "";
  const stream = new Writable({
    write(chunk, _, done) {
      output += chunk;
      done();
    },
  });
  return {
    stream,
    take() {
      const taken = output;
      output = "";
      return taken;
    },
  };
}

/** Real loggers, set up as the manual says, each as a function from a message and fields to the line. */
export function guardedLoggers(guard = undefined) {
  const { stream, take } = capture();
  const logger = pino({ timestamp: false, hooks: guard?.pinoHooks ?? {} }, stream);
  const { combine, errors, json } = winston.format;
  const format = combine(errors(), json(), ...(guard ? [guard.winstonFormat] : []));
  const terminal = new Console({ stdout: stream, inspectOptions: { depth: 8 } });
  guard?.wrapConsole(terminal);

  const writers = {
    pino: (message, fields) => logger.info(fields, message),
    "pino's child": (message, fields) => logger.child(fields).info(message),
    // A winston logger writes a tick later, so only its formats are run here.
    winston: (message, fields) =>
      stream.write(format.transform({ level: "info", message, ...fields })[Symbol.for("message")]),
    console: (message, fields) => terminal.log(message, fields),
    scrub: (message, fields) =>
      stream.write(JSON.stringify(guard?.scrub({ message, fields }) ?? { message, fields })),
  };
  const lineOf = (write) => (message, fields) => {
    write(message, fields);
    return take();
  };
  return Object.fromEntries(Object.entries(writers).map(([name, write]) => [name, lineOf(write)]));
}
