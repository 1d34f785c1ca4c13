// Draws a crowd of hairlines and specks straight into pixels. A canvas takes several times as long over them.

import type { View } from "./view.js";

export class Raster {
  readonly #context = document.createElement("canvas").getContext("2d")!;
  #image = new ImageData(1, 1);
  #isUsed = false;

  constructor(readonly view: View) {}

  /** The image's pixels, and the colour as the low bytes of one. */
  #open(colour: string): [Uint32Array, number] {
    const [width, height] = this.view.inDevicePixels;
    if (this.#image.width !== width || this.#image.height !== height) {
      this.#image = new ImageData(width, height);
      Object.assign(this.#context.canvas, { width, height });
    }
    this.#isUsed = true;
    // A canvas gives any colour back as #rrggbb.
    const hex = String(Object.assign(this.#context, { fillStyle: colour }).fillStyle);
    const [red, green, blue] = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
    return [new Uint32Array(this.#image.data.buffer), red! | (green! << 8) | (blue! << 16)];
  }

  /** Wu's method: each step along the longer axis shares its ink between two pixels. */
  segments(numbers: Float64Array, colour: string): void {
    const [[pixels, ink], { width, height }, view, ratio] = [
      this.#open(colour),
      this.#image,
      this.view,
      devicePixelRatio,
    ];
    const shade = (at: number, share: number): void => {
      pixels[at] = ink | (Math.min(255, (pixels[at]! >>> 24) + 255 * share) << 24);
    };
    const line = (u1: number, v1: number, u2: number, v2: number, isSteep: boolean): void => {
      const slope = (v2 - v1) / (u2 - u1);
      const last = Math.min(Math.max(u1, u2), (isSteep ? height : width) - 1);
      const limit = (isSteep ? width : height) - 1;
      for (let u = Math.ceil(Math.max(Math.min(u1, u2), 0)); u <= last; u++) {
        const v = v1 + slope * (u - u1);
        if (!(v >= 0 && v < limit)) continue;
        const at = isSteep ? u * width + (v | 0) : (v | 0) * width + u;
        shade(at, 1 - (v - (v | 0)));
        shade(at + (isSteep ? 1 : width), v - (v | 0));
      }
    };
    for (let at = 0; at < numbers.length; at += 4) {
      const x1 = ratio * view.x(numbers[at]!) - 0.5;
      const y1 = ratio * view.y(numbers[at + 1]!) - 0.5;
      const x2 = ratio * view.x(numbers[at + 2]!) - 0.5;
      const y2 = ratio * view.y(numbers[at + 3]!) - 0.5;
      if (Math.abs(y2 - y1) > Math.abs(x2 - x1)) line(y1, x1, y2, x2, true);
      else line(x1, y1, x2, y2, false);
    }
  }

  dots(numbers: Float64Array, colour: string): void {
    const [[pixels, ink], { width, height }, view, ratio] = [
      this.#open(colour),
      this.#image,
      this.view,
      devicePixelRatio,
    ];
    const side = Math.round(2.5 * ratio);
    for (let at = 0; at < numbers.length; at += 2) {
      const left = Math.round(ratio * view.x(numbers[at]!) - side / 2);
      const top = Math.round(ratio * view.y(numbers[at + 1]!) - side / 2);
      if (!(left >= 0 && top >= 0 && left + side <= width && top + side <= height)) continue;
      for (let y = top; y < top + side; y++) {
        for (let x = left; x < left + side; x++) pixels[y * width + x] = ink | (255 << 24);
      }
    }
  }

  /** Lays what has been drawn over a canvas, and starts afresh. */
  flush(target: CanvasRenderingContext2D): void {
    if (!this.#isUsed) return;
    this.#context.putImageData(this.#image, 0, 0);
    target.drawImage(this.#context.canvas, 0, 0, this.view.width, this.view.height);
    this.#image.data.fill(0);
    this.#isUsed = false;
  }
}
