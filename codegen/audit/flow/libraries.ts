// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { words } from "../../support/text.js";
import { type Path, RESULT } from "../want.js";

// All that the audit knows of libraries. A pattern is tried on each name of a function: as it is
// written, by where it came from (`axios.create().get`), and by its owner's type (`Redis.get`).

/** Matches one of these names, alone or at the end of a longer one. */
function ending(list: string): RegExp {
  return new RegExp(`(?:^|\\.)(?:${alternatives(list)})$`);
}

/** Matches just one of these names. */
function exactly(list: string): RegExp {
  return new RegExp(`^(?:globalThis\\.|window\\.)?(?:${alternatives(list)})$`);
}

function alternatives(list: string): string {
  return [...words(list)]
    .map((name) => name.replace(/[.()$]/g, "\\$&").replaceAll("*", ".*"))
    .join("|");
}

export const COPIES = exactly(
  "structuredClone Object.freeze Object.seal Promise.resolve *cloneDeep _.clone lodash.clone klona rfdc()",
);
export const OMITS = ending("omit");
export const PICKS = ending("pick");

export type Effect = (typeof FUNCTIONS)[number]["effect"];

/** What functions pass on from their arguments to their result. Any other passes on nothing. */
export const FUNCTIONS = [
  { effect: "json", names: exactly("JSON.stringify") },
  {
    effect: "parses",
    names: exactly("JSON.parse JSON5.parse yaml.parse YAML.parse yaml.load js-yaml.load"),
  },
  { effect: "url", names: exactly("URL url.URL URL.parse url.parse") },
  {
    effect: "text",
    names: exactly(`String String.raw Number parseInt parseFloat Buffer.from Buffer.concat btoa atob
      TextEncoder.encode TextDecoder.decode encodeURI encodeURIComponent decodeURI decodeURIComponent
      path.join path.resolve path.posix.join styleText util.styleText dedent chalk chalk.* kleur.*
      picocolors.* ansi-colors.* querystring.escape querystring.parse qs.parse`),
  },
  {
    effect: "prints",
    names:
      exactly(`inspect format stringify *.stringify *Stringify *-stringify util.inspect util.format
      util.formatWithOptions url.format yaml.dump js-yaml.dump sprintf pretty-format*`),
  },
  { effect: "copies", names: COPIES },
  { effect: "copies", names: OMITS },
  { effect: "copies", names: PICKS },
  {
    effect: "copies",
    names: exactly("Promise.all Zod*.parse Zod*.parseAsync serializeError AxiosHeaders"),
  },
  {
    effect: "merges",
    names: exactly("Object.assign _.merge lodash.merge _.defaults lodash.defaults deepmerge defu"),
  },
  { effect: "requests", names: exactly("Request") },
  { effect: "collects", names: exactly("Array.from Array.fromAsync Set") },
  {
    effect: "pairs",
    names: exactly("Object.fromEntries Map Headers URLSearchParams url.URLSearchParams"),
  },
  { effect: "lists", names: exactly("Object.keys Object.values Object.entries") },
  { effect: "picksOne", names: exactly("Promise.race Promise.any") },
  { effect: "settles", names: exactly("Promise.allSettled") },
  { effect: "promises", names: exactly("Promise") },
] as const;

/** A library that keeps what it was given. */
export interface Client {
  readonly names: RegExp;
  /** All arguments and the options of the client, a command and its arguments, or only the address. */
  readonly keeps: "request" | "command" | "address";
  /** The members of its errors that hold this. */
  readonly error: ReadonlySet<string>;
  /** The same for its results. */
  readonly result?: ReadonlySet<string>;
}

export const CLIENTS: readonly Client[] = [
  {
    names:
      /^(?:(?:child_process|cp|childProcess)\.)?exec(?:File|Command)?(?:Sync|Async|Promise)?$|^execa|^zx\.\$/,
    keeps: "command",
    error: words("message stack cmd command shortMessage escapedCommand spawnargs"),
  },
  {
    names: exactly("spawn child_process.spawn spawn*.on"),
    keeps: "command",
    error: words("spawnargs"),
    result: words("spawnargs"),
  },
  {
    names: exactly("spawnSync child_process.spawnSync"),
    keeps: "command",
    error: new Set(),
    result: words("error.spawnargs"),
  },
  { names: /^(?:simple-git|[sS]impleGit)\b/, keeps: "command", error: words("task.commands") },
  {
    names: exactly("node-fetch"),
    keeps: "address",
    error: words("message stack"),
    result: words("url"),
  },
  // The errors of the built-in `fetch` hold nothing of the request.
  { names: exactly("fetch"), keeps: "address", error: new Set(), result: words("url") },
  {
    names:
      /(?:^|\.)(?:g?axios|G?[aA]xios(?:Instance|Static)?|[hH]ttp(?:Service|Client))(?:$|[.(])|(?:^|\.)[hH]ttp\.(?:post|put|patch|delete)$/,
    keeps: "request",
    error: words("config request response.config response.request"),
    result: words("config request"),
  },
  {
    names: /^(?:got|Got|ky|KyInstance|superagent|needle|request-promise(?:-native)?)(?:$|[.(])/,
    keeps: "request",
    error: words("options request response.request response.req"),
    result: words("request req"),
  },
  {
    names:
      /(?:^|\.)(?:(?:io)?redis|(?:io)?valkey|Valkey|(?:IO)?Redis(?:Client(?:Type)?)?|redisClient)(?:$|[.(])|^createClient(?:$|\(\)\.(?:connect|auth|on|ping|get|set)$)/,
    keeps: "request",
    error: words("command previousErrors lastNodeError"),
  },
];

/** Calls that make a client, which then shows its options when it is printed. */
export const MAKES_CLIENT = ending("create extend defaults createClient createCluster duplicate");

/** The levels of pino, winston, bunyan and syslog. */
const LEVELS =
  "trace debug silly verbose http info notice warn warning error crit critical alert emerg fatal log";

/** Methods that log on any object. */
export const LOG_METHOD = new RegExp(`\\.#?(?:${alternatives(LEVELS)}|child)$`);
/** Functions that log, if the project does not say what they do. */
export const LOG_FUNCTION = new RegExp(
  `^(?:${alternatives(LEVELS.replace(" http", ""))}|log(?:Trace|Debug|Verbose|Info|Warn|Warning|Error|Fatal|Message|Event)|debugLog|logger)$`,
);

/** Other functions whose arguments people get to read. */
export const SINKS: readonly RegExp[] = [
  /(?:^|\.)[cC]onsole\.(?!Console$)[^.]+$/,
  ending("stdout.write stdout.end stderr.write stderr.end process.emitWarning"),
  // What `debug` and `util.debuglog` return.
  /^(?:util\.|debug\.)?(?:\w*[dD]ebug\w*|debug\.default)\(\)(?:\.extend\(\))*$/,
  // A level that is chosen at run time, and a log file.
  /[lL]og(?:ger)?\.\?$|[lL]og(?:File|Stream)\.write$|[oO]utputChannel\.append(?:Line)?$/,
  /^(?:@actions\/)?core\.(?:setFailed|startGroup|group|summary\.add\w+)$|^setFailed$/,
  ending("captureException captureMessage captureEvent addBreadcrumb setExtra setExtras"),
  /(?:[sS]entry|[sS]cope)[^.]*\.set(?:Context|Tags?|User|Attributes?)$/,
  ending("startSpan startActiveSpan startInactiveSpan recordException setAttributes"),
  /[sS]pan[^.]*\.(?:setAttributes?|addEvent|setStatus|updateName|setTag|addTags)$/,
  /^(?:consola|signale|ora|@clack\/prompts\.log)(?:\(\))?\.(?:success|fail|start|succeed|box|message|step)$/,
];

export const MAKES_PINO = /^(?:pino|pino\.(?:pino|default))$/;

/** Calls whose first argument has fields that a logger puts into every line, and the way to those. */
export const LOGGER_FIELDS: readonly { names: RegExp; path: Path }[] = [
  { names: MAKES_PINO, path: ["base"] },
  { names: MAKES_PINO, path: ["mixin", RESULT] },
  { names: ending("createLogger"), path: ["defaultMeta"] },
  { names: ending("setBindings"), path: [] },
];

export const LISTENS = words("on once addListener prependListener prependOnceListener");
/** What these emit goes over the network, and not to their own listeners. */
export const EMITS_TO_PEER = /socket|^io\b/i;
export const LOG_EVENT = words("trace debug verbose info warn warning log");

/** Functions that only show their later arguments, after a test or a file. */
export const ASSERTS = exactly(
  "console.assert Console.assert assert assert.ok assert/strict assert/strict.ok invariant tiny-invariant",
);
export const WRITES_TO_FILE = ending("writeSync writeFileSync appendFile appendFileSync");
export const REJECTS = exactly("Promise.reject reject");
