// The mouse, pens and fingers.

import type { Editor } from "./editor.js";
import { place, type XY } from "./scene.js";

interface Press {
  start: XY;
  now: XY;
  /** What each move does, once the pointer has gone far enough to be no click. */
  drag?: (pixel: XY) => void;
}

/** In pixels: how near a pointer must be to a vertex, and how far it may slip in a click. */
function leeway({ pointerType }: PointerEvent): { reach: number; slip: number } {
  return pointerType === "mouse" ? { reach: 11, slip: 3 } : { reach: 22, slip: 8 };
}

const apart = (a: XY, b: XY): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export function followPointers(editor: Editor): void {
  const { canvas, view } = editor.paper;
  const presses = new Map<number, Press>();
  const pixelOf = ({ clientX, clientY }: MouseEvent): XY => {
    const { left, top } = canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };

  function panFrom(start: XY): (pixel: XY) => void {
    const held = view.place(start);
    return (pixel) => view.hold(held, pixel);
  }

  /** It takes a vertex, or else a shape, or else the paper. */
  function dragFrom(start: XY, reach: number): (pixel: XY) => void {
    if (editor.tool === "pan") return panFrom(start);
    const [{ scene }, handle] = [editor, editor.handleAt(start, reach)];
    const index = handle || editor.isDrawing ? -1 : editor.paper.shapeAt(scene, start, reach);
    if (!handle && index < 0) return panFrom(start);
    if (!editor.isDrawing) editor.remember();
    editor.selected = handle;
    const from = handle ? view.pixel(place(scene, handle)) : start;
    let dragged = scene;
    return ([x, y]) => {
      // A key, a file or a link has changed the scene, and what was held may be gone.
      if (editor.scene !== dragged) return;
      const [to, origin] = [
        editor.placeAt([from[0] + x - start[0], from[1] + y - start[1]]),
        editor.placeAt(start),
      ];
      if (handle) editor.move(handle, to);
      else editor.shift(scene, index, [to[0] - origin[0], to[1] - origin[1]]);
      dragged = editor.scene;
    };
  }

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button > 1) return;
    const start = pixelOf(event);
    canvas.setPointerCapture(event.pointerId);
    editor.cursor = undefined;
    presses.set(event.pointerId, {
      start,
      now: start,
      drag: event.button === 1 ? panFrom(start) : undefined,
    });
    // A second finger makes it a pinch, and neither of them a tap.
    if (presses.size > 1) for (const press of presses.values()) press.drag = () => {};
  });

  canvas.addEventListener("pointermove", (event) => {
    const [press, pixel, { reach, slip }] = [presses.get(event.pointerId), pixelOf(event), leeway(event)];
    const other = [...presses.values()].find((own) => own !== press);
    editor.hover = event.pointerType === "mouse" ? pixel : undefined;
    if (!press) {
      canvas.style.cursor = editor.tool === "pan" || editor.handleAt(pixel, reach) ? "grab" : "crosshair";
      return editor.isDrawing ? editor.changed() : undefined;
    }
    if (other) view.zoom(apart(pixel, other.now) / (apart(press.now, other.now) || 1), other.now);
    else if (apart(press.start, pixel) > slip) press.drag ??= dragFrom(press.start, reach);
    press.now = pixel;
    press.drag?.(pixel);
    editor.changed();
  });

  canvas.addEventListener("pointerup", (event) => {
    const press = presses.get(event.pointerId);
    if (press && !press.drag) editor.act(press.start, leeway(event).reach);
  });
  canvas.addEventListener("lostpointercapture", (event) => presses.delete(event.pointerId));

  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    view.zoom(2 ** (-event.deltaY / (event.deltaMode ? 12 : 400)), pixelOf(event));
    editor.changed();
  });
}
