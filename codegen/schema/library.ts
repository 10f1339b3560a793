// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Document } from "../read/document.js";
import { readDocument } from "../read/read-document.js";
import { maskUri } from "../runtime/mask-uri.js";
import { getMember, isObject, type Members } from "../runtime/objects.js";
import { type Diagnostics, quote, refusal } from "../support/diagnostics.js";
import { DEFAULT_DRAFT, type Draft, draftOf } from "./drafts.js";
import { isSchema, positionOf, type Resource, type Site, subschemaSlots } from "./site.js";

export interface LibraryHooks {
  /** Called before a file is read, or when one is looked for in vain. */
  onFile(file: string): void;
  /** Called once for each schema object, used or not. */
  onSite(site: Site): void;
}

/** The files of a run, each read once, with their `$id`s and anchors indexed. */
export class Library {
  readonly hooks: LibraryHooks;
  readonly #diagnostics: Diagnostics;
  readonly #files = new Map<string, Site | undefined>();
  readonly #resources = new Map<string, Resource[]>();
  readonly #sites = new WeakMap<object, Site>();

  constructor(diagnostics: Diagnostics, hooks: LibraryHooks) {
    this.#diagnostics = diagnostics;
    this.hooks = hooks;
  }

  /** The top of a file, or `undefined` once the reason is reported. */
  load(file: string): Site | undefined {
    const identity = realPath(file);
    if (!this.#files.has(identity)) {
      this.hooks.onFile(file);
      const read = (): Site => this.#indexDocument(readDocument(file, this.#diagnostics));
      this.#files.set(identity, this.#diagnostics.attempt(read));
    }
    return this.#files.get(identity);
  }

  /** The resource with this `$id`. Files copied from each other share ids, so `near` wins. */
  resource(uri: string, near: Document): Resource | undefined {
    const candidates = this.#resources.get(uri) ?? [];
    return candidates.find(({ root }) => root?.document === near) ?? candidates[0];
  }

  /** The site of `owner[key]`, which lies somewhere below `parent`. */
  child(parent: Site, owner: object, key: string): Site {
    const offset = parent.document.offsetOf(owner, key) ?? parent.offset;
    const value = getMember(owner, key);
    return this.knownSite(value) ?? this.#index({ ...parent, value, offset, key });
  }

  knownSite(value: unknown): Site | undefined {
    return isObject(value) ? this.#sites.get(value) : undefined;
  }

  #indexDocument(document: Document): Site {
    const { value, file } = document;
    const resource = newResource(pathToFileURL(file).href);
    const top: Site = {
      value,
      document,
      offset: 0,
      draft: DEFAULT_DRAFT,
      resource,
      key: undefined,
    };
    if (!isSchema(value)) {
      throw refusal(
        positionOf(top),
        "the file holds no schema",
        'A schema is an object, such as { "type": "string" }.',
      );
    }
    resource.root = this.#index({ ...top, draft: declaredDraft(top) });
    return resource.root;
  }

  #index(inherited: Site): Site {
    const { value } = inherited;
    if (!isObject(value)) return inherited;

    const site = this.#identify(inherited, value);
    this.#sites.set(value, site);
    const { anchors, dynamicAnchors, root = site } = site.resource;
    for (const name of [value.$anchor, value.$dynamicAnchor]) {
      if (typeof name === "string") anchors.set(name, site);
    }
    if (typeof value.$dynamicAnchor === "string") dynamicAnchors.set(value.$dynamicAnchor, site);
    if (value.$recursiveAnchor === true && root === site) dynamicAnchors.set("", site);

    this.hooks.onSite(site);
    for (const [owner, key] of subschemaSlots(value)) this.child(site, owner, key);
    return site;
  }

  /** Applies `$id`, which can start a resource and, up to draft-07, name an anchor. */
  #identify(inherited: Site, value: Members): Site {
    const id =
      value[inherited.draft === 4 ? "id" : "$id"] ?? (inherited.key ? undefined : value.$id);
    const isIgnored = inherited.draft <= 7 && "$ref" in value && inherited.key !== undefined;
    if (typeof id !== "string" || isIgnored) return inherited;

    const [address = "", anchor] = id.split("#");
    const uri = address === "" ? undefined : URL.parse(address, inherited.resource.uri)?.href;
    let site = inherited;
    if (uri !== undefined) {
      site = { ...inherited, draft: declaredDraft(inherited), resource: newResource(uri) };
      site.resource.root = site;
      this.#resources.set(uri, [...(this.#resources.get(uri) ?? []), site.resource]);
    }
    if (anchor) site.resource.anchors.set(anchor, site);
    return site;
  }
}

function newResource(uri: string): Resource {
  return { uri, anchors: new Map(), dynamicAnchors: new Map() };
}

function declaredDraft(site: Site): Draft {
  const uri = getMember(site.value, "$schema");
  if (uri === undefined) return site.draft;
  const draft = typeof uri === "string" ? draftOf(uri) : undefined;
  if (draft !== undefined) return draft;
  throw refusal(
    positionOf(site, "$schema"),
    `"$schema" names no supported draft: ${quote(maskUri(String(uri)))}`,
    'Name draft 04, 06, 07, 2019-09 or 2020-12, as in "https://json-schema.org/draft/2020-12/schema".',
  );
}

function realPath(file: string): string {
  try {
    return realpathSync(file);
  } catch {
    return file;
  }
}
