// The engine works here, off the page's thread.

import { start } from "../src/engine.js";
import { JOBS, type Jobs } from "./jobs.js";

addEventListener("message", ({ data }: MessageEvent<unknown>) => {
  if (data instanceof WebAssembly.Module) return start(data);
  const [job, argument] = data as [keyof Jobs, never];
  const notes: string[] = [];
  try {
    postMessage({ notes, value: JOBS[job](argument, { onNote: (note) => notes.push(note) }) });
  } catch (error) {
    postMessage({ notes, error: (error as Error).message });
  }
});
