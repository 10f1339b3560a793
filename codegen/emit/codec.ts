// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { RootType } from "../model/model.js";
import { emitChecks } from "./checks/checks.js";
import { DateConverters } from "./dates.js";
import type { EmitOptions, Part } from "./part.js";
import { RUNTIME, SourceFile } from "./print/source-file.js";
import { unlessTypeNames } from "./type-names.js";
import type { Declarations } from "./types/declarations.js";

function codecExports({ name }: RootType): string[] {
  return ["assert", "decode", "encode", "is"].map((verb) => verb + name);
}

function schemaName({ name }: RootType): string {
  return `schemaOf${name}`;
}

/** What `codec.ts` exports for other generated modules, and `index.ts` does not pass on. */
export function rulesName({ name }: RootType): string {
  return `rulesOf${name}`;
}

/** `isT`, `assertT`, `encodeT`, `decodeT` and `schemaOfT`: thin calls of the runtime with the type's own pieces. */
export function emitCodec(
  roots: readonly RootType[],
  types: Declarations,
  { uncheckedFormats = [] }: EmitOptions,
): Part {
  const checks = emitChecks(roots, uncheckedFormats);
  const file = new SourceFile(
    roots.flatMap((root) => [...codecExports(root), schemaName(root), rulesName(root)]),
  );
  const dates = new DateConverters(file, roots, types);

  for (const root of roots) {
    const { name } = root;
    const type = file.useType(name);
    const rules = rulesName(root);
    const convertDates = dates.functionFor(root);
    const input = convertDates ? `, ${file.helperType("DatesOrText")}<${type}>` : "";
    const outline = checks.outlineOf(root);
    file.add(`export const ${rules}: ${file.helperType("Rules")} = {
      typeName: "${name}",
      check: ${file.use(`check${name}`, "./checks")},
      redact: ${file.use(`redact${name}`, "./redact")},
      ${convertDates ? `convertDates: ${convertDates},` : ""}${checks.needsCopy(root) ? "needsCopy: true," : ""}
    };

    /** Whether \`value\` fits the schema in its in-memory form, formats included. It never throws. */
    export function is${name}(value: unknown): value is ${type} {
      return ${file.helper("isValid")}(${rules}, value);
    }

    /** Throws a \`ValidationError\`, which is safe to log, unless \`value\` fits the schema. */
    export function assert${name}(value: unknown): asserts value is ${type} {
      ${file.helper("assertValid")}(${rules}, value);
    }

    /** Validates \`value\` and returns it as JSON text, secrets included. Never log the result. */
    export function encode${name}(value: ${type}): string {
      return ${file.helper("toText")}(${rules}, value${outline ? `, ${file.use(outline, "./checks")}` : ""});
    }

    /** Parses and validates JSON text and revives its dates, or throws a \`ValidationError\`. */
    export function decode${name}(text: string, options?: ${file.helperType("DecodeOptions")}): ${type} {
      return ${file.helper("fromText")}(${rules}, text, options);
    }

    export const ${schemaName(root)}: ${file.helperType("StandardSchema")}<${type}${input}> = /* @__PURE__ */ ${file.helper("toSchema")}(${rules});`);
  }
  dates.writeAll();
  return {
    files: { "codec.ts": file.toString(), "checks.ts": checks.code },
    exports: [
      {
        from: "./codec",
        values: [
          ...roots.flatMap(codecExports),
          ...unlessTypeNames(roots.map(schemaName), roots, types),
        ],
      },
      { from: RUNTIME, values: ["ValidationError"] },
    ],
  };
}
