import type { LineString, Point as GeoPoint, Polygon } from "geojson";

import { call } from "./engine.js";
import { ask, point, take } from "./input.js";
import type { Input, Options, Point } from "./types.js";
import { readWkb } from "./wkb.js";

/** Which way the path from `a` through `b` to `c` turns, with y up. */
export function orient(a: Point, b: Point, c: Point): "left" | "right" | "collinear" {
  const path = Float64Array.of(...point(a, "a"), ...point(b, "b"), ...point(c, "c"));
  return call<{ turn: "left" | "right" | "collinear" }>("orient", [path], {}).turn;
}

export interface Hull {
  /** The corners, counter-clockwise from the least point by x, then y. The first is not repeated. */
  indices: Uint32Array;
  /** `x, y` of each corner. */
  points: Float64Array;
  area: number;
  perimeter: number;
  /** A line or a point if that is all there is, and `null` for no points. */
  geometry: Polygon | LineString | GeoPoint | null;
}

function hull(points: Input, options: Options, own: object): Hull {
  const { shapes, ...found } = ask<Omit<Hull, "geometry"> & { shapes: Uint8Array }>(
    "hull",
    [take(points, "the points", options)],
    options,
    own,
  );
  return { ...found, geometry: readWkb<Polygon | LineString | GeoPoint>(shapes)[0] ?? null };
}

/** The least convex polygon that holds all the points. Of equal points, the first stands for all. */
export function convexHull(points: Input, options: Options & { keepCollinear?: boolean } = {}): Hull {
  return hull(points, options, { concave: false });
}

/** A simple polygon that holds all the points. A `ratio` of 0 is the tightest, and 1 the convex hull. */
export function concaveHull(points: Input, ratio: number, options: Options = {}): Hull {
  return hull(points, options, { concave: true, ratio });
}

export interface Pair {
  /** The lesser comes first. Of pairs that tie exactly, this is the first. */
  indices: Uint32Array;
  /** `x1, y1, x2, y2`. */
  points: Float64Array;
  distance: number;
}

export interface PairOptions extends Options {
  metric?: "euclidean" | "manhattan" | "chebyshev";
}

/** The two points that are nearest to each other. It throws if there are fewer. */
export function closestPair(points: Input, options: PairOptions = {}): Pair {
  return ask("closest", [take(points, "the points", options)], options);
}

/** The two points that are farthest apart. It throws if there are fewer. */
export function farthestPair(points: Input, options: PairOptions = {}): Pair {
  return ask("farthest", [take(points, "the points", options)], options);
}

export interface Intersections {
  count: number;
  /** `i, j` of each pair of segments, in order. */
  indices: Uint32Array;
  /** 0 if their interiors cross, 1 if they touch at an end of either, and 2 if they overlap. */
  kinds: Uint8Array;
  /** `x1, y1, x2, y2` of what each pair shares. The two ends are equal unless they overlap. */
  at: Float64Array;
}

export interface IntersectionOptions extends Options {
  /** Leaves out pairs that only share an end, as the pieces of a road do. */
  ignoreJoints?: boolean;
}

/** All pairs of segments that meet. A row is `x1, y1, x2, y2`, and GeoJSON gives its edges in order. */
export function intersections(segments: Input, options: IntersectionOptions = {}): Intersections {
  return ask("intersect", [take(segments, "the segments", options, 4)], options);
}
