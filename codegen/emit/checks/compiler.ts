// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { KeywordCxt, SchemaCxt } from "ajv";
import type { Ajv2020 } from "ajv/dist/2020.js";
import { compilePattern, escapePattern } from "../../runtime/core/patterns.js";
import { loadPackage } from "../../support/package-files.js";
import { literal } from "../print/literals.js";
import type { SourceFile } from "../print/source-file.js";
import { _, Name, raw, wrapKeyword } from "./code.js";
import type { Check } from "./definitions.js";
import { mendTracking } from "./evaluation.js";
import { reportFaultsToRun } from "./faults.js";
import { patternFormats } from "./formats.js";
import { ownKeywords, ownStatements } from "./keywords.js";

const [START, END] = ["/* start */", "/* end */"];

/** What ajv's code asks for, and the helper that stands for it. Left alone, it would call `require`. */
const HELPERS = [
  { wanted: 'require("ajv/dist/runtime/equal").default', name: "isEqual" },
  { wanted: 'require("ajv/dist/runtime/ucs2length").default', name: "textLength" },
  { wanted: 'require("compilePattern")', name: "compilePattern" },
];

/** Has ajv compile the body of each check, and gives it a frame of ours in place of ajv's. */
export class Compiler {
  readonly #ajv: Ajv2020;
  readonly #file: SourceFile;
  readonly #statements: ReturnType<typeof ownStatements>;
  readonly #declared = {};
  /** What to write for each name that ajv gave to a helper. */
  readonly #helpers = new Map<string, string>();
  #check: Check | undefined;

  constructor(file: SourceFile) {
    this.#file = file;
    this.#statements = ownStatements(file);
    const { Ajv2020 }: typeof import("ajv/dist/2020.js") = loadPackage("ajv/dist/2020.js");
    const regExp = Object.assign((source: string) => compilePattern(source), {
      code: 'require("compilePattern")',
    });
    const ajv = new Ajv2020({
      allErrors: true,
      ownProperties: true,
      strict: false,
      strictNumbers: true,
      meta: false,
      validateSchema: false,
      logger: false,
      formats: patternFormats(),
      // Only the source is wanted, and it does not run without the rest of its file.
      code: { source: true, lines: true, regExp, process: () => "return () => true" },
    });
    ajv.opts.dynamicRef = false;
    ajv.removeKeyword("multipleOf");
    ajv.addVocabulary([
      ...ownKeywords(file),
      { keyword: "body", code: (context) => this.#writeBody(context) },
    ]);
    wrapKeyword(ajv, "uniqueItems", (context, original) => {
      Object.assign(context, { parentSchema: { items: { type: context.parentSchema.itemType } } });
      original();
    });
    mendTracking(ajv);
    reportFaultsToRun(ajv);
    this.#ajv = ajv;
  }

  /** The function for a check, after the constants that it is the first to need. */
  compile(check: Check, isExported: boolean): string {
    const run = this.#file.helperType("Run");
    const head = `${isExported ? "export " : ""}function ${check.name}(data: unknown, run: ${run}): boolean {\n`;
    const { definition: parentSchema, isTracked } = check;
    const isOwn = Object.keys(parentSchema).every((keyword) => keyword in this.#statements);
    if (isTracked || !isOwn) return this.#compileWithAjv(check, head);

    // Most objects need only our own statements, which ajv would take far longer to pass on.
    const statements = Object.entries(this.#statements)
      .filter(([keyword]) => parentSchema[keyword] !== undefined)
      .map(([keyword, write]) => write({ schema: parentSchema[keyword], parentSchema }))
      .map((statement) => `${statement}${/[;}]$/.test(statement) ? "" : ";"}\n`);
    return `${head}${statements.join("")}return true;\n}`;
  }

  #compileWithAjv(check: Check, head: string): string {
    const { name, definition, isTracked } = check;
    this.#check = check;
    // Tracking adds bookkeeping to every keyword.
    this.#ajv.opts.unevaluated = isTracked;
    const { validateCode = "", scopeValues = {} } = this.#ajv.compile({ body: true }).source ?? {};
    const body = validateCode
      .slice(validateCode.indexOf(START) + START.length, validateCode.lastIndexOf(END))
      // ajv ends each piece of code with a semicolon.
      .replace(/^;\n|(?<=^\}|;);$/gm, "")
      // In a plain object, `constructor` would always seem evaluated.
      .replace(/(?<=\bprops\d+ (?:=|\|\|) )\{\};$/gm, "Object.create(null);");

    const { schema: _unused, ...values } = scopeValues;
    let constants = String(this.#ajv.scope.scopeCode(values, this.#declared));
    for (const { wanted, name: helper } of HELPERS) {
      const [line, alias] =
        new RegExp(`^const (\\w+) = ${escapePattern(wanted)};\\n`, "m").exec(constants) ?? [];
      if (line === undefined || alias === undefined) continue;
      constants = constants.replace(line, "");
      // The comment lets a bundler drop the patterns of checks that a program does not use.
      this.#helpers.set(
        alias,
        (helper === "compilePattern" ? "/* @__PURE__ */ " : "") + this.#file.helper(helper),
      );
    }
    if (body.includes(`${name}$schema`))
      constants += `const ${name}$schema = ${literal(definition)};\n`;

    const counter = /^errors|[ (]errors\b/m.test(body.replace(/"(?:[^"\\]|\\.)*"/g, ""))
      ? "let errors = 0;\n"
      : "";
    const code = `${constants}${head}${counter}${body}return true;\n}`;
    // In an object literal, only a computed `__proto__` makes an own member. Text from a schema has
    // its quotes and line ends escaped, so no replacement here can touch it.
    return code
      .replace(/(?<=[{,])"__proto__":/g, '["__proto__"]:')
      .replace(/"(?:[^"\\\n]|\\.)*"|\bfunc\d+/g, (token) => this.#helpers.get(token) ?? token)
      .replace(/^(const pattern\d+ = .*), "u"\);$/gm, "$1);");
  }

  #writeBody(context: KeywordCxt): void {
    const { gen } = context;
    const { name = "", definition = {}, isTracked } = this.#check ?? {};
    gen.code(raw(START));
    const inner: SchemaCxt = context.subschema(
      {
        schema: definition,
        schemaPath: raw(""),
        errSchemaPath: "",
        topSchemaRef: raw(`${name}$schema`),
      },
      gen.name("valid"),
    );
    if (isTracked) {
      // A caller reads these right after the call.
      for (const key of ["props", "items"] as const) {
        const seen = inner[key];
        gen.code(
          _`${raw(`${name}.${key}`)} = ${seen instanceof Name ? seen : raw(literal(seen ?? (key === "props" ? {} : 0)))}`,
        );
      }
    }
    gen.code(raw(END));
  }
}
