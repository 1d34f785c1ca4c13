// The entry in browsers and workers. Bundlers know this form of URL, and copy the file.

import { start } from "./engine.js";

const url = new URL("./planum.wasm", import.meta.url);
const failure = (status: number): Error => new Error(`cannot load ${url}: status ${status}`);

if (typeof document === "undefined" && typeof XMLHttpRequest !== "undefined") {
  // A worker loses the messages that come while it awaits an import, and may block.
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status >= 300) throw failure(request.status);
  start(new WebAssembly.Module(request.response));
} else {
  const response = await fetch(url);
  if (!response.ok) throw failure(response.status);
  // Streaming needs the right media type, which not every server sends.
  const isStreamed = response.headers.get("content-type") === "application/wasm";
  start(
    await (isStreamed
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer())),
  );
}

export * from "./index.js";
