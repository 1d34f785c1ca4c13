// Shows the step player over the page.

import { Client } from "./client.js";
import { byId, element, onClick, sentence } from "./dom.js";
import type { Asked } from "./jobs.js";
import { OPERATIONS } from "./operations.js";

/** The frame has the keys, and may do no more than send a message. */
const PASS_ESCAPE = `<script>addEventListener("keydown", ({ key }) => key === "Escape" && parent.postMessage(key, "*"))</script>`;

const client = new Client();
const [dialog, menu] = [byId<HTMLDialogElement>("player"), byId<HTMLSelectElement>("algorithm")];

/** With `takesKeys`, the player's keys work at once. */
function play(asked: Asked, takesKeys: boolean): void {
  client.run("steps", { ...asked, algorithm: menu.value }, ({ value, error, notes }) => {
    if (client.isBusy) return;
    const said =
      error === undefined ? [value.remark ?? [], notes].flat() : [`No steps for this scene: ${error}`];
    byId("remark").textContent = said.map(sentence).join(" ");
    byId("remark").classList.toggle("error", error !== undefined);
    // A new frame each time adds nothing to the browser's history.
    dialog.querySelector("iframe")?.remove();
    if (!value) return;
    const frame = element("iframe", {
      id: "frame",
      title: "The step player",
      srcdoc: value.html + PASS_ESCAPE,
    });
    frame.sandbox.add("allow-scripts");
    frame.onload = () => takesKeys && frame.contentWindow?.focus();
    dialog.append(frame);
  });
}

export function stepThrough(asked: Asked): void {
  dialog.querySelector("iframe")?.remove();
  menu.replaceChildren();
  byId("remark").textContent = "";
  // It opens at once, so that the scene behind it stays the one that it plays.
  dialog.showModal();
  client.run("algorithms", undefined, ({ value = [] }) => {
    if (client.isBusy) return;
    const title = (name: string): string => value.find((own) => own.name === name)?.title ?? name;
    menu.replaceChildren(...OPERATIONS[asked.name].algorithms.map((name) => new Option(title(name), name)));
    menu.onchange = () => play(asked, false);
    play(asked, true);
  });
}

export const isStepping = (): boolean => dialog.open;
export const stopSteps = (): void => dialog.close();

onClick("close", stopSteps);
addEventListener("message", ({ data }) => data === "Escape" && stopSteps());
