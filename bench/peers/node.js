// The npm package and its peers under Node, by the protocol in src/peer.rs. An algorithm is LIBRARY:WORK:NUMBER.
// The package goes from GeoJSON to GeoJSON on the clock; jsts gets and gives its own objects.

import { readFileSync, writeSync } from "node:fs";

import Delaunator from "delaunator";
import "jsts/org/locationtech/jts/monkey.js";
import GeometryFactory from "jsts/org/locationtech/jts/geom/GeometryFactory.js";
import GeoJSONWriter from "jsts/org/locationtech/jts/io/GeoJSONWriter.js";
import WKTReader from "jsts/org/locationtech/jts/io/WKTReader.js";
import BufferOp from "jsts/org/locationtech/jts/operation/buffer/BufferOp.js";
import UnaryUnionOp from "jsts/org/locationtech/jts/operation/union/UnaryUnionOp.js";

import * as planum from "../../js/dist/node.js";

// By default it gives up at a million events, which it takes for an endless loop.
process.env.POLYGON_CLIPPING_MAX_QUEUE_SIZE = process.env.POLYGON_CLIPPING_MAX_SWEEPLINE_SEGMENTS = "1e9";
const { default: clipping } = await import("polygon-clipping");

const [algorithm, budget, runs, ...paths] = process.argv.slice(2);
const [library, work, number] = algorithm.split(":");

/** Times `job`, then reports the least time and what `summary` makes of its result. */
function report(job, summary) {
  let [least, spent, result] = [Infinity, 0];
  for (let done = 0; done === 0 || spent < budget * (done >= runs ? 1 : 10); done++) {
    const start = performance.now();
    result = job();
    const seconds = (performance.now() - start) / 1000;
    [least, spent] = [Math.min(least, seconds), spent + seconds];
  }
  writeSync(1, Float64Array.of(least, ...summary(result)));
}

function triangulate() {
  const points = new Float64Array(new Uint8Array(readFileSync(paths[0])).buffer);
  const job = library === "planum" ? () => planum.delaunay(points) : () => new Delaunator(points);
  // No tie changes the number of triangles, or the sum of their perimeters.
  report(job, ({ triangles }) => {
    const side = (from, at) => {
      const to = triangles[at % 3 === 2 ? at - 2 : at + 1];
      return Math.hypot(points[2 * from] - points[2 * to], points[2 * from + 1] - points[2 * to + 1]);
    };
    return [triangles.length / 3, triangles.reduce((sum, from, at) => sum + side(from, at), 0), 0];
  });
}

/** The shapes of a file, in the library's own form. No other is kept, as it would slow the garbage collector. */
function shapes(path, factory, writer) {
  const reader = new WKTReader(factory);
  const convert = {
    planum: (shape) => writer.write(shape),
    "polygon-clipping": (shape) => writer.write(shape).coordinates,
    jsts: (shape) => shape,
  }[library];
  return readFileSync(path, "utf8")
    .split("\n")
    .map((line) => convert(reader.read(line)));
}

function makeRegions() {
  const [factory, writer, quiet] = [new GeometryFactory(), new GeoJSONWriter(), { onNote() {} }];
  const [a, b] = paths.map((path) => shapes(path, factory, writer));
  const whole = (all) => (all.length > 1 ? factory.createMultiPolygon(all) : all[0]);
  const distance = Number(number);
  const jobs = {
    planum: {
      intersection: () => [planum.overlay(a, b, "intersection", quiet)],
      xor: () => [planum.overlay(a, b, "xor", quiet)],
      union: () => planum.dissolve(a, quiet).features,
      pairs: () => a.map((shape, at) => planum.overlay(shape, b[at], "intersection", quiet)),
      buffer: () => planum.buffer(a, distance, quiet).features,
    },
    "polygon-clipping": {
      intersection: () => [clipping.intersection(a, b)],
      xor: () => [clipping.xor(a, b)],
      union: () => [clipping.union(a)],
      pairs: () => a.map((polygon, at) => clipping.intersection(polygon, b[at])),
    },
    jsts: {
      intersection: () => [whole(a).intersection(whole(b))],
      xor: () => [whole(a).symDifference(whole(b))],
      union: () => [UnaryUnionOp.union(factory.createGeometryCollection(a))],
      pairs: () => a.map((shape, at) => shape.intersection(b[at])),
      buffer: () => a.map((shape) => BufferOp.bufferOp(shape, distance, 8)),
    },
  };
  const asGeoJson = {
    planum: (made) => made,
    "polygon-clipping": (coordinates) => ({ type: "MultiPolygon", coordinates }),
    jsts: (made) => (made.isEmpty() ? null : writer.write(made)),
  }[library];
  report(jobs[library][work], (result) => {
    const found = planum.measure(result.map(asGeoJson), quiet).filter(Boolean);
    return [found.length, found.reduce((sum, { area }) => sum + area, 0), found.some(({ valid }) => !valid)];
  });
}

if (work === "delaunay") triangulate();
else makeRegions();
