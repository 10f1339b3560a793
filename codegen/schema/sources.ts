// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { Diagnostics } from "../support/diagnostics.js";
import { Library } from "./library.js";
import { peekReference } from "./references.js";
import { Survey } from "./survey.js";
import { Twins } from "./twins.js";

/** What a run knows of its schemas as they are written. */
export interface Sources {
  readonly library: Library;
  readonly survey: Survey;
  readonly twins: Twins;
}

export function openSources(diagnostics: Diagnostics, onFile: (file: string) => void): Sources {
  const library = new Library(diagnostics, onFile);
  const twins = new Twins((reference) => {
    const site = library.knownSite(reference);
    return site && peekReference(library, site);
  });
  return { library, survey: new Survey(library), twins };
}
