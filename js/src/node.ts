// The entry under Node. It awaits nothing, so `require` can load it too.

import { readFileSync } from "node:fs";

import { start } from "./engine.js";

start(new WebAssembly.Module(readFileSync(new URL("./planum.wasm", import.meta.url))));

export * from "./index.js";
