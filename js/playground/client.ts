// Hands jobs to a worker. A page that is opened as a file can fetch nothing, so engine.js holds the modules and the
// worker's script as strings.

import type { Jobs } from "./jobs.js";

declare const PLANUM_ENGINE: Record<"engine" | "reader" | "worker", string>;

export type Outcome<Job extends keyof Jobs> = { notes: string[] } & (
  { value: ReturnType<Jobs[Job]>; error?: undefined } | { value?: undefined; error: string }
);

/** A job that has taken this many milliseconds is stopped when a newer one waits. */
const PATIENCE = 400;

const script = URL.createObjectURL(new Blob([PLANUM_ENGINE.worker], { type: "text/javascript" }));
const compiled: Partial<Record<"engine" | "reader", Promise<WebAssembly.Module>>> = {};

function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Runs one job at a time. Of those that wait, only the newest matters. */
export class Client {
  #worker?: Worker;
  #running?: { deliver: (outcome: never) => void; since: number };
  #waiting?: { message: unknown; deliver: (outcome: never) => void };
  #timer?: ReturnType<typeof setTimeout>;

  constructor(readonly module: keyof typeof compiled = "engine") {}

  get isBusy(): boolean {
    return Boolean(this.#running ?? this.#waiting);
  }

  run<Job extends keyof Jobs>(
    job: Job,
    argument: Parameters<Jobs[Job]>[0],
    deliver: (outcome: Outcome<Job>) => void,
  ): void {
    this.#waiting = { message: [job, argument], deliver };
    clearTimeout(this.#timer);
    if (!this.#running) return void this.#next();
    this.#timer = setTimeout(() => this.#restart(), this.#running.since + PATIENCE - performance.now());
  }

  #restart(): void {
    this.#worker?.terminate();
    this.#worker = this.#running = undefined;
    void this.#next();
  }

  #finish(outcome: unknown): void {
    const done = this.#running;
    clearTimeout(this.#timer);
    this.#running = undefined;
    void this.#next();
    done?.deliver(outcome as never);
  }

  async #next(): Promise<void> {
    const module = await (compiled[this.module] ??= WebAssembly.compile(
      bytesOf(atob(PLANUM_ENGINE[this.module])),
    )).catch((error: Error) => error);
    if (this.#running || !this.#waiting) return;
    const { message, deliver } = this.#waiting;
    [this.#running, this.#waiting] = [{ deliver, since: performance.now() }, undefined];
    if (module instanceof Error)
      return this.#finish({ notes: [], error: `This browser cannot run the engine: ${module.message}` });
    if (!this.#worker) {
      const worker = (this.#worker = new Worker(script));
      worker.onmessage = ({ data }) => worker === this.#worker && this.#finish(data);
      worker.onerror = () => {
        if (worker !== this.#worker) return;
        worker.terminate();
        this.#worker = undefined;
        this.#finish({ notes: [], error: "The engine stopped." });
      };
      worker.postMessage(module);
    }
    this.#worker.postMessage(message);
  }
}
