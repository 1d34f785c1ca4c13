// Writes the playground's site into a folder. Its scripts are classic ones, since a page that is opened as a file
// can load no module.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { buildSync } from "esbuild";

const [outdir, engine, reader] = process.argv.slice(2) as [string, string, string];
const options = { bundle: true, minify: true, format: "iife", target: "es2022" } as const;

buildSync({
  ...options,
  entryPoints: ["playground/main.ts", "playground/exact.ts", "playground/style.css"],
  outdir,
});
const worker = buildSync({ ...options, entryPoints: ["playground/worker.ts"], write: false }).outputFiles[0]!
  .text;
const parts = { engine: readFileSync(engine, "base64"), reader: readFileSync(reader, "base64"), worker };
writeFileSync(join(outdir, "engine.js"), `const PLANUM_ENGINE = ${JSON.stringify(parts)};\n`);
for (const page of ["index.html", "exact.html"]) copyFileSync(join("playground", page), join(outdir, page));
