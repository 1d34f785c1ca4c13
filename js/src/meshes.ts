import type { MultiPolygon, Polygon } from "geojson";

import { ask, checked, collection, take } from "./input.js";
import type { Features, Input, Options } from "./types.js";

export interface Triangulation {
  /** `x, y` of the input's vertices in order, closing ones too, and then of those that were added. */
  points: Float64Array;
  /** Three points for each triangle, counter-clockwise. There are none if all are on one line. */
  triangles: Uint32Array;
  /** The triangle across from each corner, or -1. */
  neighbours: Int32Array;
  /** The first feature that holds each triangle, if the input has polygons. */
  polygons: Uint32Array;
  /** The triangles that are still too sharp or too large. */
  bad: Uint32Array;
}

export interface MeshOptions extends Options {
  /** Adds points until no triangle has a smaller angle, of up to 30 degrees. */
  minAngle?: number;
  /** Adds points until no triangle is larger. */
  maxArea?: number;
  /** The most points to add. */
  maxAdded?: number;
}

/** The Delaunay triangles of points. Of equal points, the first stands for all. */
export function delaunay(points: Input, options: MeshOptions = {}): Triangulation {
  return ask("delaunay", [take(points, "the points", options)], options);
}

/** Constrained Delaunay triangles, which keep every edge. They fill the polygons, or else the hull. Rows are one ring. */
export function triangulate(shapes: Input, options: MeshOptions = {}): Triangulation {
  return ask("triangulate", [take(shapes, "the shapes", options)], options);
}

export interface VoronoiOptions extends Options {
  /** The cells fill this box, `[x1, y1, x2, y2]`. The default is that of the points, with a margin. */
  bounds?: ArrayLike<number>;
  /** Polygons that the cells fill instead. */
  within?: Input;
}

/** The region that is nearest to each point, with its feature's properties. A repeat of an earlier point has none. */
export function voronoi(points: Input, given: VoronoiOptions = {}): Features<Polygon | MultiPolygon> {
  const { within, ...options } = checked(given);
  const sites = take(points, "the points", options);
  const inputs = within == null ? [sites] : [sites, take(within, "within", options)];
  const { shapes, rows } = ask<{ shapes: Uint8Array; rows: Uint32Array }>("voronoi", inputs, options);
  return collection(shapes, sites, (cell) => sites.features[rows[cell]!]);
}
