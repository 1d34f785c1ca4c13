import type { LineString } from "geojson";

import { ask, checked, point, take } from "./input.js";
import type { Input, Options, Point } from "./types.js";
import { readWkb } from "./wkb.js";

export interface Measures {
  /** That of the shells, less that of the holes. */
  area: number;
  perimeter: number;
  centroid: [number, number] | null;
  /** That of the shells, if they agree and have an area. */
  winding: "clockwise" | "counter-clockwise" | null;
  /** No ring meets itself. */
  simple: boolean;
  convex: boolean;
  /** By the OGC's rules. */
  valid: boolean;
  /** Why it is not valid. Ring 0 of a part is its shell. */
  problem: { what: string; where: [number, number] | null; rings: { part: number; ring: number }[] } | null;
}

/** The measures of each feature, or `null` for one with no polygon or closed line. Rows are one ring. */
export function measure(polygons: Input, options: Options = {}): (Measures | null)[] {
  return ask<{ polygons: (Measures | null)[] }>("measure", [take(polygons, "the polygons", options)], options)
    .polygons;
}

export interface Locations {
  /** For each point, 1 if it is inside, 0 if it is on a boundary, and -1 if it is outside. */
  locations: Int8Array;
  /** For each point, the first feature that holds it, else the first that it borders, else -1. */
  polygons: Int32Array;
}

/** Where each point is among the polygons, by the even-odd rule. Rows of polygons are one ring. */
export function locate(polygons: Input, points: Input, options: Options = {}): Locations {
  return ask(
    "locate",
    [take(polygons, "the polygons", options), take(points, "the points", options)],
    options,
  );
}

type Predicate =
  | "intersects"
  | "disjoint"
  | "contains"
  | "within"
  | "covers"
  | "coveredBy"
  | "touches"
  | "crosses"
  | "overlaps"
  | "equals";

export interface Relation extends Record<Predicate, boolean> {
  /** The DE-9IM matrix, as nine characters. */
  matrix: string;
  /** Whether it fits the `pattern`, if one was given. */
  matches?: boolean;
}

/** How two inputs meet, each as the union of its features. Rows are one ring. */
export function relate(a: Input, b: Input, options: Options & { pattern?: string } = {}): Relation {
  return ask("relate", [take(a, "the first input", options), take(b, "the second input", options)], options);
}

export interface Route {
  length: number;
  /** `x, y` of the start, the bends and the goal. */
  points: Float64Array;
  geometry: LineString;
}

export interface RouteOptions extends Options {
  /** Polygons that the route stays in. */
  within?: Input;
  /** Moves a disc, whose centre keeps this far from everything. */
  radius?: number;
}

/**
 * The shortest route round obstacles, or `null` if there is none. Polygons and closed lines are solid, open lines
 * are thin walls, and rows are one ring. It throws if an end is inside an obstacle.
 */
export function route(obstacles: Input, from: Point, to: Point, given: RouteOptions = {}): Route | null {
  const { within, ...options } = checked(given);
  const inputs = [
    take(obstacles, "the obstacles", options),
    ...(within == null ? [] : [take(within, "within", options)]),
  ];
  const ends = Float64Array.of(...point(from, "from"), ...point(to, "to"));
  const { shapes, ...found } = ask<Omit<Route, "geometry"> & { shapes: Uint8Array }>(
    "route",
    inputs,
    options,
    {},
    [ends],
  );
  const [geometry] = readWkb<LineString>(shapes);
  return geometry ? { ...found, geometry } : null;
}
