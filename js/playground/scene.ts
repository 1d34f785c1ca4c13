// What is on the paper. A scene never changes: an edit makes another, which shares the rest, so undoing is cheap.

import type { Attributes } from "../src/input.js";

export type XY = [number, number];

export interface Shape {
  kind: "line" | "polygon";
  /** The chains of each part, as `x, y, x, y`. A ring does not repeat its first vertex. */
  parts: Float64Array[][];
  attributes?: Attributes;
}

export interface Scene {
  points: Float64Array;
  /** Those of the points that came from a file or an address. */
  attributes: (Attributes | undefined)[];
  shapes: Shape[];
  /** The system that its file declares. */
  crs?: unknown;
}

/** A vertex: one of the points, or with a `shape`, one of a chain. */
export interface Handle {
  at: number;
  shape?: { index: number; part: number; chain: number };
}

export const EMPTY: Scene = { points: new Float64Array(), attributes: [], shapes: [] };

export function vertex(chain: ArrayLike<number>, at: number): XY {
  return [chain[2 * at]!, chain[2 * at + 1]!];
}

export function vertices(chain: ArrayLike<number>): XY[] {
  return Array.from({ length: chain.length / 2 }, (_, at) => vertex(chain, at));
}

export function joined(chains: ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(chains.reduce((sum, chain) => sum + chain.length, 0));
  chains.reduce((end, chain) => (all.set(chain, end), end + chain.length), 0);
  return all;
}

/** The points, and then every chain, each with what a handle on it needs. */
export function* chains(scene: Scene): Generator<[Float64Array, Handle["shape"]]> {
  yield [scene.points, undefined];
  for (const [index, { parts }] of scene.shapes.entries()) {
    for (const [part, own] of parts.entries()) {
      for (const [chain, numbers] of own.entries()) yield [numbers, { index, part, chain }];
    }
  }
}

export function vertexCount(scene: Scene): number {
  return scene.shapes.reduce(
    (sum, shape) => shape.parts.flat().reduce((sum, chain) => sum + chain.length / 2, sum),
    scene.points.length / 2,
  );
}

/** `[x1, y1, x2, y2]`, unless the scene is empty. */
export function bounds(scene: Scene): [...XY, ...XY] | undefined {
  let [x1, y1, x2, y2] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [chain] of chains(scene)) {
    for (let at = 0; at < chain.length; at += 2) {
      x1 = Math.min(x1, chain[at]!);
      x2 = Math.max(x2, chain[at]!);
      y1 = Math.min(y1, chain[at + 1]!);
      y2 = Math.max(y2, chain[at + 1]!);
    }
  }
  return x1 <= x2 ? [x1, y1, x2, y2] : undefined;
}

export function chainOf(scene: Scene, { shape }: Handle): Float64Array {
  return shape ? scene.shapes[shape.index]!.parts[shape.part]![shape.chain]! : scene.points;
}

export function place(scene: Scene, handle: Handle): XY {
  return vertex(chainOf(scene, handle), handle.at);
}

/** Puts `added` in the place of `removed` vertices, from a handle on. */
export function spliced(scene: Scene, handle: Handle, removed: number, added: number[]): Scene {
  const [old, at] = [chainOf(scene, handle), 2 * handle.at];
  const numbers = joined([old.subarray(0, at), added, old.subarray(at + 2 * removed)]);
  if (!handle.shape) return { ...scene, points: numbers };
  const { index, part, chain } = handle.shape;
  const shape = scene.shapes[index]!;
  const parts = shape.parts.with(part, shape.parts[part]!.with(chain, numbers));
  return { ...scene, shapes: scene.shapes.with(index, { ...shape, parts }) };
}

export function withoutShape(scene: Scene, index: number): Scene {
  return { ...scene, shapes: scene.shapes.toSpliced(index, 1) };
}

export function leastVertices({ kind }: Shape): number {
  return kind === "polygon" ? 3 : 2;
}

/** A chain that is left too short goes too, and a shell takes its holes with it. */
export function without(scene: Scene, handle: Handle): Scene {
  const next = spliced(scene, handle, 1, []);
  if (!handle.shape) return { ...next, attributes: scene.attributes.toSpliced(handle.at, 1) };
  const { index } = handle.shape;
  const shape = next.shapes[index]!;
  const isWhole = (chain: Float64Array): boolean => chain.length >= 2 * leastVertices(shape);
  const parts = shape.parts.filter(([first]) => first && isWhole(first)).map((part) => part.filter(isWhole));
  return parts.length > 0
    ? { ...next, shapes: next.shapes.with(index, { ...shape, parts }) }
    : withoutShape(next, index);
}

export function shifted(scene: Scene, index: number, change: (value: number, axis: number) => number): Scene {
  const shape = scene.shapes[index]!;
  const parts = shape.parts.map((part) =>
    part.map((chain) => chain.map((value, at) => change(value, at % 2))),
  );
  return { ...scene, shapes: scene.shapes.with(index, { ...shape, parts }) };
}

/** The name that a file gives to an item: its property `name`, or else its first that is text. */
export function nameOf(attributes: Attributes | undefined): string | undefined {
  const texts = Object.entries(attributes?.properties ?? {}).filter(([, value]) => typeof value === "string");
  return (texts.find(([key]) => /^name$/i.test(key)) ?? texts[0])?.[1] as string | undefined;
}

export function pointLabel(scene: Scene, index: number): string {
  return nameOf(scene.attributes[index]) || `#${index}`;
}

export function shapeLabel(scene: Scene, index: number): string {
  const shape = scene.shapes[index];
  return nameOf(shape?.attributes) || `${shape?.kind} ${index + 1}`;
}
