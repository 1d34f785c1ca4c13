import type { Feature, FeatureCollection, GeoJSON, Geometry, GeoJsonProperties } from "geojson";

/** `[x, y]`. */
export type Point = ArrayLike<number>;

/** Numbers row after row, as `[x, y, x, y]`; or a list of rows, as `[[x, y], [x, y]]`. */
export type Rows = Float64Array | readonly number[] | readonly ArrayLike<number>[];

/** A geometry, a feature, a collection, or a list of geometries and features. */
export type GeoJson = GeoJSON<Geometry | null> | readonly (Geometry | Feature<Geometry | null> | null)[];

/** Each function says what it takes rows for. Where it needs points, GeoJSON gives its vertices. */
export type Input = Rows | GeoJson;

/** One feature for each of the input, in order. Its geometry is `null` if nothing is left. */
export type Features<G extends Geometry = Geometry> = FeatureCollection<G | null, GeoJsonProperties>;

export interface Options {
  /** Is told what was assumed or left out, a line at a time. The default is `console.warn`. */
  onNote?: (note: string) => void;
}

export interface GridOptions extends Options {
  /** Rounds the input and the result to multiples of this, which joins borders that differ in their last digits. */
  grid?: number;
}

export type Operation = "union" | "intersection" | "difference" | "xor";
