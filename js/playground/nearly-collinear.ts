// The scene of the page on exactness, and the same questions in plain floating point. The map of turns follows
// Kettner, Mehlhorn, Pion, Schirra and Yap, "Classroom examples of robustness problems in geometric computations".

import type { XY } from "./scene.js";

/** The map has this many floats along each side. */
export const CELLS = 64;
export const Q: XY = [13, 13];
export const R: XY = [20, 20];
export const NAMES = ["q", "r", "s", "t", "p"];

/** The float that is so many steps from (0.5, 0.5). */
export function nudged([right, up]: XY): XY {
  return [0.5 + right * 2 ** -53, 0.5 + up * 2 ** -53];
}

export function pointsWith(p: XY): XY[] {
  return [Q, R, [10, 21], [2, 14], p];
}

/** 1 if the path turns left, and -1 if it turns right, as the usual formula has it. */
export function plainTurn(a: XY, b: XY, c: XY): number {
  return Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
}

/** Jarvis's march from the last point, which is the leftmost. With exact turns, it would be right. */
export function plainMarch(points: XY[]): number[] {
  const hull: number[] = [];
  for (let at = points.length - 1; !hull.includes(at);) {
    hull.push(at);
    const from = points[at]!;
    const reach = ([x, y]: XY): number => Math.hypot(x - from[0], y - from[1]);
    const others = [...points.keys()].filter((other) => other !== at);
    at = others.reduce((best, other) => {
      const side = plainTurn(from, points[best]!, points[other]!);
      return side < 0 || (side === 0 && reach(points[other]!) > reach(points[best]!)) ? other : best;
    });
  }
  return hull;
}
