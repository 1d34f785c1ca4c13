// The package as a user meets it: its inputs, its errors, its size and its manual.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import * as planum from "planum";

import { collection, line, native, polygon } from "./hard.js";

const corners = [
  [0, 0],
  [4, 0],
  [4, 4],
  [0, 4],
];
const square = polygon(corners);
const works = () => assert.equal(planum.measure(square)[0].area, 16);
const noted = (work) => {
  const notes = [];
  return [work({ onNote: (note) => notes.push(note) }), notes];
};

test("every form of points gives the same hull", () => {
  const padded = Float64Array.of(9, 9, ...corners.flat(), 9, 9).subarray(2, -2);
  const points = corners.map((coordinates) => ({ type: "Point", coordinates }));
  const forms = [
    corners,
    corners.flat(),
    padded,
    Float32Array.from(corners.flat()),
    corners.map((own) => Float64Array.from(own)),
  ];
  for (const form of [
    ...forms,
    square,
    points,
    collection(points),
    { type: "GeometryCollection", geometries: points },
  ]) {
    const { indices, geometry } = planum.convexHull(form);
    assert.deepEqual([indices, geometry], [Uint32Array.of(0, 1, 2, 3), square]);
  }
});

test("empty and degenerate input has an answer", () => {
  const hulls = [[], [1, 1, 1, 1], [0, 0, 1, 1, 2, 2]].map((points) => planum.convexHull(points).geometry);
  assert.deepEqual(hulls, [
    null,
    { type: "Point", coordinates: [1, 1] },
    line([
      [0, 0],
      [2, 2],
    ]),
  ]);
  for (const none of [[], new Float64Array(), collection([])]) {
    for (const make of [
      planum.voronoi,
      planum.repair,
      (own) => planum.buffer(own, 1),
      (own) => planum.simplify(own, 1),
      (own) => planum.clip(own, square),
    ]) {
      assert.deepEqual(make(none).features, []);
    }
    assert.deepEqual(
      [planum.measure(none), planum.intersections(none).count, planum.triangulate(none).triangles.length],
      [[], 0, 0],
    );
    assert.deepEqual(
      [planum.overlay(none, square, "union"), planum.overlay(none, square, "intersection")],
      [square, null],
    );
    assert.deepEqual(
      [planum.locate(none, [1, 1]).locations[0], planum.route(none, [0, 0], [3, 4]).length],
      [-1, 5],
    );
    assert.equal(planum.dissolve(none).features[0].geometry, null);
  }
});

test("features keep their places, ids and properties", () => {
  const empty = { type: "Point", coordinates: [] };
  const input = {
    ...collection([
      null,
      square,
      empty,
      line([
        [9, 0],
        [9, 4],
      ]),
    ]),
    crs: { type: "name", properties: { name: "EPSG:25832" } },
  };
  input.features[1].id = "<b>";
  const before = structuredClone(input);
  const made = planum.buffer(input, 1);
  assert.deepEqual(
    made.features.map(({ id, properties, geometry }) => [id, properties.side, geometry?.type]),
    [
      [undefined, 0, undefined],
      ["<b>", 1, "Polygon"],
      [undefined, 0, undefined],
      [undefined, 1, "Polygon"],
    ],
  );
  made.features[1].properties.side = 7;
  assert.deepEqual([input, made.crs], [before, before.crs]);
  assert.deepEqual(
    noted((options) => planum.measure(input, options))[0].map((own) => own?.area),
    [undefined, 16, undefined, undefined],
  );
  assert.deepEqual(
    planum.dissolve(input, { by: "side" }).features.map((own) => own.properties),
    [{ side: 0 }, { side: 1 }],
  );
  assert.deepEqual(planum.locate(input, [1, 1], { onNote() {} }).polygons, Int32Array.of(1));
  assert.throws(
    () => planum.clip(input, { ...square, crs: { properties: { name: "urn:ogc:def:crs:OGC:1.3:CRS84" } } }),
    /EPSG:25832 and EPSG:4326/,
  );
  planum.clip(input, { ...square, crs: { properties: { name: "urn:ogc:def:crs:EPSG::25832" } } });
});

test("simplify keeps the direction of a ring", () => {
  const clockwise = polygon([
    [0, 0],
    [0, 4],
    [4, 4],
    [4, 0],
  ]);
  assert.deepEqual(planum.simplify(clockwise, 1).features[0].geometry, clockwise);
});

test("what is assumed is said", (context) => {
  const hill = line([
    [0, 0, 5],
    [1, 1, 9],
  ]);
  assert.deepEqual(noted((options) => planum.convexHull(hill, options))[1], [
    "the points: the heights (Z) are dropped; only x and y are read",
  ]);
  const [[{ area }], notes] = noted((options) =>
    planum.measure(
      corners.flat().map((value) => value * 1e200),
      options,
    ),
  );
  assert.deepEqual([area, notes], [Infinity, ["the area is past the range of f64"]]);
  const warn = context.mock.method(console, "warn", () => {});
  planum.convexHull(hill);
  assert.equal(warn.mock.callCount(), 1);
});

test("bad input throws an Error that names the cause, and the next call works", () => {
  const cases = [
    [() => planum.convexHull([0, 0, 1, NaN]), "row 1 has a coordinate that is NaN or infinite"],
    [
      () => planum.delaunay(Float64Array.of(0, 0, 1, 1, Infinity, 2)),
      "row 2 has a coordinate that is NaN or infinite",
    ],
    [() => planum.convexHull([0, 0, 1]), "the points: 3 numbers do not make rows of 2"],
    [
      () =>
        planum.convexHull([
          [0, 0],
          [1, "2"],
        ]),
      'the points: row 1 has "2", not a number',
    ],
    [() => planum.convexHull([[0, 0], null]), "the points: row 1 is null, and each needs 2 numbers"],
    [() => planum.convexHull(BigInt64Array.of(1n, 2n)), "the points: row 0 has 1n, not a number"],
    [() => planum.intersections(corners), "the segments: row 0 has 2 numbers, and each needs 4 numbers"],
    [() => planum.convexHull(), "the points must be GeoJSON or a Float64Array, not undefined"],
    [() => planum.clip(square), "the mask must be GeoJSON or a Float64Array, not null"],
    [
      () =>
        planum.measure(
          line([
            [0, 0],
            [NaN, NaN],
          ]),
        ),
      "the polygons: feature 0: NaN is not a finite number",
    ],
    [() => planum.closestPair([1, 2]), "the input has 1 point, and a pair needs at least 2"],
    [
      () => planum.overlay(square, square, "onion"),
      'op must be one of union, intersection, difference, xor, not "onion"',
    ],
    [() => planum.buffer(square), "distance must be a finite number"],
    [() => planum.buffer(square, NaN), "distance must be a finite number, not NaN"],
    [() => planum.buffer(square, 1, { units: "miles" }), 'there is no option "units" here'],
    [() => planum.buffer(square, 1, 8), "the options must be an object, not 8"],
    [() => planum.buffer(square, 1, new Map([["cap", "flat"]])), "the options must be an object, not a Map"],
    [() => planum.dissolve(square, null), "the options must be an object, not null"],
    [() => planum.voronoi(corners, 8), "the options must be an object, not 8"],
    [() => planum.route(square, [8, 8], [9, 9], null), "the options must be an object, not null"],
    [() => planum.explain("graham", corners, null), "the options must be an object, not null"],
    [() => planum.triangulate(square, { minAngle: "20" }), 'minAngle must be a finite number, not "20"'],
    [() => planum.voronoi(corners, { bounds: [0, 0, 1] }), "bounds must be [x1, y1, x2, y2], not [0,0,1]"],
    [
      () => planum.dissolve(collection([square]), { by: "toString" }),
      'no feature has a property "toString" to group by',
    ],
    [() => planum.route(square, [0], [1, 1]), "from must be [x, y], two finite numbers"],
    [() => planum.route(square, [1, 1], [9, 9]), "the start is inside obstacle 0"],
    [() => planum.explain("overlay", undefined, { op: "xor" }), "with no input, explain takes no options"],
    [
      () => planum.explain("overlay", undefined, { backdrop: square }),
      "with no input, explain takes no options",
    ],
    [
      () => planum.measure([1, 2].map((code) => ({ ...square, crs: `EPSG:400${code}` }))),
      /EPSG:4001 and EPSG:4002/,
    ],
    [() => planum.explain("grahm"), /grahm.*graham/s],
    [() => planum.explain("astar", corners, { edges: [[0, 9]] }), /9/],
    [() => planum.explain("astar", corners, { edges: [], to: 2 ** 32 + 1 }), /node/],
  ];
  for (const [work, message] of cases) {
    assert.throws(work, { name: "Error", message });
    works();
  }
});

test("bad GeoJSON is refused in the command's words", () => {
  const loop = { type: "GeometryCollection", geometries: [] };
  loop.geometries.push(loop);
  assert.throws(() => planum.convexHull(loop), /collections nest deeper/);
  const coordinates = [[1, 2], [[1]], [["1", 2]], [[[1, 2]]], undefined].map(line);
  const others = [
    {},
    { type: "Circle" },
    { type: "GeometryCollection" },
    { type: "Polygon", coordinates: [[], corners] },
  ];
  for (const bad of [
    ...[...coordinates, ...others].map((own) => collection([square, own])),
    { type: "Feature" },
    { type: "FeatureCollection" },
  ]) {
    const [ours, theirs] = [() => planum.convexHull(bad), () => native("hull", bad)].map((work) => {
      try {
        return assert.fail(JSON.stringify(work()));
      } catch ({ message }) {
        return message
          .trim()
          .replace(/^(the points|refused:.*?line \d+): |"?1(\.0)?"?$|(row|feature) (?=\d)/g, "");
      }
    });
    assert.equal(ours, theirs);
  }
});

test("it works on after running out of memory", () => {
  const script = `
    import * as planum from "planum";
    const sticks = Array.from({ length: 8000 }, (_, at) => [0, at, 1, -at * at]);
    try { planum.intersections(sticks); } catch (error) { console.log(error.message); }
    console.log(planum.intersections(sticks.slice(0, 3)).count);`;
  const printed = execFileSync("node", ["--wasm-max-mem-pages=1000", "--input-type=module", "-e", script], {
    encoding: "utf8",
  });
  assert.match(printed, /more memory.*\n3\n$/);
});

test("a search steps along the edges that it is given, and names stay text", () => {
  const { answer, html } = planum.explain("dijkstra", corners, {
    edges: [
      [0, 1],
      [1, 2],
      [2, 3],
    ],
    names: ["</script><b>", "\ud83d"],
  });
  assert.deepEqual([answer.path, answer.cost, html.includes("<b>")], [[0, 1, 2, 3], 12, false]);
  assert.equal(planum.explain("point-in-polygon", square, { point: [4, 1] }).answer.location, "boundary");
});

test("a backdrop is drawn, and changes no step", () => {
  const options = { point: [4, 1] };
  const { html: plain, ...run } = planum.explain("point-in-polygon", square, options);
  const { html, ...same } = planum.explain("point-in-polygon", square, { ...options, backdrop: corners });
  assert.deepEqual(same, run);
  assert.deepEqual(
    [plain, html].map((page) => page.includes('"role":"wall"')),
    [false, true],
  );
});

test("the package is under 600 KB, packed", () => {
  assert.ok(statSync(process.env.TARBALL).size < 600_000, `${statSync(process.env.TARBALL).size} bytes`);
});

test("the manual's examples pass tsc and run", () => {
  const root = process.env.PLANUM_ROOT;
  for (const page of ["docs/javascript.md", "js/README.md"]) {
    const blocks = [...readFileSync(join(root, page), "utf8").matchAll(/^```[jt]s\n(.*?)^```$/gms)];
    assert.ok(blocks.length > 0);
    // A line that prints is followed by what it prints.
    const code = blocks.map((block) => block[1]).join("\n");
    writeFileSync("manual.ts", code);
    execFileSync(
      join(root, "js/node_modules/.bin/tsc"),
      ["--strict", "--module", "nodenext", "--target", "es2022", "manual.ts"],
      { stdio: "inherit" },
    );
    const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map((found) => `${found[1]}\n`);
    assert.equal(execFileSync("node", ["manual.js"], { encoding: "utf8" }), promised.join(""));
  }
});
