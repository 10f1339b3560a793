// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { isClosed, type Place, type RootType, type Store } from "../model/model.js";
import { ARRAY, DATE, isWithin, OBJECT } from "../schema/kinds.js";
import type { Part } from "./part.js";
import { docComment, isInherited, literal, memberAccess, memberKey } from "./print/literals.js";
import { toValueName } from "./print/names.js";
import { SourceFile } from "./print/source-file.js";
import { render } from "./print/template.js";
import { keyRedactorName } from "./redact.js";
import type { Declarations } from "./types/declarations.js";

type StoredType = RootType & { readonly store: Store };

export function emitStore(roots: readonly RootType[], types: Declarations): Part {
  const stored = roots.filter((root): root is StoredType => root.store !== undefined);
  if (stored.length === 0) return { files: {}, exports: [] };
  return {
    files: {
      "store.ts": emitStores(stored, types),
      "keys.ts": emitKeys(stored, types),
      "mock.ts": emitMocks(stored, types),
    },
    exports: [
      { from: "./store", types: stored.map(({ store }) => store.name) },
      { from: "./runtime/errors", values: ["NotFoundError"] },
    ],
  };
}

function keyTypeOf(file: SourceFile, { name, store }: StoredType, types: Declarations): string {
  const own = store.key.validKinds === OBJECT ? types.interfaceOf(store.key) : undefined;
  return own ? file.useType(own) : `${file.useType(name)}[${literal(store.keyName)}]`;
}

function emitStores(roots: readonly StoredType[], types: Declarations): string {
  const file = new SourceFile(roots.map(({ store }) => store.name));
  const options = file.declare("StoreOptions");
  const stores = roots.map((root) => ({
    name: root.name,
    storeName: root.store.name,
    doc: docComment(
      root.store.description ?? `Keeps ${root.name} records. Callers get defensive copies.`,
    ),
    type: file.useType(root.name),
    keyType: keyTypeOf(file, root, types),
  }));
  file.add(render("store", { options, stores }));
  return file.toString();
}

function emitMocks(roots: readonly StoredType[], types: Declarations): string {
  const file = new SourceFile(roots.map(({ store }) => `Mock${store.name}`));
  const runtime = {
    script: file.use("MockScript", "./runtime/mock-script"),
    options: file.useType("CallOptions", "./runtime/expectation"),
    expectation: file.useType("Expectation", "./runtime/expectation"),
    matcher: file.useType("Matcher", "./runtime/expectation"),
    method: file.useType("MockedMethod", "./runtime/expectation"),
  };
  for (const root of roots) {
    const { name, store } = root;
    file.add(
      render("mock", {
        ...runtime,
        name,
        storeName: store.name,
        storeType: file.useType(store.name, "./store"),
        type: file.useType(name),
        keyType: keyTypeOf(file, root, types),
        callType: file.declare(`${store.name}Call`),
        getMethod: file.declare(`get${name}Method`),
        storeMethod: file.declare(`store${name}Method`),
        redactKey: file.use(keyRedactorName(root), "./redact"),
        redactValue: file.use(`redact${name}`, "./redact"),
      }),
    );
  }
  return file.toString();
}

/** Key identity for backends, so that none of them has to list the key's fields. */
function emitKeys(roots: readonly StoredType[], types: Declarations): string {
  const file = new SourceFile();
  for (const root of roots) {
    const type = keyTypeOf(file, root, types);
    const [textName, partsName] = ["Text", "Parts"].map((suffix) =>
      file.declare(`${toValueName(root.name)}Key${suffix}`),
    );
    const { key } = root.store;
    const fields = types.interfaceOf(key) ? scalarFields(key) : undefined;

    let [text, parts] = ["JSON.stringify(key)", "[key]"];
    if (fields) {
      const members = [...fields]
        .sort()
        .map((name) => `${memberKey(name)}: ${memberAccess("key", name)},`);
      text = `JSON.stringify({\n${members.join("\n")}\n})`;
      parts = `[${fields.map((name) => memberAccess("key", name)).join(", ")}]`;
    } else if (key.validKinds & (OBJECT | DATE)) {
      text = `${file.use("canonicalJson", "./runtime/canonical-json")}(key)`;
      parts = `[${textName}(key)]`;
    }
    file.add(`/** The key as JSON with sorted members. Two keys give the same text only if they are equal. */
      export function ${textName}(key: ${type}): string {
        return ${text};
      }

      /** The key as a fixed number of primitives, to index by without building text. */
      export function ${partsName}(key: ${type}): unknown[] {
        return ${parts};
      }`);
  }
  return file.toString();
}

/** The names in a closed object that has only scalar members. */
function scalarFields({ validKinds, contents }: Place): string[] | undefined {
  const isFlat = [...contents.members].every(
    ([name, { place }]) =>
      !isInherited(name) && isWithin(place.validKinds, ~(DATE | ARRAY | OBJECT)),
  );
  const isFixed = validKinds === OBJECT && isClosed(contents) && contents.members.size > 0;
  return isFixed && isFlat ? [...contents.members.keys()] : undefined;
}
