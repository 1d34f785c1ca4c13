// Reads files as the command does, with a module of its own. This runs in a worker.

import { call, tell } from "../src/engine.js";
import type { Features, Options } from "../src/types.js";

/** The browser has the tables of encodings, so the module needs none. */
function decoded(bytes: Uint8Array, file: string, options: Options): string {
  const [first, second, third, fourth] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth);
  if (isLittle || isBig) return new TextDecoder(isLittle ? "utf-16le" : "utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    tell(
      options,
      `${file}: it is not UTF-8, and was read as windows-1252; if names look wrong, save it as UTF-8`,
    );
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

function parsed(geojson: string, file: string, options: Options): Features {
  const quoted = (all: string, digits: string): string =>
    Number.isSafeInteger(Number(digits)) ? all : `":"${digits}"`;
  const kept = geojson.replace(/(?<!\\)":\s*(-?\d{16,})(?=\s*[,}])/g, quoted);
  if (kept !== geojson)
    tell(options, `${file}: properties that are whole numbers past 2^53 are kept as text`);
  const found = JSON.parse(kept) as Features;
  const blank = found.features.filter(({ geometry }) => !geometry).length;
  if (blank > 0) tell(options, `${file}: left out ${blank} of its features, which have no geometry`);
  return found;
}

export function read(file: string, bytes: Uint8Array, options: Options): Features {
  call("check text", [bytes.subarray(0, 1024)], {}, { file });
  try {
    const { geojson } = call<{ geojson: Uint8Array }>(
      "read",
      [new TextEncoder().encode(decoded(bytes, file, options))],
      options,
      { file },
    );
    return parsed(new TextDecoder().decode(geojson), file, options);
  } catch (cause) {
    const { message } = cause as Error;
    throw new Error(
      / --\w/.test(message)
        ? `${message}. That is an option of planum inspect, which can convert the file`
        : message,
      { cause },
    );
  }
}
