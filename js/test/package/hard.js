// Seeded inputs on which plain floats go wrong, and the command's answers to them.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const folder = mkdtempSync(join(tmpdir(), "planum-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

let state = Number(process.env.SEED ?? 1);
export function random() {
  const half = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 6;
  return (half() + half() / 2 ** 26) / 2 ** 26;
}
const whole = (limit) => Math.floor(limit * random());
const pair = (make) => () => [make(), make()];

/** Each makes a point, and has a length that suits it. */
export const KINDS = {
  uniform: [pair(random), 0.05],
  lattice: [pair(() => whole(7)), 0.5],
  tenths: [pair(() => whole(12) / 10), 0.1],
  "nearly a line": [(t = random()) => [t, 0.1 + t / 3], 0.01],
  circle: [(t = 7 * random()) => [Math.cos(t), Math.sin(t)], 0.1],
  "last digits": [pair(() => 0.5 + whole(16) * 2 ** -53), 2 ** -50],
  "past 2^53": [pair(() => 2 ** 55 + 8 * whole(30)), 64],
  huge: [pair(() => (random() - 0.5) * 1e307), 1e305],
  subnormal: [pair(() => whole(40) * 5e-324), 2e-323],
  "all exponents": [pair(() => (random() - 0.5) * 2 ** (whole(1200) - 600)), 1],
};

export const times = (count, make) => Array.from({ length: count }, () => make());
export const line = (coordinates) => ({ type: "LineString", coordinates });
export const polygon = (...rings) => ({
  type: "Polygon",
  coordinates: rings.map((ring) => [...ring, ring[0]]),
});
export const collection = (all) => ({
  type: "FeatureCollection",
  features: all.map((geometry, id) => ({ type: "Feature", properties: { side: id % 2 }, geometry })),
});

/** With a point or an exponent, so that the command reads a float. */
export function spelt(number) {
  return Object.is(number, -0) ? "-0.0" : /[.e]/.test(String(number)) ? String(number) : `${number}.0`;
}

function saved(input, at) {
  const path = join(folder, `${at}.${Array.isArray(input) ? "csv" : "geojson"}`);
  const marked = (_, value) => (typeof value === "number" ? `<${spelt(value)}>` : value);
  const text = Array.isArray(input)
    ? input.map((row) => row.map(spelt).join()).join("\n")
    : JSON.stringify(input, marked);
  writeFileSync(path, text.replace(/"<|>"/g, ""));
  return path;
}

/** The JSON of the command. Rows and GeoJSON among its words become files. It throws the command's message. */
export function native(...words) {
  const line = words.map((word, at) => (typeof word === "object" ? saved(word, at) : String(word)));
  try {
    return JSON.parse(
      execFileSync(process.env.PLANUM, [...line, "--json"], { maxBuffer: 2 ** 29, stdio: "pipe" }),
    );
  } catch (cause) {
    if (cause.status !== 1) throw cause;
    throw new Error(`refused: ${cause.stderr}`, { cause });
  }
}
