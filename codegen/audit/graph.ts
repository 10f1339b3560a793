// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { ts } from "ts-morph";
import type { Agenda } from "./agenda.js";
import { holdsNothing, parametersOf, type Routine } from "./code/syntax.js";
import type { Exposure } from "./flow/basics/exposure.js";
import { constantsFor } from "./flow/calls/constants.js";
import { inputAt, inputFromAnywhere } from "./flow/calls/inputs.js";
import type { Entry, Flow, Input, Read, Site, Source, Step } from "./flow/flow.js";
import { stepsFrom } from "./flow/steps.js";
import { Kinds, Table } from "./table.js";

/** One question: does this part of this value hold a secret? */
export interface Vertex {
  readonly node: ts.Node;
  readonly frame: Frame;
  /** To where the value comes from. */
  edges: Edge[];
  /** Set for a sink's argument, and for the argument of a function that hands it on to a sink. */
  readonly exposure: Omit<Exposure, "steps"> | undefined;
  /** The edge by which it was first asked, inside its frame. */
  parent: Edge | undefined;
  source: Source | undefined;
}

export interface Edge {
  readonly from: Vertex;
  readonly to: Vertex;
  /** Whether the value was stored, so that its reader and its writer are not one chain of calls. */
  readonly isStored: boolean;
  /** The parameter through which the value passed a function on this edge. */
  readonly through: Vertex | undefined;
}

/**
 * The summary of a function for one question: which of its inputs the answer depends on. It is
 * worked out once and applied to each caller's own arguments, so calls do not taint each other.
 */
interface Frame {
  readonly id: number;
  readonly flow: Flow;
  readonly routine: Routine | undefined;
  readonly callers: [Vertex, Site][];
  readonly inputs: [Vertex, Input][];
}

/**
 * Asks backwards from the sinks until no question is new. Nothing recurses, so a chain may be of
 * any length.
 */
export class Graph {
  readonly sinks: Vertex[];
  readonly vertices: Vertex[] = [];
  /** For what no particular call leads to. */
  readonly #top: Frame;
  readonly #kinds = new Kinds();
  /** By the routine with its constants, and the want. */
  readonly #frames = new Table<Frame>();
  /** By the frame, and the kind of question. */
  readonly #asked = new Table<Vertex>();
  readonly #agenda: Agenda;
  #frameCount = 0;

  constructor(flow: Flow, exposures: readonly Exposure[], agenda: Agenda) {
    this.#agenda = agenda;
    this.#top = this.#newFrame(flow, undefined);
    this.sinks = exposures.map((exposure) => this.#expose(exposure));
    agenda.run();
  }

  #newFrame(flow: Flow, routine: Routine | undefined): Frame {
    return { id: this.#frameCount++, flow, routine, callers: [], inputs: [] };
  }

  #newVertex(node: ts.Node, frame: Frame, exposure?: Vertex["exposure"]): Vertex {
    const vertex = { node, frame, edges: [], exposure, parent: undefined, source: undefined };
    this.vertices.push(vertex);
    return vertex;
  }

  #expose({ steps, ...exposure }: Exposure): Vertex {
    const vertex = this.#newVertex(exposure.value, this.#top, exposure);
    this.#follow(vertex, steps);
    return vertex;
  }

  #follow(from: Vertex, steps: readonly Step[], through?: Vertex): void {
    for (const step of steps) {
      if (step.kind === "read" && holdsNothing(step.node)) continue;
      if (step.kind === "source") {
        from.source ??= step;
        continue;
      }
      const frame = step.isShared ? this.#top : from.frame;
      const count = this.vertices.length;
      const to = step.kind === "entry" ? this.#call(step, frame) : this.#ask(step, frame);
      if (to === undefined) continue;
      const edge = link(from, to, step.isShared, through);
      if (frame === from.frame && this.vertices.indexOf(to, count) >= 0) to.parent = edge;
    }
  }

  #ask(step: Read | Input, frame: Frame): Vertex | undefined {
    const kinds = this.#kinds;
    const node =
      step.kind === "read" ? step.node : (parametersOf(step.routine)[step.index] ?? step.routine);
    const want = kinds.canonical(step.want);
    const input = step.kind === "input" ? step : undefined;
    const kind = kinds.numberOf(
      input ? [kinds.numberOf(want), input.index, input.isRest, input.key?.name].join(" ") : want,
    );
    const known = this.#asked.get(node, frame.id, kind);
    if (known || !this.#agenda.admits(node, want)) return known;

    const vertex = this.#asked.add(node, frame.id, kind, this.#newVertex(node, frame));
    this.#agenda.add(want, () =>
      input ? this.#reach(vertex, input) : this.#follow(vertex, stepsFrom(frame.flow, node, want)),
    );
    return vertex;
  }

  #call(entry: Entry, outer: Frame): Vertex | undefined {
    const { step, sites } = entry;
    const frame = this.#frameOf(entry, constantsFor(outer.flow, entry));
    const first = this.#ask(step, frame);
    if (first === undefined) return undefined;

    const { call = step.node, passedBy, madeBy, variant } = sites[0] ?? {};
    const kind = this.#kinds.numberOf(
      [frame.id, sites.length, passedBy?.call.pos, madeBy?.call.pos, variant].join(),
    );
    const known = this.#asked.get(call, outer.id, kind);
    if (known) return known;

    const vertex = this.#asked.add(call, outer.id, kind, this.#newVertex(call, outer));
    this.#agenda.add(step.want, () => {
      link(vertex, first);
      for (const site of sites) {
        frame.callers.push([vertex, site]);
        for (const input of frame.inputs) this.#apply([vertex, site], input);
      }
    });
    return vertex;
  }

  #frameOf({ routine, step: { node, want } }: Entry, constants: Flow["constants"]): Frame {
    const kinds = this.#kinds;
    const names = [...constants].map(([{ pos }, name]) => `${pos}=${name}`);
    const setting = kinds.numberOf([routine?.pos, ...names].join("\0"));
    const kind = kinds.numberOf(kinds.canonical(want));
    const known = this.#frames.get(node, setting, kind);
    if (known) return known;
    const { flow } = this.#top;
    const frame = this.#newFrame(constants.size > 0 ? { ...flow, constants } : flow, routine);
    return this.#frames.add(node, setting, kind, frame);
  }

  /** The question has reached a parameter. */
  #reach(vertex: Vertex, input: Input): void {
    const { frame } = vertex;
    if (frame !== this.#top) {
      frame.inputs.push([vertex, input]);
      for (const caller of frame.callers) this.#apply(caller, [vertex, input]);
      return;
    }
    const { steps, exposures } = inputFromAnywhere(frame.flow, input);
    this.#follow(vertex, steps);
    for (const exposure of exposures) link(vertex, this.#expose(exposure));
  }

  /** Applies one line of a summary to one caller. */
  #apply([caller, site]: [Vertex, Site], [through, input]: [Vertex, Input]): void {
    const { inCaller, inCallee = [] } = inputAt(
      caller.frame.flow,
      site,
      through.frame.routine,
      input,
    );
    this.#follow(caller, inCaller, through);
    this.#follow(through, inCallee);
  }
}

function link(from: Vertex, to: Vertex, isStored = false, through?: Vertex): Edge {
  const edge = { from, to, isStored, through };
  // Most have one edge, and a first `push` would make room for seventeen.
  if (from.edges.length === 0) from.edges = [edge];
  else from.edges.push(edge);
  return edge;
}
