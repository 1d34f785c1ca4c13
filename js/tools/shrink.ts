// Makes a compiled module fit to download, with Binaryen. It takes the paths to read and to write. With a third argument it
// keeps each function and its name, for a profiler.

import { readFileSync, writeFileSync } from "node:fs";

import binaryen from "binaryen";

const [input, output, keepsNames] = process.argv.slice(2) as [string, string, string?];
/** Libraries that the compiler linked export more, and those would need imports. */
const EXPORTS = ["memory", "reserve", "call"];
/** The functions that start a panic. A module cannot print, so their messages would never be seen. */
const PANICS =
  /4core9panicking|slice_index_fail|slice_error_fail|len_mismatch_fail|(unwrap|expect|assert)_failed|8do_panic|panic_already|panic_access_error/;

const module = binaryen.readBinary(readFileSync(input));
const { Features: has } = binaryen;
// Those that Rust's target has by default, and SIMD.
module.setFeatures(
  has.SIMD128 |
    has.BulkMemory |
    has.BulkMemoryOpt |
    has.SignExt |
    has.NontrappingFPToInt |
    has.MutableGlobals |
    has.ReferenceTypes |
    has.Multivalue |
    has.CallIndirectOverlong,
);

for (let at = module.getNumExports() - 1; at >= 0; at--) {
  const { name } = binaryen.getExportInfo(module.getExportByIndex(at));
  if (!EXPORTS.includes(name)) module.removeExport(name);
}
// Each check stays, and stops the module at once.
const functions = (
  binaryen as unknown as {
    Function: { getName(own: number): string; setBody(own: number, body: number): void };
  }
).Function;
for (let at = 0; at < module.getNumFunctions(); at++) {
  const own = module.getFunctionByIndex(at);
  if (PANICS.test(functions.getName(own))) functions.setBody(own, module.unreachable());
}
module.runPasses(["remove-unused-module-elements"]);

if (!keepsNames) {
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  // V8 compiles a function at a time, and gzip does better on small ones too.
  binaryen.setOneCallerInlineMaxSize(40);
  // The stack comes first in memory, and grows down from 1 MiB.
  binaryen.setLowMemoryUnused(true);
  module.optimize();
  // Functions of like names are alike, and gzip finds only what is near.
  module.runPasses(["reorder-functions-by-name"]);
}
module.runPasses(["strip-producers", "strip-target-features"]);
binaryen.setDebugInfo(Boolean(keepsNames));
writeFileSync(output, module.emitBinary());
