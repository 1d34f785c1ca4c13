// The installed package in a browser, with no bundler.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";

import { browser } from "./browser.js";

for (const contentType of ["application/wasm", "application/octet-stream"]) {
  test(`a page imports the package, whose module is served as ${contentType}`, async () => {
    const page = await browser.newPage();
    await page.route("**/*", (route) => {
      const { pathname } = new URL(route.request().url());
      if (pathname === "/") return route.fulfill({ contentType: "text/html", body: "" });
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
  });
}
