// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import type { Origin } from "../code/origins.js";
import { isAmbient, isGenerated } from "../code/symbols.js";
import {
  type Call,
  calleeOf,
  dottedName,
  isAccess,
  isInlineFunction,
  methodOf,
  nameOf,
  unwrap,
} from "../code/syntax.js";
import { providesItsName } from "../sources/by-name.js";
import { isAboutContents, RESULT, THROWN, under, type Want, WHOLE, within } from "../want.js";
import { enter } from "./bodies.js";
import { clientSteps } from "./clients.js";
import { isError } from "./errors.js";
import { type Flow, isKnownAs, read, readText, type Site, type Step, take } from "./flow.js";
import { functionSteps } from "./functions.js";
import { OMITS, PICKS } from "./libraries.js";
import { handedBackSteps, methodSteps } from "./methods.js";
import { failureSteps } from "./promises.js";
import { functionOf, siteOf } from "./sites.js";
import { secret } from "./sources.js";

/** Where the result of a call comes from, or what it fails with. */
export function callSteps(flow: Flow, call: Call, want: Want): Step[] {
  const callee = functionOf(call);
  const isFailure = want.path[0] === THROWN;
  if (ts.isNewExpression(call) && !isFailure) {
    // What goes into an error is reported there, and not again wherever the error goes.
    if (isError(flow, flow.code.typeOf(call))) return [];
    const instances = instanceSteps(flow, call, want);
    if (instances.length > 0) return instances;
  }
  const site = siteOf(call);
  const own = ownSteps(flow, callee, (origin) => siteOf(call, origin), want);
  if (own) return own;
  const client = clientSteps(flow, call, want);
  if (client) return client;
  if (isFailure) return failureSteps(flow, call, want);

  // In `f.call(...)`, it is `f` that gives the result.
  const method = callee === calleeOf(call) ? methodOf(call) : undefined;
  const known = functionSteps(flow, callee, site, want);
  if (known || ts.isNewExpression(call)) return known ?? [];
  if (ts.isTaggedTemplateExpression(call)) return readText([call.template], want);
  if (method) return methodSteps(flow, call, method, want);
  return [...read(callee, under(want, RESULT)), ...handedBackSteps(flow, call, want)];
}

/** The same for a function that a library calls, as `map` does. */
export function resultSteps(
  flow: Flow,
  callback: ts.Expression | undefined,
  site: Site,
  want: Want | undefined,
): Step[] {
  if (callback === undefined || want === undefined) return [];
  const callee = unwrap(callback);
  const own = ownSteps(flow, callee, ({ madeBy }) => ({ ...site, madeBy }), want);
  return own ?? (want.path[0] === THROWN ? [] : (functionSteps(flow, callee, site, want) ?? []));
}

/** For a function of the project that is asked for its result where it is named, not where it is called. */
export function functionValueSteps(flow: Flow, node: ts.Node, want: Want): Step[] | undefined {
  const routines = isParameter(flow, node) ? [] : flow.origins.routinesOf(node);
  const result = within(want, RESULT);
  if (routines.length === 0 || result === undefined) return undefined;
  if (flow.isRedactor(node)) return [];
  return routines.flatMap(({ node: routine }) => {
    const sites = flow
      .sitesOf(routine)
      .filter(({ passedBy }) => passedBy || isInlineFunction(node));
    const here = sites.filter(({ passedBy }) => passedBy?.call === node.parent);
    const unknown = { call: node, args: [] };
    return enter(routine, result, [here, sites].find(({ length }) => length > 0) ?? [unknown]);
  });
}

/** For what the project declares, marks or generates; `undefined` for a library's function. */
function ownSteps(
  flow: Flow,
  callee: ts.Expression,
  siteFor: (origin: Origin) => Site,
  want: Want,
): Step[] | undefined {
  const routines = flow.origins.routinesOf(callee);
  if (want.path[0] !== THROWN) {
    if (flow.isRedactor(callee)) return [];
    const isMarked = routines.some(({ node }) => flow.secrets.isMarkedAt(node));
    if ((isMarked || returnsSecret(flow, callee)) && isAboutContents(want))
      return [secret(`${dottedName(callee) ?? "a function"}()`)];
    const generated = generatedSteps(flow, callee, siteFor({ node: callee }), want);
    if (generated) return generated;
  }
  // A project's own `omit` is a loop over names, of which its arguments say more.
  if (routines.length === 0 || isKnownAs(flow, callee, OMITS) || isKnownAs(flow, callee, PICKS))
    return undefined;
  // Which callback it is depends on the call that is being followed.
  if (isParameter(flow, callee)) return read(callee, under(want, RESULT));
  return routines.flatMap((origin) =>
    enter(origin.node, want, [{ ...siteFor(origin), passedBy: undefined }]),
  );
}

function isParameter(flow: Flow, node: ts.Node): boolean {
  const declaration = ts.isIdentifier(node) ? flow.code.declarationOf(node) : undefined;
  return declaration !== undefined && ts.isParameter(declaration);
}

function returnsSecret(flow: Flow, callee: ts.Expression): boolean {
  if (!ts.isIdentifier(callee) && !isAccess(callee)) return false;
  const symbol = flow.code.symbolOf(callee);
  if (flow.secrets.isMarked(symbol)) return true;
  const name = dottedName(callee)?.replace(/.*\./, "") ?? "";
  const result = (): ts.Type => {
    const type = flow.code.typeOf(callee).getNonNullableType();
    return type.getCallSignatures()[0]?.getReturnType() ?? type;
  };
  return providesItsName(name) && flow.secrets.isNamed(name, result, symbol);
}

function instanceSteps(flow: Flow, call: ts.NewExpression, want: Want): Step[] {
  const [origin] = flow.origins.routinesOf(call.expression);
  return flow.origins
    .of(call.expression)
    .filter(({ node }) => ts.isClassLike(node) && flow.code.has(node) && !isAmbient(node))
    .flatMap(({ node }) => read(node, want))
    .map((step) => ({ kind: "entry", routine: origin?.node, step, sites: [siteOf(call)] }));
}

/** `encodeT`, `secretsOfT` and `cloneT`, under whatever name they are imported, also from a package. */
function generatedSteps(
  flow: Flow,
  callee: ts.Expression,
  { args: [value] }: Site,
  want: Want,
): Step[] | undefined {
  const declarations = [callee, ...flow.origins.of(callee).map(({ node }) => node)].flatMap(
    (node) => flow.code.declarationOf(node) ?? node,
  );
  const declaration = declarations.find(ts.isFunctionDeclaration);
  const [, verb, typeName] =
    /^(encode|secretsOf|clone)(.+)$/.exec((declaration && nameOf(declaration)) ?? "") ?? [];
  const parameter = declaration?.parameters[0]?.type;
  if (!declaration || !parameter || verb === undefined) return undefined;
  const isOfType = parameter.getText() === typeName;
  if (verb === "clone")
    return isOfType && !flow.code.has(declaration) ? take(value?.feed, want) : undefined;
  if (!isAboutContents(want)) return undefined;
  if (verb === "secretsOf")
    return isOfType || isGenerated(declaration.getSourceFile())
      ? [secret(`secretsOf${typeName}()`)]
      : undefined;
  if (!isOfType || flow.code.has(declaration)) return undefined;
  const path = flow.types.pathIn(flow.code.typeOf(parameter), WHOLE);
  const name = (value?.node && dottedName(value.node)) ?? typeName;
  return path === undefined ? take(value?.feed, WHOLE) : [secret(`${name}${path}`)];
}
