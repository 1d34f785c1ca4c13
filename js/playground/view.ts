// Which part of the plane the paper shows. y runs up.

import type { XY } from "./scene.js";

export class View {
  width = 1;
  height = 1;
  centre: XY = [500, 350];
  /** Pixels to a unit. */
  scale = 1;
  /** What it was last fitted to, unless it has been moved since. */
  #fitted?: [...XY, ...XY];

  get inDevicePixels(): XY {
    return [this.width, this.height].map((side) => Math.ceil(side * devicePixelRatio)) as XY;
  }

  x(x: number): number {
    return this.width / 2 + (x - this.centre[0]) * this.scale;
  }

  y(y: number): number {
    return this.height / 2 - (y - this.centre[1]) * this.scale;
  }

  pixel([x, y]: XY): XY {
    return [this.x(x), this.y(y)];
  }

  place([x, y]: XY): XY {
    return [
      this.centre[0] + (x - this.width / 2) / this.scale,
      this.centre[1] - (y - this.height / 2) / this.scale,
    ];
  }

  /** The power of ten that is about a pixel. Places are rounded to it, which keeps an address short. */
  get step(): number {
    return 10 ** Math.round(-Math.log10(this.scale));
  }

  rounded(value: number): number {
    return (
      Number(`${Math.round(value / this.step)}e${Math.round(Math.log10(this.step))}`) ||
      (Math.abs(value) > this.step ? value : 0)
    );
  }

  fit([x1, y1, x2, y2]: [...XY, ...XY] = [70, 50, 930, 650]): void {
    this.#fitted = [x1, y1, x2, y2];
    // Halves do not overflow.
    const scale = 0.42 * Math.min(this.width / (x2 / 2 - x1 / 2), this.height / (y2 / 2 - y1 / 2));
    this.centre = [x1 / 2 + x2 / 2, y1 / 2 + y2 / 2];
    this.scale = Number.isFinite(scale) ? scale : 1;
  }

  resize(width: number, height: number): void {
    [this.width, this.height] = [width, height];
    if (this.#fitted) this.fit(this.#fitted);
  }

  /** Brings `place` under a pixel, with the scale multiplied by `zoom`. */
  hold(place: XY, [x, y]: XY, zoom = 1): void {
    this.#fitted = undefined;
    this.scale = Math.min(Math.max(this.scale * zoom, 1e-305), 1e305);
    this.centre = [
      place[0] - (x - this.width / 2) / this.scale,
      place[1] + (y - this.height / 2) / this.scale,
    ];
  }

  zoom(factor: number, pixel: XY = [this.width / 2, this.height / 2]): void {
    this.hold(this.place(pixel), pixel, factor);
  }
}
