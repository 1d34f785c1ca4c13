// The installed package in a browser, with no bundler.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";

import { browser } from "./browser.js";

const WORKER = `
  import { convexHull } from "/node_modules/planum/dist/browser.js";
  onmessage = ({ data }) => postMessage(convexHull(data).area);`;

for (const contentType of ["application/wasm", "application/octet-stream"]) {
  test(`a page and a worker import the package, whose module is served as ${contentType}`, async () => {
    const page = await browser.newPage();
    await page.context().route("**/*", (route) => {
      const { pathname } = new URL(route.request().url());
      if (pathname === "/") return route.fulfill({ contentType: "text/html", body: "" });
      if (pathname === "/worker.js") return route.fulfill({ contentType: "text/javascript", body: WORKER });
      const path = join(process.env.PROJECT, pathname);
      return route.fulfill({
        path,
        contentType: pathname.endsWith(".wasm") ? contentType : "text/javascript",
      });
    });
    await page.goto("http://localhost/");
    const corners = await page.evaluate(async () => {
      const { convexHull } = await import("/node_modules/planum/dist/browser.js");
      return [...convexHull(Float64Array.of(0, 0, 2, 0, 1, 1, 2, 2, 0, 2)).indices];
    });
    assert.deepEqual(corners, [0, 1, 3, 4]);
    await page.evaluate(() => {
      const worker = new Worker("/worker.js", { type: "module" });
      worker.onmessage = ({ data }) => document.body.append(`area ${data}`);
      worker.postMessage([0, 0, 4, 0, 0, 4]);
    });
    await page.getByText("area 8").waitFor();
  });
}
