// Drags one of 10,000 points in a playground, and prints how often the page draws and the triangulation is renewed.
// It takes the path of Chromium and that of index.html.

import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const [executablePath, index] = process.argv.slice(2) as [string, string];
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
await page.goto(`${pathToFileURL(index)}#op=triangulation&points=`);
await page.click("#many");
await page.locator('#answer[aria-busy="false"]').waitFor();
await page.mouse.move(400, 400);
await page.mouse.down();

const watching = page.evaluate(async () => {
  const [gaps, start]: [number[], number] = [[], performance.now()];
  let answers = 0;
  new MutationObserver(() => answers++).observe(document.getElementById("answer")!, { childList: true });
  for (let last = start; last < start + 5000; last += gaps.at(-1)!) {
    await new Promise(requestAnimationFrame);
    gaps.push(performance.now() - last);
  }
  return `${gaps.length / 5} frames and ${answers / 5} answers a second; the longest frame took ${Math.max(...gaps).toFixed()} ms`;
});
let report: string | undefined;
void watching.then((words) => (report = words));
for (let step = 0; !report; step++)
  await page.mouse.move(400 + 200 * Math.sin(step / 30), 400 + 200 * Math.cos(step / 30));
console.log(report);
await browser.close();
