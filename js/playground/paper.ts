// Draws a scene and its answer on the canvas.

import type { Mark } from "./answers.js";
import {
  chains,
  type Handle,
  nameOf,
  place,
  pointLabel,
  type Scene,
  shapeLabel,
  vertex,
  vertexCount,
  type XY,
} from "./scene.js";
import { Raster } from "./raster.js";
import type { View } from "./view.js";

export interface Picture {
  scene: Scene;
  marks: Mark[];
  selected?: Handle;
  /** The keyboard's place on the paper, in pixels. */
  cursor?: XY;
  /** The edge that a click would add. */
  preview?: [XY, XY];
}

const MOST_LABELS = 60;
/** Past this many dots or edges, they are drawn small and plain. */
const CROWD = 1500;
/** A shape with more edges across the mean row of pixels is not shaded. A canvas can take seconds to fill such a tangle. */
const TANGLE = 100;

export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

export class Paper {
  readonly #context: CanvasRenderingContext2D;
  readonly #raster: Raster;

  constructor(
    readonly canvas: HTMLCanvasElement,
    readonly view: View,
  ) {
    this.#context = canvas.getContext("2d")!;
    this.#raster = new Raster(view);
  }

  draw({ scene, marks, selected, cursor, preview }: Picture): void {
    const [context, { canvas, view }] = [this.#context, this];
    const [width, height] = view.inDevicePixels;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, view.width, view.height);
    context.lineJoin = "round";

    const count = vertexCount(scene);
    const [isCrowded, size] = [count > CROWD, Math.min(1, Math.max(0.3, 9 / Math.sqrt(count)))];
    for (const kind of ["polygon", "line"]) {
      const shapes = scene.shapes.filter((shape) => shape.kind === kind).map(({ parts }) => parts.flat());
      this.#shapes(shapes, "input", isCrowded ? 0 : Math.max(1, 1.5 * size), kind === "polygon" ? 0.09 : 0);
    }
    for (const mark of marks) {
      if (mark.form === "segments") this.#segments(mark.numbers, mark.role);
      else if ("shapes" in mark)
        this.#shapes(
          mark.shapes,
          mark.role,
          isCrowded ? 0 : Math.max(1.5, 3 * size),
          mark.form === "lines" ? 0 : mark.shapes.length > 1 ? 0.07 : 0.2,
        );
    }
    for (const [chain, shape] of chains(scene)) {
      if (!shape || !isCrowded) this.#dots(chain, "input", (shape ? 3.5 : 5) * size);
    }
    const dots = marks.flatMap((mark) => (mark.form === "dots" ? [mark] : []));
    // The crowds go under the few.
    for (const { numbers, role } of dots.toSorted((a, b) => b.numbers.length - a.numbers.length)) {
      if (numbers.length <= 2 * CROWD) this.#raster.flush(context);
      this.#dots(numbers, role, 6.5 * (role === "bad" ? 1 : Math.max(size, 0.5)));
    }
    this.#raster.flush(context);
    this.#labels(scene);

    Object.assign(context, { strokeStyle: colour("kept"), lineWidth: 2 });
    context.beginPath();
    if (preview) for (const end of preview) context.lineTo(...view.pixel(end));
    if (selected) {
      const [x, y] = view.pixel(place(scene, selected));
      context.moveTo(x + 12, y);
      context.arc(x, y, 12, 0, 2 * Math.PI);
    } else if (cursor) {
      context.rect(cursor[0] - 12, cursor[1], 24, 0);
      context.rect(cursor[0], cursor[1] - 12, 0, 24);
    }
    context.stroke();
  }

  /** The topmost shape that a pixel is in, or within `reach` of. */
  shapeAt(scene: Scene, [x, y]: XY, reach: number): number {
    const context = this.#context;
    context.resetTransform();
    context.lineWidth = 2 * reach;
    return scene.shapes.findLastIndex(({ kind, parts }) => {
      this.#trace(parts.flat(), kind === "polygon");
      return kind === "polygon" ? context.isPointInPath(x, y, "evenodd") : context.isPointInStroke(x, y);
    });
  }

  /** A width of 0 is one pixel of the screen, which a canvas draws fastest. */
  #pen(role: string, width: number): CanvasRenderingContext2D {
    return Object.assign(this.#context, {
      strokeStyle: colour(role),
      fillStyle: colour(role),
      lineWidth: width || 1 / devicePixelRatio,
    });
  }

  /** It leaves out each vertex that is within a pixel of the last one drawn, and gives the edges across the mean row. */
  #trace(all: Float64Array[], isClosed: boolean): number {
    const [context, view] = [this.#context, this.view];
    const row = (y: number): number => Math.min(Math.max(y, 0), view.height);
    let rows = 0;
    context.beginPath();
    for (const chain of all) {
      let [lastX, lastY] = [view.x(chain[0]!), view.y(chain[1]!)];
      context.moveTo(lastX, lastY);
      for (let at = 2; at < chain.length; at += 2) {
        const [x, y] = [view.x(chain[at]!), view.y(chain[at + 1]!)];
        if (!(Math.abs(x - lastX) + Math.abs(y - lastY) >= 1)) continue;
        rows += Math.abs(row(y) - row(lastY));
        context.lineTo((lastX = x), (lastY = y));
      }
      if (isClosed) context.closePath();
    }
    return rows / view.height;
  }

  #shapes(shapes: Float64Array[][], role: string, width: number, shade: number): void {
    const context = this.#pen(role, width);
    for (const shape of shapes) {
      const edgesAcross = this.#trace(shape, shade > 0);
      context.stroke();
      if (shade === 0 || edgesAcross > TANGLE) continue;
      context.globalAlpha = shade;
      context.fill("evenodd");
      context.globalAlpha = 1;
    }
  }

  #segments(numbers: Float64Array, role: string): void {
    if (numbers.length > 4 * CROWD) return this.#raster.segments(numbers, colour(role));
    const [context, view] = [this.#pen(role, role === "answer" ? 2 : 6), this.view];
    context.beginPath();
    for (let at = 0; at < numbers.length; at += 4) {
      context.moveTo(view.x(numbers[at]!), view.y(numbers[at + 1]!));
      context.lineTo(view.x(numbers[at + 2]!), view.y(numbers[at + 3]!));
    }
    context.stroke();
  }

  #dots(numbers: Float64Array, role: string, radius: number): void {
    if (numbers.length > 2 * CROWD) return this.#raster.dots(numbers, colour(role));
    const [context, view] = [this.#pen(role, 0), this.view];
    for (let at = 0; at < numbers.length; at += 2) {
      const [x, y] = [view.x(numbers[at]!), view.y(numbers[at + 1]!)];
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
    }
  }

  #labels(scene: Scene): void {
    if (scene.points.length / 2 + scene.shapes.length > MOST_LABELS) return;
    const context = Object.assign(this.#context, {
      font: "600 13px system-ui",
      fillStyle: colour("ink"),
      strokeStyle: colour("card"),
      lineWidth: 3,
    });
    const label = (name: string, at: XY): void => {
      const [[x, y], text] = [this.view.pixel(at), name.length > 24 ? `${name.slice(0, 23)}…` : name];
      const left = Math.min(x + 8, Math.max(x - 8, this.view.width) - context.measureText(text).width - 2);
      context.strokeText(text, left, y - 9);
      context.fillText(text, left, y - 9);
    };
    for (let at = 0; 2 * at < scene.points.length; at++)
      label(pointLabel(scene, at), vertex(scene.points, at));
    scene.shapes.forEach(({ parts, attributes }, at) => {
      if (scene.shapes.length > 1 || nameOf(attributes))
        label(shapeLabel(scene, at), vertex(parts[0]![0]!, 0));
    });
  }
}
