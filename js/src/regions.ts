// Polygons are read by the even-odd rule, so no input is invalid. Results are always valid.

import type { Geometry, MultiPolygon, Polygon } from "geojson";

import { ask, checked, collection, take } from "./input.js";
import type { Features, GridOptions, Input, Operation, Options } from "./types.js";
import { readWkb } from "./wkb.js";

interface Made {
  shapes: Uint8Array;
  /** The feature that each shape comes from, unless it comes from many. */
  rows: Uint32Array;
}

function each<G extends Geometry>(
  operation: string,
  input: Input,
  options: Options,
  own: object = {},
  mask?: Input,
): Features<G> {
  const shapes = take(input, "the shapes", options);
  const made = ask<Made>(
    operation,
    mask === undefined ? [shapes] : [shapes, take(mask, "the mask", options)],
    options,
    own,
  );
  return collection(made.shapes, shapes, (at) => shapes.features[made.rows[at] ?? -1]);
}

/** The union, intersection, difference or xor of all the polygons of two inputs; `null` if it is empty. Rows are one ring. */
export function overlay(
  a: Input,
  b: Input,
  op: Operation,
  options: GridOptions = {},
): Polygon | MultiPolygon | null {
  const inputs = [take(a, "the first input", options), take(b, "the second input", options)];
  return readWkb<Polygon | MultiPolygon>(ask<Made>("overlay", inputs, options, { op }).shapes)[0] ?? null;
}

export interface DissolveOptions extends GridOptions {
  /** Gives one feature for each value of this property, in order of first appearance. */
  by?: string;
}

/** The union of all the features, as one; or of each group. Rows are one ring. */
export function dissolve(shapes: Input, asked: DissolveOptions = {}): Features {
  const { by, ...options } = checked(asked);
  if (by == null) return each("dissolve", shapes, options);
  const given = take(shapes, "the shapes", options);
  const groups = new Map<string, { value: unknown; rows: number[] }>();
  let isKnown = false;
  for (const [row, feature] of given.features.entries()) {
    const has = Object.hasOwn(feature?.properties ?? {}, by);
    const value: unknown = (has ? feature?.properties?.[by] : null) ?? null;
    const key =
      typeof value === "object" || typeof value === "string" ? JSON.stringify(value) : String(value);
    if (!groups.has(key)) groups.set(key, { value, rows: [] });
    groups.get(key)?.rows.push(row);
    isKnown ||= has;
  }
  if (!isKnown && given.argument.length > 0) throw new Error(`no feature has a property "${by}" to group by`);
  const all = [...groups.values()];
  const made = ask<Made>("dissolve", [given], options, { groups: all.map((group) => group.rows) });
  return collection(made.shapes, given, (at) => ({ properties: { [by]: all[at]?.value } }));
}

export interface RepairOptions extends GridOptions {
  /** What is inside an invalid polygon. The default is `even-odd`. */
  fill?: "even-odd" | "non-zero";
}

/** Each feature with valid polygons. Rows are one ring. */
export function repair(shapes: Input, options: RepairOptions = {}): Features {
  return each("repair", shapes, options);
}

/** The part of each feature in the polygons of a mask, or with `outside` the rest. Rows are one ring. */
export function clip(
  shapes: Input,
  mask: Input,
  options: GridOptions & { outside?: boolean } = {},
): Features {
  return each("clip", shapes, options, {}, mask ?? null);
}

export interface BufferOptions extends Options {
  /** How far the chords of an arc may fall short of it. The default is a 200th of the distance. */
  tolerance?: number;
  join?: "round" | "mitre" | "bevel";
  cap?: "round" | "flat" | "square";
  /** Unites all the buffers in one feature. */
  dissolve?: boolean;
}

/** All that is within a distance of each feature. Less than 0 shrinks polygons. Rows are points. */
export function buffer(
  shapes: Input,
  distance: number,
  options: BufferOptions = {},
): Features<Polygon | MultiPolygon> {
  return each("buffer", shapes, options, { distance });
}

export interface SimplifyOptions extends Options {
  /** Takes each feature alone. It stays valid, but may come to cross others. */
  each?: boolean;
}

/** Drops vertices within a tolerance. Shared borders stay shared, and nothing comes to cross. Rows are one line. */
export function simplify(shapes: Input, tolerance: number, options: SimplifyOptions = {}): Features {
  return each("simplify", shapes, options, { tolerance });
}
