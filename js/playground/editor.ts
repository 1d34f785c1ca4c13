// The edits that a pointer or a key can make, and their history.

import type { Paper } from "./paper.js";
import {
  chainOf,
  chains,
  EMPTY,
  type Handle,
  leastVertices,
  place,
  type Scene,
  shifted,
  spliced,
  without,
  withoutShape,
  type XY,
} from "./scene.js";

export type Tool = "point" | "line" | "polygon" | "erase" | "pan";

const MOST_UNDONE = 50;

export class Editor {
  scene = EMPTY;
  tool: Tool = "point";
  selected?: Handle;
  /** Whether the last shape is still being drawn. */
  isDrawing = false;
  /** The keyboard's place on the paper, and the mouse's, in pixels. */
  cursor?: XY;
  hover?: XY;
  #past: Scene[] = [];

  /** `changed` is told of anything that needs drawing again. */
  constructor(
    readonly paper: Paper,
    readonly changed: () => void,
  ) {}

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  /** The last vertex of the shape that is being drawn. */
  get tip(): Handle | undefined {
    if (!this.isDrawing) return undefined;
    const shape = { index: this.scene.shapes.length - 1, part: 0, chain: 0 };
    return { shape, at: chainOf(this.scene, { shape, at: 0 }).length / 2 - 1 };
  }

  /** Starts a step of the history. */
  remember(): void {
    if (this.#past.at(-1) !== this.scene) this.#past = [...this.#past.slice(1 - MOST_UNDONE), this.scene];
  }

  #show(scene: Scene): void {
    this.scene = scene;
    this.changed();
  }

  replace(scene: Scene): void {
    this.finish();
    if (this.scene !== EMPTY) this.remember();
    this.selected = undefined;
    this.#show(scene);
  }

  /** While a shape is being drawn, it takes back the last vertex. */
  undo(): void {
    const tip = this.tip;
    this.selected = undefined;
    if (tip && tip.at > 0) return this.#show(spliced(this.scene, tip, 1, []));
    this.isDrawing = false;
    this.#show(this.#past.pop() ?? this.scene);
  }

  /** Ends the shape that is being drawn, which goes if it has too few vertices. */
  finish(): void {
    const [tip, shape] = [this.tip, this.scene.shapes.at(-1)];
    this.isDrawing = false;
    if (!tip || !shape || tip.at + 1 >= leastVertices(shape)) return this.changed();
    this.selected = undefined;
    this.#show(withoutShape(this.scene, this.scene.shapes.length - 1));
  }

  /** The vertex that is nearest to a pixel, within `reach`. */
  handleAt([x, y]: XY, reach: number): Handle | undefined {
    const { view } = this.paper;
    let [nearest, least]: [Handle | undefined, number] = [undefined, reach * reach];
    for (const [chain, shape] of chains(this.scene)) {
      for (let at = 0; 2 * at < chain.length; at++) {
        const squared = (view.x(chain[2 * at]!) - x) ** 2 + (view.y(chain[2 * at + 1]!) - y) ** 2;
        if (squared < least) [nearest, least] = [{ at, shape }, squared];
      }
    }
    return nearest;
  }

  placeAt(pixel: XY): XY {
    const { view } = this.paper;
    return view.place(pixel).map((value) => view.rounded(value)) as XY;
  }

  move(handle: Handle, to: XY): void {
    this.#show(spliced(this.scene, handle, 1, to));
  }

  /** Moves a shape from where it is in an earlier scene. */
  shift(from: Scene, index: number, by: XY): void {
    const { view } = this.paper;
    // A drawn shape stays on round numbers, and one from a file keeps its digits.
    const change = (value: number, axis: number): number =>
      view.rounded(value) === value ? view.rounded(value + by[axis]!) : value + by[axis]!;
    this.#show(shifted(from, index, change));
  }

  erase(handle: Handle): void {
    if (handle.shape && handle.shape.index === this.tip?.shape?.index && this.tip.at > 0) {
      this.selected = undefined;
      return this.#show(spliced(this.scene, handle, 1, []));
    }
    this.remember();
    this.selected = undefined;
    this.isDrawing &&= !handle.shape;
    this.#show(without(this.scene, handle));
  }

  /** A click, a tap or the Enter key. */
  act(pixel: XY, reach: number): void {
    const [{ scene, tool, tip }, handle, at] = [this, this.handleAt(pixel, reach), this.placeAt(pixel)];
    this.selected = undefined;
    if (tool === "erase") {
      if (handle) return this.erase(handle);
      const index = this.paper.shapeAt(scene, pixel, reach);
      return index < 0 ? this.changed() : this.replace(withoutShape(scene, index));
    }
    if (tool === "pan" || (tool === "point" && handle && this.handleAt(pixel, 4))) {
      this.selected = handle;
      return this.changed();
    }
    if (tip && handle?.shape?.index === tip.shape?.index && (handle?.at === 0 || handle?.at === tip.at))
      return this.finish();
    // A click on a vertex takes its very place, so that shapes can touch.
    const wanted = handle && tool !== "point" ? place(scene, handle) : at;
    if (tip) return this.#show(spliced(scene, { ...tip, at: tip.at + 1 }, 0, wanted));
    this.remember();
    if (tool === "point") return this.#show(spliced(scene, { at: scene.points.length / 2 }, 0, wanted));
    this.isDrawing = true;
    this.#show({ ...scene, shapes: [...scene.shapes, { kind: tool, parts: [[Float64Array.from(wanted)]] }] });
  }
}
