// Shapes cross to the engine and back as well-known binary, which spares printing and parsing their numbers.

import type { Geometry, Position } from "geojson";

/** The type whose code is its position here, plus 1. */
const TYPES = [
  "Point",
  "LineString",
  "Polygon",
  "MultiPoint",
  "MultiLineString",
  "MultiPolygon",
  "GeometryCollection",
] as const;
const [POINT, LINE, POLYGON, COLLECTION] = [1, 2, 3, 7];
const DEEPEST_COLLECTION = 64;

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** A value, as a message shows it. */
export function described(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null
    ? isList(value)
      ? "an array"
      : "an object"
    : String(value);
}

function listed(value: unknown): ArrayLike<unknown> {
  if (isList(value)) return value;
  throw new Error(`the coordinates nest too little: expected an array, but found ${described(value)}`);
}

function faultOf(position: ArrayLike<unknown>): string {
  const value = Number.isFinite(position[0]) ? position[1] : position[0];
  if (isList(value)) return "the coordinates nest too deep: expected a number, but found an array";
  if (position.length < 2) return `a position needs 2 numbers, but this has ${position.length}`;
  if (typeof value === "string") return `the coordinate ${described(value)} is text, not a number`;
  return `${described(value)} is not a ${typeof value === "number" ? "finite " : ""}number`;
}

/** A new buffer takes longer than a small overlay, so each writer leaves the rest of one this large to the next. */
const SHARED = 2 ** 16;
let spare: DataView | undefined;

/** Writes rows, each as its length in bytes and then its WKB. It refuses bad GeoJSON in the command's words. */
export class WkbWriter {
  hasHeights = false;
  #view = spare ?? new DataView(new ArrayBuffer(SHARED));
  #end = 0;

  constructor() {
    spare = undefined;
  }

  /** Ends the writing, and gives the bytes. */
  finish(): Uint8Array {
    const { buffer, byteOffset, byteLength } = this.#view;
    const left = byteLength - this.#end;
    if (buffer.byteLength === SHARED && left > 1024)
      spare = new DataView(buffer, byteOffset + this.#end, left);
    return new Uint8Array(buffer, byteOffset, this.#end);
  }

  row(geometry: unknown): void {
    const start = this.#end;
    this.#word(0);
    if (geometry !== null) this.#geometry(geometry, 0);
    this.#view.setUint32(start, this.#end - start - 4, true);
  }

  #geometry(geometry: unknown, depth: number): void {
    if (typeof geometry !== "object" || geometry === null || isList(geometry)) {
      throw new Error(`expected a geometry object, but found ${described(geometry)}`);
    }
    const { type, coordinates, geometries } = geometry as Record<string, unknown>;
    const code = (TYPES as readonly unknown[]).indexOf(type) + 1;
    const [key, items] = code === COLLECTION ? ["geometries", geometries] : ["coordinates", coordinates];
    if (type === undefined) throw new Error('the object has no "type", so it is not GeoJSON');
    if (code === 0) throw new Error(`${described(type)} is not a GeoJSON geometry type`);
    if (!isList(items)) throw new Error(`the ${type} has no "${key}" array`);
    if (depth > DEEPEST_COLLECTION)
      throw new Error(`collections nest deeper than the limit of ${DEEPEST_COLLECTION}`);
    if (code <= POLYGON) return this.#part(code, items);
    this.#tag(code);
    this.#list(items, (item) =>
      code === COLLECTION ? this.#geometry(item, depth + 1) : this.#part(code - POLYGON, listed(item)),
    );
  }

  #part(code: number, coordinates: ArrayLike<unknown>): void {
    this.#tag(code);
    if (code === POLYGON) return this.#list(coordinates, (ring) => this.#chain(listed(ring)));
    if (code === LINE) return this.#chain(coordinates);
    if (coordinates.length > 0) return this.#positions([coordinates]);
    // An empty point is two NaNs.
    for (const half of [0, 0x7ff80000, 0, 0x7ff80000]) this.#word(half);
  }

  #list(items: ArrayLike<unknown>, write: (item: unknown) => void): void {
    this.#word(items.length);
    for (let at = 0; at < items.length; at++) write(items[at]);
  }

  #chain(positions: ArrayLike<unknown>): void {
    this.#word(positions.length);
    this.#positions(positions);
  }

  #positions(positions: ArrayLike<unknown>): void {
    const view = this.#reserve(16 * positions.length);
    let end = this.#end;
    for (let at = 0; at < positions.length; at++, end += 16) {
      const position = listed(positions[at]);
      if (!Number.isFinite(position[0]) || !Number.isFinite(position[1])) throw new Error(faultOf(position));
      if (position.length > 2 && position[2]) this.hasHeights = true;
      view.setFloat64(end, position[0] as number, true);
      view.setFloat64(end + 8, position[1] as number, true);
    }
    this.#end = end;
  }

  #tag(code: number): void {
    this.#reserve(1).setUint8(this.#end++, 1);
    this.#word(code);
  }

  #word(value: number): void {
    this.#reserve(4).setUint32(this.#end, value, true);
    this.#end += 4;
  }

  #reserve(length: number): DataView {
    if (this.#end + length > this.#view.byteLength) {
      const larger = new Uint8Array(Math.max(this.#end + length, 2 * this.#end));
      larger.set(new Uint8Array(this.#view.buffer, this.#view.byteOffset, this.#end));
      this.#view = new DataView(larger.buffer);
    }
    return this.#view;
  }
}

/** The rows that the engine wrote, in the form of `WkbWriter`. */
export function readWkb<G extends Geometry>(bytes: Uint8Array): (G | null)[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  const word = (): number => view.getUint32((at += 4) - 4, true);
  const tag = (): number => view.getUint32((at += 5) - 4, true);
  const list = <T>(item: () => T): T[] => {
    const items = new Array<T>(word());
    for (let k = 0; k < items.length; k++) items[k] = item();
    return items;
  };
  const positions = (count: number): Position[] => {
    const all = new Array<Position>(count);
    for (let k = 0, from = at; k < count; k++, from += 16) {
      all[k] = [view.getFloat64(from, true), view.getFloat64(from + 8, true)];
    }
    at += 16 * count;
    return all;
  };
  const coordinates = (code: number): unknown[] => {
    if (code === POINT) return positions(1).find(([x]) => !Number.isNaN(x)) ?? [];
    if (code === LINE) return positions(word());
    return list(() => coordinates(code === POLYGON ? LINE : tag()));
  };
  const geometry = (): object => {
    const code = tag();
    const type = TYPES[code - 1];
    return code === COLLECTION
      ? { type, geometries: list(geometry) }
      : { type, coordinates: coordinates(code) };
  };
  const rows: (G | null)[] = [];
  while (at < bytes.length) rows.push(word() === 0 ? null : (geometry() as G));
  return rows;
}
