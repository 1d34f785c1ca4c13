import { call } from "./engine.js";
import { ask, checked, point as onePoint, take } from "./input.js";
import type { Input, Options, Operation, Point } from "./types.js";

export interface Explainable {
  name: string;
  title: string;
  /** What it runs on, in words. */
  input: string;
  /** The most points, vertices, segments or nodes that it takes. */
  limit: number;
}

/** The algorithms that `explain` takes. */
export function explainable(): Explainable[] {
  return call<{ algorithms: Explainable[] }>("explainable", [], {}).algorithms;
}

export interface Step {
  /** Of the pseudocode, from 1. */
  line: number | null;
  why: string;
  structures: { title: string; items: string[] }[];
  counters: Record<string, number>;
}

export interface Explanation {
  algorithm: string;
  title: string;
  pseudocode: string[];
  steps: Step[];
  /** With the field names of the matching command. */
  answer: Record<string, unknown>;
  /** The step player: one page that loads nothing else. */
  html: string;
}

export interface ExplainOptions extends Options {
  /** What the steps call each point, vertex, segment or node. */
  names?: readonly string[];
  /** Lines and polygons that are drawn behind the steps. Rows are one ring. */
  backdrop?: Input;
  /** For `point-in-polygon`. */
  point?: Point;
  /** For `overlay`, which takes the first two polygons. The default is `intersection`. */
  op?: Operation;
  /** For `simplify`. */
  tolerance?: number;
  /** For the path searches, whose input is the nodes' places: the two-way edges, as pairs of nodes. Each costs its length. */
  edges?: readonly (readonly [number, number])[];
  /** The node where a search starts. The default is the first. */
  from?: number;
  /** The node where it ends. The default is the last. */
  to?: number;
}

/** Runs a textbook algorithm step by step, on a small input or else on its own example. */
export function explain(algorithm: string, input?: Input, given: ExplainOptions = {}): Explanation {
  const { point, backdrop, ...options } = checked(given);
  const { width } = call<{ width: number }>("row width", [], {}, { algorithm });
  const inputs = input == null ? [] : [take(input, "the input", options, width)];
  if (backdrop != null) inputs.push(take(backdrop, "backdrop", options));
  const points = point == null ? [] : [onePoint(point, "point")];
  const { run, html } = ask<{ run: string; html: string }>(
    "explain",
    inputs,
    options,
    { algorithm, hasInput: input != null, hasBackdrop: backdrop != null },
    points,
  );
  return { ...(JSON.parse(run) as Omit<Explanation, "html">), html };
}
