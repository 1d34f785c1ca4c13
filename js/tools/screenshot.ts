// Takes the manual's picture of the playground. It takes the paths of Chromium, of index.html and of the picture.

import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const [executablePath, index, path] = process.argv.slice(2) as [string, string, string];
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage({ viewport: { width: 1100, height: 720 } });
await page.goto(`${pathToFileURL(index)}#op=overlay`);
await page.getByText("2 polygons").waitFor();
await page.screenshot({ path });
await browser.close();
