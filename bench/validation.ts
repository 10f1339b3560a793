// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { Ajv2020 } from "ajv/dist/2020.js";
import { fullFormats } from "ajv-formats/dist/formats.js";
import { Compile } from "typebox/compile";
import { z } from "zod";
import { importBuilt, repository, runScript, scratchProject } from "./built.js";
import { assertAgrees, compare, records, type Work } from "./contest.js";

type Test = (value: unknown) => boolean;

/** The peers' validators for a schema. Each must refuse `invalid`, or it would be no contest. */
function peersFor(schema: object, invalid: unknown): Record<"ajv" | "TypeBox" | "zod", Test> {
  const [typeBox, zod] = [Compile(schema), z.fromJSONSchema(schema as never)];
  const peers: Record<"ajv" | "TypeBox" | "zod", Test> = {
    ajv: new Ajv2020({ strict: false, formats: fullFormats }).compile(schema),
    TypeBox: (value) => typeBox.Check(value),
    zod: (value) => zod.safeParse(value).success,
  };
  for (const [name, test] of Object.entries(peers)) assert.equal(test(invalid), false, name);
  return peers;
}

async function contest(
  title: string,
  ours: Work,
  peers: Record<string, Work>,
  target: number | undefined,
): Promise<void> {
  for (const [name, work] of Object.entries(peers)) await assertAgrees(name, work, ours);
  await compare(title, { credgen: ours, ...peers }, target);
}

function overValues(
  values: readonly unknown[],
  works: Record<string, (value: unknown) => unknown>,
): Record<string, Work> {
  return Object.fromEntries(
    Object.entries(works).map(([name, work]): [string, Work] => [
      name,
      (_, index) => work(values[index]),
    ]),
  );
}

const orders = records.map(({ clientId, clientSecret }, index) => ({
  id: clientId,
  customer: `Customer ${index}`,
  pin: clientSecret,
  items: Array.from({ length: 10 }, (_, item) => ({
    sku: `sku-${index}-${item}`,
    count: item,
    isGift: item % 3 === 0,
  })),
}));

async function nestedRecord(isClosed: boolean): Promise<void> {
  const object = (properties: object): object => ({
    type: "object",
    properties,
    required: Object.keys(properties),
    ...(isClosed && { additionalProperties: false }),
  });
  const text = { type: "string" };
  const item = object({ sku: text, count: { type: "integer" }, isGift: { type: "boolean" } });
  const schema = object({
    id: text,
    customer: text,
    pin: { ...text, "x-secret": true },
    items: { type: "array", items: item },
  });

  const folder = scratchProject();
  writeFileSync(path.join(folder, "order.json"), JSON.stringify(schema));
  writeFileSync(
    path.join(folder, "tsconfig.json"),
    '{ "compilerOptions": { "module": "nodenext" } }',
  );
  runScript(folder, "dist/codegen/cli.js", "order.json", "--out", "out", "--emit", "codec");
  runScript(folder, "node_modules/typescript/bin/tsc");
  const { isOrder, encodeOrder } = await import(
    pathToFileURL(path.join(folder, "out/index.js")).href
  );

  const peers = peersFor(schema, { ...orders[0], items: [{}] });
  // ajv never looks at the other members of an open object, and so has no target to set there.
  const title = isClosed ? "ten nested objects" : "the same, open";
  await contest(
    `isT, ${title}`,
    (_, index) => isOrder(orders[index]),
    overValues(orders, isClosed ? peers : { ajv: peers.ajv }),
    isClosed ? 0.6 : undefined,
  );
  if (!isClosed) return;
  // Text that was joined from pieces costs more at its first use, so that is timed too.
  const uses: Record<string, (text: string) => unknown> = {
    [title]: (text) => text,
    "and its bytes counted": (text) => Buffer.byteLength(text),
  };
  for (const [name, use] of Object.entries(uses)) {
    await contest(
      `encodeT, ${name}`,
      (_, index) => use(encodeOrder(orders[index])),
      overValues(orders, {
        "ajv, stringify": (value) => peers.ajv(value) && use(JSON.stringify(value)),
      }),
      0.9,
    );
  }
}

async function validation(): Promise<void> {
  const { isDCRCredentials } = await importBuilt<typeof import("../src/index.js")>("src/index.js");
  const schema = JSON.parse(
    readFileSync(path.join(repository, "schema/dcr-credentials.schema.json"), "utf8"),
  );
  const jsonForms: object[] = JSON.parse(JSON.stringify(records));
  await nestedRecord(true);
  await contest(
    "isDCRCredentials",
    isDCRCredentials,
    overValues(jsonForms, peersFor(schema, { ...jsonForms[0], tokenEndpoint: "no uri" })),
    3,
  );
  await nestedRecord(false);
}

export const validationBenchmarks = { validation };
