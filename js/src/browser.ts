// The entry in browsers and workers. Bundlers know this form of URL, and copy the file.

import { start } from "./engine.js";

const response = await fetch(new URL("./planum.wasm", import.meta.url));
if (!response.ok) throw new Error(`cannot load ${response.url}: status ${response.status}`);
// Streaming needs the right media type, which not every server sends.
const isStreamed = response.headers.get("content-type") === "application/wasm";
start(
  await (isStreamed
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer())),
);

export * from "./index.js";
