// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { audit } from "../../codegen/audit/audit.js";
import { Project } from "../support/project.js";

export const LEAK =
  "declare const a: {\n/** @secret */\npin: string };\nconsole.log(a);\nexport {};\n";

/** A project whose standard library is quick to load. */
export function smallProject(files, compilerOptions = {}) {
  return new Project({
    "tsconfig.json": { compilerOptions: { lib: ["es5"], types: [], ...compilerOptions } },
    ...files,
  });
}

/** Runs the audit in this process, which loads the compiler only once. */
export function auditOf(project, { projects = ["."], marks, ...options } = {}) {
  return audit({
    projects: projects.map((each) => project.path(each)),
    marks: marks && project.path(marks),
    sinks: [],
    byName: false,
    ...options,
  });
}
