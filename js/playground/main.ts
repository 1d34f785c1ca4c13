// The playground: it keeps the paper, the answer and the address in step with the scene.

import { address, parseAddress, parseScene, type Shared } from "./address.js";
import type { Mark } from "./answers.js";
import { Client } from "./client.js";
import { controls } from "./controls.js";
import { byId, element, onClick, sentence } from "./dom.js";
import { Editor, type Tool } from "./editor.js";
import type { Asked } from "./jobs.js";
import { followKeys } from "./keyboard.js";
import { type Name, type Operation, OPERATIONS, type Settings } from "./operations.js";
import { Paper } from "./paper.js";
import { isStepping, stepThrough, stopSteps } from "./player.js";
import { followPointers } from "./pointer.js";
import { bounds, EMPTY, joined, place, pointLabel, type Scene, shapeLabel } from "./scene.js";
import { View } from "./view.js";

const MOST_NOTES = 5;

const view = new View();
const paper = new Paper(byId("canvas"), view);
const editor = new Editor(paper, changed);
const [answering, downloading, reading] = [new Client(), new Client(), new Client("reader")];
const menu = byId<HTMLSelectElement>("operation");

let name: Name = "hull";
let settings: Settings = {};
let marks: Mark[] = [];
/** The scene of the last question, unless the settings have changed since. */
let asked: Scene | undefined;
/** While one of these is the scene, another operation brings its own. */
const examples = new WeakSet<Scene>();
/** The files that are being read, unless the user has asked for another scene since. */
let awaited: File[] | undefined;
/** What went with each scene that a file, a link or an example took the place of. */
const displaced = new WeakMap<Scene, Shared>();
let isDrawPending = false;
let addressTimer: ReturnType<typeof setTimeout> | undefined;

const question = (): Asked => ({ name, scene: editor.scene, settings });

/** Says what became of a file or a link. */
function report(notes: string[], error?: string): void {
  byId("message").replaceChildren(
    ...(error ? [element("li", { className: "error" }, sentence(error))] : []),
    ...listed(notes),
  );
}

function listed(notes: string[]): HTMLElement[] {
  const more = notes.length > MOST_NOTES ? [`And ${notes.length - MOST_NOTES} more`] : [];
  return [...notes.slice(0, MOST_NOTES), ...more].map((note) => element("li", {}, sentence(note)));
}

function ask(): void {
  const scene = (asked = editor.scene);
  // Attributes are slow to copy, and no answer needs them.
  const bare = {
    points: scene.points,
    attributes: [],
    shapes: scene.shapes.map(({ kind, parts }) => ({ kind, parts })),
  };
  byId("answer").ariaBusy = "true";
  answering.run("answer", { ...question(), scene: bare }, ({ value, error, notes }) => {
    const words = value?.words.map((word) =>
      typeof word === "string"
        ? word
        : "point" in word
          ? pointLabel(scene, word.point)
          : shapeLabel(scene, word.shape),
    );
    byId("answer").textContent = words?.join("") ?? sentence(error!);
    byId("answer").classList.toggle("error", !value);
    byId("answer").ariaBusy = String(answering.isBusy);
    byId("notes").replaceChildren(...listed(notes));
    marks = value?.marks ?? [];
    changed();
  });
  // Browsers limit how often a page may change its address.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(keepAddress, 250);
}

function keepAddress(): boolean {
  const [hash, isWhole] = address(question());
  history.replaceState(null, "", hash);
  byId("unshared").hidden = isWhole;
  return isWhole;
}

function changed(): void {
  if (asked !== editor.scene) ask();
  byId("finish").hidden = !editor.isDrawing;
  byId("undo").ariaDisabled = String(!editor.canUndo);
  if (isDrawPending) return;
  isDrawPending = true;
  requestAnimationFrame(() => {
    const { scene, selected, cursor, hover, tip } = editor;
    const end = cursor ?? hover;
    isDrawPending = false;
    paper.draw({
      scene,
      marks,
      selected,
      cursor,
      preview: tip && end && [place(scene, tip), view.place(end)],
    });
  });
}

function askAgain(): void {
  asked = undefined;
  changed();
}

function fit(): void {
  view.fit(bounds(editor.scene));
  changed();
}

function setTool(tool: Tool): void {
  editor.tool = tool;
  editor.finish();
  document.querySelector<HTMLInputElement>(`[name=tool][value=${tool}]`)!.checked = true;
}

/** With no scene, it keeps the one on the paper. */
function show(shared: Shared): void {
  editor.finish();
  const [operation, scene]: [Operation, Scene] = [OPERATIONS[shared.name], shared.scene ?? editor.scene];
  const [x1, y1, x2, y2] = bounds(scene) ?? [0, 0, 0, 0];
  if (shared.scene) displaced.set(editor.scene, { name, settings });
  ({ name, settings } = shared);
  menu.value = name;
  marks = [];
  byId("hint").textContent = operation.hint;
  byId("controls").replaceChildren(
    ...controls(
      operation.controls ?? [],
      settings,
      Math.min(Math.max(x2 - x1, y2 - y1), Number.MAX_VALUE) || 1000,
      askAgain,
    ),
  );
  setTool(operation.tool);
  if (shared.scene) editor.replace(shared.scene);
  if (shared.scene) fit();
  askAgain();
}

function undo(): void {
  editor.undo();
  const earlier = displaced.get(editor.scene);
  if (!earlier) return;
  displaced.delete(editor.scene);
  report([]);
  show(earlier);
  fit();
}

function showExample(wanted: Name, own: Settings = {}): void {
  const scene = parseScene(OPERATIONS[wanted].example)!;
  examples.add(scene);
  report([]);
  show({ name: wanted, settings: own, scene });
}

function followAddress(hash: string): void {
  awaited = undefined;
  stopSteps();
  try {
    const shared = parseAddress(hash);
    const own = address({ ...shared, scene: parseScene(OPERATIONS[shared.name].example)! })[0];
    // A page that is loaded again on its example still moves on to the next one.
    if (!shared.scene || own === hash) return showExample(shared.name, shared.settings);
    report([]);
    show(shared);
  } catch (error) {
    showExample(name);
    report([], `This link is damaged: ${(error as Error).message}`);
  }
}

async function open(files: File[]): Promise<void> {
  if (files.length === 0) return;
  awaited = files;
  report([`Reading ${files.map((file) => file.name).join(", ")}`]);
  const all = await Promise.all(
    files.map(async (file) => ({ file: file.name, bytes: await file.arrayBuffer() })),
  );
  if (awaited !== files) return;
  reading.run("read", all, ({ value: scene, error, notes }) => {
    if (awaited !== files) return;
    const isEmpty = scene && !bounds(scene);
    report(notes, isEmpty ? `${files[0]!.name}: it has no points or shapes` : error);
    // Lengths start afresh, as the file has a size of its own.
    const kept = Object.entries(settings).filter(([, value]) => typeof value === "string");
    if (scene && !isEmpty) show({ name, settings: Object.fromEntries(kept), scene });
  });
}

function scatter(count: number): void {
  const anywhere = (): number[] =>
    editor.placeAt(
      [view.width, view.height].map((side) => side * (0.05 + 0.9 * Math.random())) as [number, number],
    );
  editor.finish();
  editor.replace({
    ...editor.scene,
    points: joined([editor.scene.points, ...Array.from({ length: count }, anywhere)]),
  });
}

function download(): void {
  const file = `${name}.geojson`;
  downloading.run("download", question(), ({ value, error }) => {
    if (!value) return report([], error);
    const href = URL.createObjectURL(value);
    element("a", { href, download: file }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

async function copyLink(): Promise<void> {
  if (!keepAddress()) return report([], "This scene is too large for a link");
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  report([isCopied ? "The link is copied" : "Copy the link from the address bar, which holds this scene"]);
}

const openFiles = (files?: FileList | null): void =>
  void open([...(files ?? [])]).catch((error: Error) =>
    report([], `The file cannot be read: ${error.message}`),
  );

menu.append(...Object.entries(OPERATIONS).map(([value, { title }]) => new Option(title, value)));
menu.onchange = () =>
  examples.has(editor.scene)
    ? showExample(menu.value as Name)
    : show({ name: menu.value as Name, settings: {} });
byId("tools").onchange = (event) => setTool((event.target as HTMLInputElement).value as Tool);
byId<HTMLInputElement>("file").onchange = ({ target }) => {
  openFiles((target as HTMLInputElement).files);
  (target as HTMLInputElement).value = "";
};
onClick("open", () => byId("file").click());
onClick("finish", () => editor.finish());
onClick("undo", undo);
onClick("clear", () => editor.replace({ ...EMPTY }));
onClick("example", () => ((awaited = undefined), showExample(name)));
onClick("few", () => scatter(20));
onClick("many", () => scatter(10_000));
onClick("fit", fit);
onClick("in", () => (view.zoom(1.5), changed()));
onClick("out", () => (view.zoom(1 / 1.5), changed()));
onClick("steps", () => stepThrough(question()));
onClick("download", download);
onClick("link", () => void copyLink());
// The event comes late, and by then `keepAddress` may have written over `location.hash`.
addEventListener("hashchange", ({ newURL }) => followAddress(new URL(newURL).hash));
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  openFiles(event.dataTransfer?.files);
});
addEventListener("keydown", (event) => {
  const isTyping = (event.target as Element).matches("input[type=number]");
  if (event.key === "z" && (event.ctrlKey || event.metaKey) && !isTyping && !isStepping()) undo();
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", changed);
followPointers(editor);
followKeys(editor, fit, (words) => (byId("position").textContent = words));

const measure = (): void => view.resize(paper.canvas.clientWidth || 1, paper.canvas.clientHeight || 1);
new ResizeObserver(() => (measure(), changed())).observe(paper.canvas);
measure();
followAddress(location.hash);
