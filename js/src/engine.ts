// Calls into the WebAssembly module. crates/planum-wasm/src/exports.rs is the other side.

import type { Options } from "./types.js";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(isNumbers: number, length: number): number;
  call(requestLength: number): number;
}

/** Numbers row after row, or the bytes of text or of shapes. */
export type Argument = Float64Array | Uint8Array;

const ARRAYS = { Float64Array, Int32Array, Int8Array, Uint32Array, Uint8Array };

interface Reply {
  error: string | null;
  notes: string[];
  fields: Record<string, unknown>;
  arrays: [name: string, type: keyof typeof ARRAYS, address: number, length: number][];
}

/** A module's memory never shrinks, so one that has grown past this many bytes is given up after its call. */
const MOST_KEPT = 2 ** 30;

const STOPPED =
  "the engine stopped: this needs more memory than WebAssembly has, which is at most 4 GiB. " +
  "If the input and the answer are small, that is an internal error; please report it";

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
let compiled: WebAssembly.Module;
let instance: Exports | undefined;

export function start(module: WebAssembly.Module): void {
  compiled = module;
}

export function tell(options: Options, note: string): void {
  if (options.onNote) options.onNote(note);
  else console.warn(`planum: ${note}`);
}

/** The engine refuses such a value by name, where JSON would drop it or make it null. */
function spelt(_: string, value: unknown): unknown {
  // Half a surrogate pair has no UTF-8.
  if (typeof value === "string") return value.replace(/\p{Cs}/gu, "\ufffd");
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  const isLost =
    typeof value === "number" ? !Number.isFinite(value) : /^(bigint|function|symbol)$/.test(typeof value);
  return isLost ? `\0${String(value)}` : value;
}

function exchange(engine: Exports, args: Argument[], request: string): Reply {
  for (const argument of args) {
    const address = engine.reserve(Number(argument.BYTES_PER_ELEMENT === 8), argument.length) >>> 0;
    const bytes = new Uint8Array(argument.buffer, argument.byteOffset, argument.byteLength);
    new Uint8Array(engine.memory.buffer, address).set(bytes);
  }
  const room = engine.reserve(0, 3 * request.length) >>> 0;
  const { written } = encoder.encodeInto(
    request,
    new Uint8Array(engine.memory.buffer, room, 3 * request.length),
  );
  const place = engine.call(written) >>> 0;
  const [start, size] = new Uint32Array(engine.memory.buffer, place, 2);
  const reply = JSON.parse(decoder.decode(new Uint8Array(engine.memory.buffer, start, size))) as Reply;
  for (const [name, type, address, length] of reply.arrays) {
    reply.fields[name] = new ARRAYS[type](engine.memory.buffer, address, length).slice();
  }
  return reply;
}

/** Runs an operation. `given` holds the user's options, and `own` those that the caller adds. */
export function call<R>(operation: string, args: Argument[], given: Options, own: object = {}): R {
  const request = JSON.stringify([operation, { ...given, onNote: undefined }, own], spelt);
  const engine = instance ?? (new WebAssembly.Instance(compiled).exports as unknown as Exports);
  // A call that is cut short leaves its instance in no known state, so the next one gets another.
  instance = undefined;
  let reply: Reply;
  try {
    reply = exchange(engine, args, request);
  } catch (cause) {
    if (!(cause instanceof WebAssembly.RuntimeError)) throw cause;
    throw new Error(STOPPED, { cause });
  }
  if (engine.memory.buffer.byteLength <= MOST_KEPT) instance = engine;
  for (const note of reply.notes) tell(given, note);
  if (reply.error !== null) throw new Error(reply.error);
  return reply.fields as R;
}
