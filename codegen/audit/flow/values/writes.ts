// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { ts } from "ts-morph";
import { isError, isScalar, isUntyped } from "../../code/symbols.js";
import { calleeOf, isAccess, isRoutine, methodOf, parametersOf } from "../../code/syntax.js";
import { assignedValue, isReplacement, type Write } from "../../code/writes.js";
import { ANY, ITEM, isAsText, isMemberStep, type Want, within } from "../../want.js";
import { accessedKeys, keysOf, withoutRespelling } from "../basics/keys.js";
import { isPassedToLibrary, routeOf } from "../basics/routes.js";
import { siteOf } from "../basics/sites.js";
import { isUrl } from "../basics/urls.js";
import { isStoredAsSecret } from "../evidence/named.js";
import { type Flow, read, type Step, secret } from "../flow.js";
import { addedSteps, assignedSteps, keySteps } from "./assignments.js";
import { underSameKey } from "./copies.js";

/** All that is put into a variable or field after its declaration. */
export function changeSteps(flow: Flow, declaration: ts.Node, want: Want): Step[] {
  return (
    flow.code
      .writesTo(declaration)
      // The caller does not see that a parameter was given another value.
      .filter(
        (write) =>
          !(ts.isParameter(declaration) && isReplacement(write) && ts.isIdentifier(write.holder)),
      )
      .flatMap((write) => writeSteps(flow, write, want))
  );
}

/** What one write puts into the wanted part of its holder. */
export function writeSteps(flow: Flow, write: Write, asked: Want): Step[] {
  if (isPassedToLibrary(flow, write)) return [];
  // What goes into an error is reported there, and not again wherever the error goes.
  if (asked.path.length === 0 && fillsError(flow, write)) return [];
  if (isAsText(asked) && write.target !== write.holder && !showsMembersAsText(flow, write.holder))
    return [];
  const steps: Step[] = [];
  let wants = [asked];
  let last: { key: ts.Expression; want: Want } | undefined;
  for (const { keys, key } of routeOf(flow, write)) {
    if (key && write.kind === "assign") steps.push(...keySteps(key, wants));
    if (key && keys.includes(ANY) && wants[0]) last = { key, want: wants[0] };
    wants = wants.flatMap((want) => keys.flatMap((each) => within(want, each) ?? []));
  }
  const [name] = asked.path;
  const [method, [key] = []] = [
    methodOf(write.node)?.name,
    (write.node as ts.CallExpression).arguments,
  ];
  if (
    write.kind === "method" &&
    /^(?:set|append)$/.test(method ?? "") &&
    key &&
    wants[0] &&
    keysOf(flow, key).includes(ANY)
  )
    last = { key, want: wants[0] };
  const changes = wants
    .flatMap((want) => targetSteps(flow, write, want))
    .map((step) => (name ? underKey(flow, write, name, step) : step));
  return [...steps, ...(last ? underSameKey(flow, last.key, last.want, changes) : changes)];
}

function showsMembersAsText(flow: Flow, node: ts.Node): boolean {
  const type = flow.code.typeOf(node).getNonNullableType();
  return isUntyped(type) || isUrl(flow, node) || !!type.getNumberIndexType();
}

function fillsError({ code }: Flow, { kind, target, holder }: Write): boolean {
  const isOfMember =
    kind === "assign" && ts.isPropertyAccessExpression(target) && target.expression === holder;
  return isOfMember && isError(code.checker, code.typeOf(holder));
}

/** In `set(name, value) { this.map[name] = value }`, only the calls with the wanted name count. */
function underKey(flow: Flow, write: Write, name: string, step: Step): Step {
  const isMethod = write.kind === "method" && write.target === write.holder;
  const { target } = write;
  const isIndexed = ts.isElementAccessExpression(target) && target.expression === write.holder;
  const key = isMethod
    ? (write.node as ts.CallExpression).arguments[0]
    : isIndexed && target.argumentExpression;
  if (!key || step.kind !== "read" || name === ANY || name === ITEM || !isMemberStep(name))
    return step;
  const [keyed, value] = [withoutRespelling(key), step.node].map((node) =>
    flow.code.declarationOf(node),
  );
  if (
    !keyed ||
    !value ||
    keyed === value ||
    !ts.isParameter(value) ||
    keyed.parent !== value.parent
  )
    return step;
  const routine = value.parent;
  const isPlain =
    !flow.secrets.isMarkedAt(value) &&
    flow.types.pathIn(flow.code.typeOf(value), step.want) === undefined;
  if (!isRoutine(routine) || !isPlain) return step;
  const parameters: readonly ts.Node[] = parametersOf(routine);
  const index = parameters.indexOf(value);
  return {
    kind: "input",
    routine,
    index,
    isRest: false,
    want: step.want,
    key: { index: parameters.indexOf(keyed), name },
  };
}

function targetSteps(flow: Flow, write: Write, want: Want): Step[] {
  const { target, node } = write;
  switch (write.kind) {
    case "assign": {
      const value = assignedValue(write);
      const [name = ""] = isAccess(target) ? accessedKeys(flow, target) : [];
      const isSecret = value && isStoredAsSecret(flow, name, value, want);
      return [...assignedSteps(flow, target, want), ...(isSecret ? [secret(name)] : [])];
    }
    case "method":
      return addedSteps(flow, node as ts.CallExpression, want);
    case "merge":
      return (node as ts.CallExpression).arguments.slice(1).flatMap((source) => read(source, want));
    case "alias":
      return canChange(flow, target, node) ? read((node as ts.VariableDeclaration).name, want) : [];
    case "pass":
      return passedSteps(flow, node as ts.CallExpression, target, want);
    default:
      return [];
  }
}

function canChange(flow: Flow, value: ts.Expression, holder: ts.Node): boolean {
  return flow.code.writesTo(holder).length > 0 && !isScalar(flow.code.typeOf(value));
}

/** What a function puts into the object that it is given. */
function passedSteps(
  flow: Flow,
  call: ts.CallExpression,
  argument: ts.Expression,
  want: Want,
): Step[] {
  return flow.origins.routinesOf(calleeOf(call)).flatMap((origin): Step[] => {
    const routine = origin.node;
    const parameter = parametersOf(routine)[call.arguments.indexOf(argument)];
    if (!parameter || parameter.dotDotDotToken || !canChange(flow, argument, parameter)) return [];
    const step = { kind: "read", node: parameter.name, want } as const;
    return [{ kind: "entry", routine, step, sites: [siteOf(call, origin)] }];
  });
}
