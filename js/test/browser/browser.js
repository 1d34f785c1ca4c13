// Headless Chromium, on the playground as files, with no network.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const names = ["chromium", "chromium-browser", "google-chrome"];
const executablePath = process.env.PATH.split(delimiter)
  .flatMap((folder) => names.map((name) => join(folder, name)))
  .find(existsSync);
assert.ok(executablePath, "chromium is not on PATH");
export const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
after(() => browser.close());

export const PHONE = {
  viewport: { width: 360, height: 740 },
  deviceScaleFactor: 2,
  hasTouch: true,
  isMobile: true,
};

/** Opens a page of the site. The test fails if the page complains, or asks for anything but its own files. */
export async function open(context, address, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true, ...options });
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.stack));
  page.on("console", (message) => complaints.push(message.text()));
  page.on("dialog", (dialog) => complaints.push(dialog.message()));
  page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || complaints.push(request.url()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(complaints, []);
  });
  // Scattered points are the same in every run.
  await page.addInitScript(
    (seed) => (Math.random = () => (seed = (seed * 16807) % 2147483647) / 2147483647),
    1,
  );
  await page.goto(`${pathToFileURL(process.env.PROJECT)}/site/${address}`);
  return page;
}

/** What the page says, once it has answered the last edit. */
export async function answer(page) {
  return await page.locator('#answer[aria-busy="false"]').textContent();
}

export async function shoot(page, name) {
  await page.screenshot({
    path: join(process.env.PLANUM_ROOT, `target/screenshots/${name}.png`),
    fullPage: name.startsWith("exact"),
  });
}

export async function fitsItsWidth(page) {
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), page.viewportSize().width);
}
