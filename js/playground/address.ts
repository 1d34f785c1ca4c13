// A small scene in the address, as in `#op=overlay&keep=xor&points=1,2,3,4&shapes=P0,0,9,0,0,9;L0,0,5,5`.
// A shape is P or L, with `!` between its parts and `/` between their rings.

import { type Name, type Operation, OPERATIONS, type Settings } from "./operations.js";
import { nameOf, type Scene, type Shape, vertexCount } from "./scene.js";

export interface Shared {
  name: Name;
  settings: Settings;
  /** An address may name only an operation. */
  scene?: Scene;
}

/** Mail and chat programs cut longer links. */
const LONGEST = 8000;

function written(chain: Float64Array): string {
  return chain.join().replaceAll("+", "");
}

function sceneText({ points, attributes, shapes }: Scene): string {
  const shape = ({ kind, parts }: Shape): string =>
    (kind === "line" ? "L" : "P") + parts.map((part) => part.map(written).join("/")).join("!");
  const all = [
    ...Array.from({ length: points.length / 2 }, (_, at) => attributes[at]),
    ...shapes.map((own) => own.attributes),
  ];
  const names = all.map((own) => nameOf(own) ?? "");
  return (
    `&points=${written(points)}` +
    (shapes.length > 0 ? `&shapes=${shapes.map(shape).join(";")}` : "") +
    (names.some(Boolean) ? `&names=${encodeURIComponent(JSON.stringify(names))}` : "")
  );
}

/** The address, and whether the scene fits in it. */
export function address({ name, settings, scene }: Required<Shared>): [string, boolean] {
  const start = `#${new URLSearchParams({ op: name, ...(settings as Record<string, string>) })}`;
  const rest = vertexCount(scene) < LONGEST / 4 ? sceneText(scene) : undefined;
  return rest && rest.length <= LONGEST ? [start + rest, true] : [start, false];
}

function number(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text))) throw new Error(`"${text}" is not a number`);
  return Number(text);
}

function chain(text: string): Float64Array {
  const numbers = Float64Array.from(text.split(","), number);
  if (numbers.length % 2 > 0) throw new Error("a point lacks its y");
  return numbers;
}

function shape(text: string): Shape {
  if (!/^[LP]/.test(text)) throw new Error("a shape starts with L or P");
  const parts = text
    .slice(1)
    .split("!")
    .map((part) => part.split("/").map(chain));
  return { kind: text[0] === "L" ? "line" : "polygon", parts };
}

export function parseScene(text: string): Scene | undefined {
  const fields = new URLSearchParams(text);
  const [pointText, shapeText] = [fields.get("points"), fields.get("shapes")];
  if (pointText === null && shapeText === null) return undefined;
  const names: unknown = JSON.parse(fields.get("names") ?? "[]");
  if (!Array.isArray(names)) throw new Error("its names are not a list");
  const named = names.map((name) => (name ? { properties: { name: String(name) } } : undefined));
  const points = pointText ? chain(pointText) : new Float64Array();
  const count = points.length / 2;
  const shapes = (shapeText ? shapeText.split(";") : []).map((own, at) => ({
    ...shape(own),
    attributes: named[count + at],
  }));
  return { points, attributes: named.slice(0, count), shapes };
}

/** It throws if the address is damaged. */
export function parseAddress(hash: string): Shared {
  const fields = new URLSearchParams(hash.slice(1));
  const name = (fields.get("op") ?? "hull") as Name;
  if (!Object.hasOwn(OPERATIONS, name)) throw new Error(`there is no operation "${name}"`);
  const settings: Settings = {};
  for (const control of (OPERATIONS[name] as Operation).controls ?? []) {
    const text = fields.get(control.name);
    if (text === null) continue;
    if ("choices" in control && !control.choices.includes(text))
      throw new Error(`${control.name} cannot be "${text}"`);
    settings[control.name] = "choices" in control ? text : number(text);
  }
  return { name, settings, scene: parseScene(hash.slice(1)) };
}
