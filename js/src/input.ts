// Turns what a user gives into the engine's arguments.

import type { Feature, Geometry } from "geojson";

import { type Argument, call, tell } from "./engine.js";
import type { Features, Input, Options, Point } from "./types.js";
import { described, isList, readWkb, WkbWriter } from "./wkb.js";

/** What a feature keeps through an operation. */
export type Attributes = Partial<Pick<Feature, "id" | "properties">>;

export interface Given {
  argument: Argument;
  /** One for each row of shapes. Plain numbers have none. */
  features: readonly (Attributes | null)[];
  /** The member by which GeoJSON from before RFC 7946 declares its system. */
  crs?: unknown;
}

function numbers(list: ArrayLike<unknown>, width: number, name: string): Float64Array {
  // Unlike `instanceof`, this holds for an array from another frame.
  if ((list as Float64Array)[Symbol.toStringTag] === "Float64Array") return list as Float64Array;
  const isFlat = !isList(list[0]);
  const all = new Float64Array(isFlat ? list.length : width * list.length);
  for (let at = 0; at < all.length; at++) {
    const index = Math.floor(at / width);
    const row = isFlat ? list : list[index];
    if (!isFlat && (!isList(row) || row.length !== width)) {
      const found = isList(row) ? `has ${row.length} numbers` : `is ${described(row)}`;
      throw new Error(`${name}: row ${index} ${found}, and each needs ${width} numbers`);
    }
    const value = (row as ArrayLike<unknown>)[isFlat ? at : at % width];
    if (typeof value !== "number") {
      throw new Error(`${name}: row ${index} has ${described(value)}, not a number`);
    }
    all[at] = value;
  }
  return all;
}

export function point(given: Point, name: string): Float64Array {
  const pair = isList(given) && given.length === 2 ? Array.from(given) : [NaN];
  if (!pair.every(Number.isFinite)) throw new Error(`${name} must be [x, y], two finite numbers`);
  return Float64Array.from(pair);
}

function shapes(input: object, name: string, options: Options): Given {
  const { type, features } = input as Record<string, unknown>;
  const list = type === "FeatureCollection" ? features : Array.isArray(input) ? input : [input];
  if (!Array.isArray(list)) throw new Error(`${name}: the FeatureCollection has no "features" array`);
  const [items, writer] = [list as (Feature | Geometry | null)[], new WkbWriter()];
  let row = 0;
  try {
    for (; row < items.length; row++) {
      const item = items[row];
      if (item?.type === "Feature" && item.geometry === undefined)
        throw new Error('it has no "geometry" member');
      writer.row(item?.type === "Feature" ? item.geometry : item);
    }
  } catch (cause) {
    throw new Error(`${name}: feature ${row}: ${(cause as Error).message}`, { cause });
  }
  if (writer.hasHeights) tell(options, `${name}: the heights (Z) are dropped; only x and y are read`);
  return {
    argument: writer.finish(),
    features: items as Attributes[],
    crs: commonCrs(Array.isArray(input) ? input : [input]),
  };
}

export function checked<O extends Options>(options: O): O {
  const isMap = options instanceof Map;
  if (typeof options === "object" && options !== null && !isMap && !isList(options)) return options;
  throw new Error(`the options must be an object, not ${isMap ? "a Map" : described(options)}`);
}

/** Rows have `width` numbers. `name` is what messages call the input. */
export function take(input: Input, name: string, options: Options, width = 2): Given {
  checked(options);
  if (typeof input !== "object" || input === null) {
    const advice = typeof input === "string" ? "; JSON.parse makes GeoJSON of its text" : "";
    throw new Error(`${name} must be GeoJSON or a Float64Array, not ${described(input)}${advice}`);
  }
  if (!isList(input) || (typeof input[0] === "object" && !isList(input[0])))
    return shapes(input, name, options);
  const argument = numbers(input, width, name);
  if (argument.length % width !== 0) {
    throw new Error(`${name}: ${argument.length} numbers do not make rows of ${width}`);
  }
  return { argument, features: [] };
}

/** The code of a declared system, or else all that it says. */
function system(crs: unknown): string {
  const text = JSON.stringify(crs);
  const code = /CRS84/i.test(text) ? "4326" : /EPSG\b.*\b(\d{4,6})\b/i.exec(text)?.[1];
  return code ? `EPSG:${code}` : text;
}

/** The `crs` of those that have one. It throws if they differ. */
export function commonCrs(all: readonly unknown[]): unknown {
  const declared = all.map((own) => (own as Given | null)?.crs).filter(Boolean);
  const [first, second] = new Set(declared.map(system));
  if (second) throw new Error(`the inputs are in different coordinate systems, ${first} and ${second}`);
  return declared[0];
}

/** Runs an operation on inputs, which must be in one coordinate system, and then on some points. */
export function ask<R>(
  operation: string,
  inputs: Given[],
  options: Options,
  own: object = {},
  points: Float64Array[] = [],
): R {
  commonCrs(inputs);
  return call(operation, [...inputs.map((input) => input.argument), ...points], options, own);
}

/** The shapes that an operation made, each with the id and a copy of the properties of the feature that `source` gives. */
export function collection<G extends Geometry>(
  made: Uint8Array,
  { crs }: Pick<Given, "crs">,
  source: (row: number) => Attributes | null | undefined,
): Features<G> {
  const features = readWkb<G>(made).map((geometry, row): Feature<G | null> => {
    const { id, properties } = source(row) ?? {};
    return { type: "Feature", ...(id === undefined ? {} : { id }), properties: { ...properties }, geometry };
  });
  return { type: "FeatureCollection", ...(crs ? { crs } : {}), features };
}
