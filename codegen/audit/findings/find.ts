// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import type { ts } from "ts-morph";
import { append } from "../code/code.js";
import { isSilenced } from "../code/silence.js";
import { enclosingFunction } from "../code/syntax.js";
import type { Edge, Graph, Vertex } from "../graph.js";
import { isLogger, weakMaskOn } from "./causes.js";
import { describeLeak, type Leak } from "./describe.js";
import type { Finding } from "./finding.js";

/** For each vertex that leads to a source, its first edge on the way there; none at the source itself. */
type Routes = Map<Vertex, Edge | undefined>;

/**
 * A leak is reported at the call that hands the secret over: where a logging helper is given one,
 * and not inside the helper. A sink that no such trace shows is reported by itself.
 */
export function findingsIn(graph: Graph): Finding[] {
  const sources: Routes = new Map(
    graph.vertices.filter(({ source }) => source).map((vertex) => [vertex, undefined]),
  );
  if (sources.size === 0) return [];
  const incoming = new Map<Vertex, Edge[]>();
  for (const { edges } of graph.vertices) for (const edge of edges) append(incoming, edge.to, edge);
  const anyRoutes = spread(new Map(sources), incoming, () => true);
  const stored = [...anyRoutes.keys()]
    .flatMap((vertex) => incoming.get(vertex) ?? [])
    .filter(({ isStored }) => isStored);
  for (const edge of stored) if (!sources.has(edge.from)) sources.set(edge.from, edge);
  const ownRoutes = spread(sources, incoming, ({ exposure }) => !exposure);

  const toSink: Routes = new Map(
    graph.sinks.filter((sink) => anyRoutes.has(sink)).map((sink) => [sink, undefined]),
  );
  for (const vertex of toSink.keys())
    for (const edge of vertex.edges)
      if (!edge.isStored && anyRoutes.has(edge.to) && !toSink.has(edge.to))
        toSink.set(edge.to, edge);

  const leaks = new Map<ts.Node, Leak>();
  const shown = new Set<ts.Node>();
  const reported = new Set<ts.Node>();
  const report = (vertex: Vertex, routes: Routes): void => {
    const edges: Edge[] = [];
    for (let edge = toSink.get(vertex); edge; edge = toSink.get(edge.from)) edges.push(edge);
    edges.reverse();
    for (let edge = routes.get(vertex), next = routes; edge; edge = next.get(edge.to)) {
      edges.push(edge);
      if (edge.isStored) next = anyRoutes;
    }
    const way = [edges[0]?.from ?? vertex, ...edges.flatMap(passedOn)];
    // A function that hands the secret on to itself adds no leak.
    if (
      routes === anyRoutes &&
      way.includes(toSink.get(vertex)?.from as Vertex, way.indexOf(vertex))
    )
      return;
    for (const { exposure } of way) if (exposure) shown.add(exposure.value);
    reported.add(vertex.node);
    // A weak mask's result is one leak, however many logs it is handed on to.
    const mask = weakMaskOn(way);
    const place = mask ?? vertex.node;
    const isShorter = way.length < (leaks.get(place)?.way.length ?? Number.POSITIVE_INFINITY);
    if (isShorter && !(mask && isSilenced(mask))) leaks.set(place, { vertex, way, mask });
  };
  const exposed = [...toSink.keys()].filter(({ exposure }) => exposure).reverse();
  for (const vertex of exposed)
    if (ownRoutes.has(vertex) && !reported.has(vertex.node)) report(vertex, ownRoutes);
  for (const vertex of exposed) {
    const isInLogger = isLogger(enclosingFunction(vertex.node));
    if (!shown.has(vertex.node) && !isInLogger) report(vertex, anyRoutes);
  }
  return [...leaks.values()].map(describeLeak);
}

/** Extends `routes` against the edges, breadth first, so that each is as short as can be. */
function spread(
  routes: Routes,
  incoming: Map<Vertex, Edge[]>,
  passes: (vertex: Vertex) => boolean,
): Routes {
  for (const vertex of routes.keys())
    for (const edge of (passes(vertex) && incoming.get(vertex)) || [])
      if (!routes.has(edge.from)) routes.set(edge.from, edge);
  return routes;
}

/** The vertices of an edge after its start, with those inside the functions that it passes through. */
function passedOn(edge: Edge): Vertex[] {
  const backwards: Vertex[] = [];
  const seen = new Set<Vertex>();
  const stack = [edge.through];
  while (stack.length > 0) {
    const vertex = stack.pop();
    if (vertex === undefined || seen.has(vertex)) continue;
    seen.add(vertex);
    backwards.push(vertex);
    stack.push(vertex.parent?.from, vertex.parent?.through);
  }
  return [...backwards.reverse(), edge.to];
}
