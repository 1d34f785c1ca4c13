// The page on exactness: the same points through plain floating point and through Planum.

import { Client } from "./client.js";
import { byId, sentence } from "./dom.js";
import { ARROWS } from "./keyboard.js";
import { CELLS, NAMES, nudged, plainMarch, plainTurn, pointsWith, Q, R } from "./nearly-collinear.js";
import { colour } from "./paper.js";
import type { XY } from "./scene.js";

const SIDES = ["plain", "exact"] as const;
const [TURNS, HUES] = [
  ["turns right", "goes straight", "turns left"],
  ["bad", "rule", "kept"],
];
/** The drawings of the hulls show this many units along each side. */
const EXTENT = 26;

const client = new Client();
const cells = Array.from({ length: CELLS * CELLS }, (_, at): XY => [at % CELLS, Math.floor(at / CELLS)]);
const turns = { plain: Int8Array.from(cells, (own) => plainTurn(nudged(own), Q, R)), exact: new Int8Array() };
const plainHull = (own: XY): number[] => plainMarch(pointsWith(nudged(own)));
const losesR = (own: XY): boolean => !plainHull(own).includes(NAMES.indexOf("r"));
const failures = cells.filter(losesR);
let cell = failures[failures.length >> 1]!;

/** Clears a canvas, and makes it `extent` units square, with y up. */
function cleared(id: string, extent: number): CanvasRenderingContext2D {
  const canvas = byId<HTMLCanvasElement>(id);
  const side = Math.ceil((canvas.clientWidth * devicePixelRatio) / CELLS) * CELLS;
  const context = Object.assign(canvas, { width: side, height: side }).getContext("2d")!;
  context.setTransform(side / extent, 0, 0, -side / extent, 0, side);
  return context;
}

function drawMap(side: (typeof SIDES)[number]): void {
  const [context, hues] = [cleared(`${side}-map`, CELLS), HUES.map(colour)];
  cells.forEach(([x, y], at) => {
    context.fillStyle = hues[turns[side][at]! + 1]!;
    context.fillRect(x, y, 1, 1);
  });
  context.arc(cell[0] + 0.5, cell[1] + 0.5, 1.8, 0, 2 * Math.PI);
  Object.assign(context, { strokeStyle: colour("card"), lineWidth: 1.2 }).stroke();
  Object.assign(context, { strokeStyle: colour("ink"), lineWidth: 0.6 }).stroke();
  const [own, truth] = [turns[side], turns.exact].map((all) => all[cell[1] * CELLS + cell[0]]!);
  verdict(`${side}-turn`, `The path ${TURNS[own! + 1]}${own === truth ? "." : ". Wrong."}`, own !== truth);
}

function verdict(id: string, words: string, isWrong: boolean): void {
  byId(id).textContent = words;
  byId(id).classList.toggle("error", isWrong);
}

function drawHull(side: string, hull: number[], truth: number[]): void {
  const [context, points] = [cleared(`${side}-hull`, EXTENT), pointsWith(nudged(cell))];
  const pixel = EXTENT / context.canvas.clientWidth;
  const [lost, extra] = [truth.filter((at) => !hull.includes(at)), hull.filter((at) => !truth.includes(at))];
  context.translate(2.5, 2);
  for (const at of hull) context.lineTo(...points[at]!);
  context.closePath();
  Object.assign(context, { strokeStyle: colour("answer"), lineWidth: 3 * pixel, lineJoin: "round" }).stroke();
  Object.assign(context, { fillStyle: colour("answer"), globalAlpha: 0.2 }).fill();
  Object.assign(context, { globalAlpha: 1, font: "600 15px system-ui" }).scale(pixel, -pixel);
  points.forEach(([x, y], at) => {
    context.beginPath();
    context.arc(x / pixel, -y / pixel, 5, 0, 2 * Math.PI);
    context.fillStyle = colour(lost.includes(at) ? "bad" : hull.includes(at) ? "answer" : "input");
    context.fill();
    context.fillText(NAMES[at]!, x / pixel + (x < y ? -16 : 9), -y / pixel + (x < y ? -4 : 10));
  });
  const named = (all: number[]): string => all.map((at) => NAMES[at]).join(", ");
  const fault =
    lost.length > 0
      ? ` Wrong: it leaves out ${named(lost)}.`
      : extra.length > 0
        ? ` Wrong: ${named(extra)} is no corner.`
        : "";
  verdict(`${side}-corners`, `Corners: ${named(hull)}.${fault}`, fault !== "");
}

function draw(): void {
  byId("chosen").textContent = `p = (${nudged(cell).join(", ")})`;
  SIDES.forEach(drawMap);
  client.run("hull", cell, ({ value }) => {
    if (!value || client.isBusy) return;
    drawHull("plain", plainHull(cell), value);
    drawHull("exact", value, value);
  });
}

function choose(wanted: number[]): void {
  cell = wanted.map((value) => Math.min(Math.max(Math.floor(value), 0), CELLS - 1)) as XY;
  draw();
}

client.run("turns", undefined, ({ value, error }) => {
  if (!value) return verdict("tally", sentence(error), true);
  turns.exact = Int8Array.from(value);
  const [wrong, lost, all] = [turns.plain.filter((turn, at) => turn !== value[at]), failures, cells].map(
    ({ length }) => length.toLocaleString("en"),
  );
  byId("tally").textContent =
    `Of these ${all} places, plain floating point gets the turn wrong at ${wrong}, and loses r from the hull at ${lost}.`;
  for (const side of SIDES) {
    const canvas = byId(`${side}-map`);
    canvas.onpointerdown = canvas.onpointermove = ({ buttons, offsetX, offsetY }) => {
      if (buttons === 1)
        choose([(CELLS * offsetX) / canvas.clientWidth, CELLS * (1 - offsetY / canvas.clientHeight)]);
    };
    canvas.onkeydown = (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      choose([cell[0] + arrow[0], cell[1] - arrow[1]]);
    };
  }
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);
  new ResizeObserver(draw).observe(byId("plain-map"));
});
