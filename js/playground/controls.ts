// The settings of an operation, as a form.

import { element } from "./dom.js";
import type { Control, Settings } from "./operations.js";

/** To two digits. */
const tidy = (value: number): number => Number(value.toPrecision(2));

/** Fills in what `settings` lacks, and then keeps it in step with the form. Lengths go by the `size` of the scene. */
export function controls(
  all: Control[],
  settings: Settings,
  size: number,
  changed: () => void,
): HTMLElement[] {
  return all.map((control) => {
    const { name, label } = control;
    const set = (value: string | number): void => {
      settings[name] = value;
      changed();
    };
    if ("choices" in control) {
      const select = element(
        "select",
        { name, onchange: () => set(select.value) },
        ...control.choices.map((word) => new Option(word)),
      );
      select.value = String((settings[name] ??= control.choices[0]!));
      return element("label", { className: "control" }, element("span", {}, label), select);
    }
    const [least, most, initial] = [control.least, control.most, control.initial].map((value) =>
      tidy(value * (control.isLength ? size : 1)),
    );
    const [value, step] = [
      String((settings[name] ??= initial!)),
      10 ** Math.floor(Math.log10((most! - least!) / 25)),
    ];
    const slider = element("input", {
      type: "range",
      min: String(least),
      max: String(most),
      step: String(tidy(step)),
      value,
      ariaLabel: label,
    });
    const box = element("input", { type: "number", name, step: "any", value, ariaLabel: label });
    slider.oninput = () => set((box.valueAsNumber = slider.valueAsNumber));
    box.oninput = () =>
      Number.isFinite(box.valueAsNumber) && ((slider.value = box.value), set(box.valueAsNumber));
    return element("div", { className: "control" }, element("span", {}, label), slider, box);
  });
}
