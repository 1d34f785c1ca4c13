// Everything that a pointer can do on the paper, by keys.

import type { Editor } from "./editor.js";
import { chains, type Handle, place, pointLabel, shapeLabel, type XY } from "./scene.js";

export const ARROWS: Record<string, XY> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
/** In pixels, alone and with Shift. */
const [STRIDE, SHORT_STRIDE] = [20, 2];

/** `say` tells a screen reader where the keys have got to. */
export function followKeys(editor: Editor, fit: () => void, say: (words: string) => void): void {
  const { canvas, view } = editor.paper;
  const cursor = (): XY => (editor.cursor ??= [view.width / 2, view.height / 2]);
  let hasMoved = false;

  function select(step: number): void {
    const all = [...chains(editor.scene)].filter(([chain]) => chain.length > 0);
    const { shape, at = -1 } = editor.selected ?? {};
    let index = editor.selected
      ? all.findIndex(([, own]) => JSON.stringify(own) === JSON.stringify(shape))
      : -1;
    let next = at + step;
    if (all.length === 0) return;
    if (index < 0 || next < 0 || 2 * next >= all[index]![0].length) {
      index = (Math.max(index, step < 0 ? 0 : -1) + step + all.length) % all.length;
      next = step > 0 ? 0 : all[index]![0].length / 2 - 1;
    }
    editor.selected = { shape: all[index]![1], at: next };
    hasMoved = false;
  }

  function nudge([right, down]: XY, stride: number, takesShape: boolean): void {
    const { selected, scene } = editor;
    const [x, y] = selected ? view.pixel(place(scene, selected)) : cursor();
    const to: XY = [x + right * stride, y + down * stride];
    if (!selected) return void (editor.cursor = to);
    // All the moves of one vertex are undone together.
    if (!hasMoved && !editor.isDrawing) editor.remember();
    hasMoved = true;
    const [old, wanted] = [place(scene, selected), editor.placeAt(to)];
    const next: XY = right ? [wanted[0], old[1]] : [old[0], wanted[1]];
    if (takesShape && selected.shape)
      editor.shift(scene, selected.shape.index, [next[0] - old[0], next[1] - old[1]]);
    else editor.move(selected, next);
  }

  function called({ shape, at }: Handle): string {
    return shape
      ? `Vertex ${at} of ${shapeLabel(editor.scene, shape.index)}`
      : `Point ${pointLabel(editor.scene, at)}`;
  }

  const act = (): void => editor.act(cursor(), 4);
  const erase = (): void => editor.selected && editor.erase(editor.selected);
  const actions: Record<string, () => void> = {
    n: () => select(1),
    p: () => select(-1),
    enter: act,
    " ": act,
    delete: erase,
    backspace: erase,
    escape: () => (editor.selected ? (editor.selected = undefined) : editor.finish()),
    "+": () => view.zoom(1.5),
    "=": () => view.zoom(1.5),
    "-": () => view.zoom(1 / 1.5),
    "0": fit,
  };

  canvas.addEventListener("keydown", (event) => {
    const [arrow, action] = [ARROWS[event.key], actions[event.key.toLowerCase()]];
    if (event.metaKey || event.ctrlKey || !(arrow || (action && !event.altKey))) return;
    event.preventDefault();
    if (arrow) nudge(arrow, event.shiftKey ? SHORT_STRIDE : STRIDE, event.altKey);
    else action?.();
    const { selected, scene } = editor;
    // The paper follows what leaves it.
    const [x, y] = selected ? view.pixel(place(scene, selected)) : cursor();
    editor.cursor = [Math.min(Math.max(x, 15), view.width - 15), Math.min(Math.max(y, 15), view.height - 15)];
    view.hold(view.place([x, y]), editor.cursor);
    say(
      selected
        ? `${called(selected)}, at ${place(scene, selected).join(", ")}`
        : `Cursor at ${editor.placeAt(cursor()).join(", ")}`,
    );
    editor.changed();
  });
  canvas.addEventListener("focus", () => {
    if (canvas.matches(":focus-visible")) cursor();
    editor.changed();
  });
  canvas.addEventListener("blur", () => {
    editor.cursor = undefined;
    editor.changed();
  });
}
