// The package's answers are the command's, bit for bit.

import assert from "node:assert/strict";
import { describe, test } from "node:test";

import * as planum from "planum";

import { collection, KINDS, line, native, polygon, random, spelt, times } from "./hard.js";

const quiet = { onNote() {} };
const flat = (rows) => Float64Array.from(rows.flat());
const list = (array) => Array.from(array);
const typed = (point) => point.map(spelt).join();
const geometries = ({ features }) => features.map(({ geometry }) => geometry);
/** The command's JSON has null past the range of floats. */
const finite = (value) => (Number.isFinite(value) ? value : null);
const same = (ours, theirs) => assert.deepEqual(ours, theirs);

function sameHull(ours, theirs) {
  same([list(ours.indices), list(ours.points)], [theirs.indices, theirs.points.flat()]);
  same([ours.area, ours.perimeter].map(finite), [theirs.area, theirs.perimeter]);
}

function samePair(ours, theirs) {
  same(
    [list(ours.indices), list(ours.points), finite(ours.distance)],
    [theirs.indices, theirs.points.flat(), theirs.distance],
  );
}

function sameMesh(ours, theirs) {
  same(
    [list(ours.points), list(ours.triangles), list(ours.bad)],
    [theirs.points.flat(), theirs.triangles.flat(), theirs.bad],
  );
  same(
    list(ours.neighbours),
    theirs.neighbours.flat().map((other) => other ?? -1),
  );
  same(list(ours.polygons), theirs.polygons ?? []);
}

function sameMeetings(ours, { count, pairs }) {
  same([ours.count, list(ours.indices)], [count, pairs.flatMap((pair) => pair.indices)]);
  same(
    list(ours.kinds),
    pairs.map(({ kind }) => ["cross", "touch", "overlap"].indexOf(kind)),
  );
  same(
    list(ours.at),
    pairs.flatMap(({ at }) => [...at[0], ...at.at(-1)]),
  );
}

function sameLocations(ours, { locations, polygons }) {
  same(
    list(ours.locations),
    locations.map((word) => ["outside", "boundary", "inside"].indexOf(word) - 1),
  );
  same(
    list(ours.polygons),
    polygons.map((row) => row ?? -1),
  );
}

const sameShapes = (ours, theirs) => same(geometries(ours), geometries(theirs));

/** For an input that both may refuse, as a route from inside an obstacle. */
function sameOrRefused(ours, theirs, compare) {
  let wanted;
  try {
    wanted = theirs();
  } catch (error) {
    assert.match(error.message, /^refused/);
    return assert.throws(ours, (own) => !own.cause);
  }
  compare(ours(), wanted);
}

for (const [kind, [point, length]] of Object.entries(KINDS)) {
  describe(kind, () => {
    const points = times(300, point);
    const [a, b] = [0, 1].map(() =>
      collection([polygon(times(6, point), times(3, point)), polygon(times(5, point))]),
    );
    const lines = collection(times(4, () => line(times(5, point))));

    test("hulls and pairs", () => {
      sameHull(planum.convexHull(flat(points), quiet), native("hull", points));
      sameHull(
        planum.convexHull(a, { ...quiet, keepCollinear: true }),
        native("hull", a, "--keep-collinear"),
      );
      sameHull(planum.concaveHull(points, 0.2, quiet), native("hull", points, "--concave", 0.2));
      for (const metric of ["euclidean", "manhattan", "chebyshev"]) {
        samePair(
          planum.closestPair(points, { ...quiet, metric }),
          native("closest", points, "--metric", metric),
        );
        samePair(
          planum.farthestPair(points, { ...quiet, metric }),
          native("farthest", points, "--metric", metric),
        );
      }
      same(planum.orient(...points.slice(0, 3)), native("orient", ...points.slice(0, 3).map(typed)).turn);
    });

    test("intersections", () => {
      const segments = times(50, () => [...point(), ...point()]);
      sameMeetings(planum.intersections(flat(segments)), native("intersect", segments));
      sameMeetings(
        planum.intersections(lines, { ignoreJoints: true }),
        native("intersect", lines, "--ignore-joints"),
      );
    });

    test("measures, location and relations", () => {
      const shapes = collection([...geometries(a), polygon(times(3, point))]);
      const ours = planum
        .measure(shapes, quiet)
        .map((own) => ({ ...own, area: finite(own.area), perimeter: finite(own.perimeter) }));
      same(
        ours,
        native("measure", shapes).polygons.map((own) =>
          Object.fromEntries(Object.keys(ours[0]).map((key) => [key, own[key]])),
        ),
      );
      sameLocations(planum.locate(a, points), native("locate", a, points));
      for (const other of [b, lines]) {
        const { covered_by: coveredBy, ...theirs } = native("relate", a, other, "--pattern", "T*T******");
        same(planum.relate(a, other, { ...quiet, pattern: "T*T******" }), { ...theirs, coveredBy });
      }
    });

    test("meshes", () => {
      sameMesh(planum.delaunay(flat(points)), native("triangulate", points));
      sameMesh(planum.triangulate(lines, quiet), native("triangulate", lines));
      sameMesh(
        planum.triangulate(a, { ...quiet, minAngle: 20, maxAdded: 200 }),
        native("triangulate", a, "--min-angle", 20, "--max-added", 200),
      );
      sameShapes(planum.voronoi(points, quiet), native("voronoi", points));
      const few = points.slice(0, 20);
      sameShapes(planum.voronoi(few, { ...quiet, within: a }), native("voronoi", few, "--within", a));
    });

    test("regions", () => {
      for (const op of ["union", "intersection", "difference", "xor"]) {
        same([planum.overlay(a, b, op, quiet)], geometries(native("overlay", a, b, "--op", op)));
      }
      sameShapes(
        planum.dissolve(a, { ...quiet, grid: length }),
        native("dissolve", a, "--grid", spelt(length)),
      );
      sameShapes(planum.dissolve(lines, { ...quiet, by: "side" }), native("dissolve", lines, "--by", "side"));
      sameShapes(planum.repair(a, { ...quiet, fill: "non-zero" }), native("repair", a, "--fill", "non-zero"));
      sameShapes(planum.clip(lines, a, quiet), native("clip", lines, a));
      sameShapes(planum.clip(b, a, { ...quiet, outside: true }), native("clip", b, a, "--outside"));
      sameShapes(
        planum.simplify(lines, 3 * length, { each: true }),
        native("simplify", lines, "--tolerance", spelt(3 * length), "--each"),
      );
      for (const [shapes, distance, join] of [
        [lines, length, "round"],
        [a, -length, "mitre"],
      ]) {
        sameOrRefused(
          () => planum.buffer(shapes, distance, { ...quiet, join }),
          () => native("buffer", shapes, `--distance=${spelt(distance)}`, "--join", join),
          sameShapes,
        );
      }
    });

    test("routes", () => {
      const obstacles = collection([polygon(times(3, point)), line(times(2, point)), line(times(2, point))]);
      for (const radius of [0, 0, 0, length / 8]) {
        const [from, to] = times(2, point);
        sameOrRefused(
          () => planum.route(obstacles, from, to, { ...quiet, radius }),
          () =>
            native(
              "route",
              obstacles,
              `--from=${typed(from)}`,
              `--to=${typed(to)}`,
              `--radius=${spelt(radius)}`,
            ),
          (ours, theirs) =>
            same([finite(ours?.length), list(ours?.points ?? [])], [theirs.length, theirs.points.flat()]),
        );
      }
    });

    test("steps", () => {
      const [few, segments] = [points.slice(0, 15), times(8, () => [...point(), ...point()])];
      for (const { name, input, limit } of planum.explainable()) {
        const given = {
          points: few,
          segments: segments.slice(0, limit),
          "two polygons": a,
          "a ring": a,
          "lines or polygons": lines,
        }[input];
        if (!given || name === "orthogonal") continue;
        sameOrRefused(
          () => planum.explain(name, given, quiet),
          () => native("explain", name, given),
          (ours, theirs) => same(ours.steps, theirs.steps),
        );
      }
    });
  });
}

test("each algorithm's own example", () => {
  same(planum.explainable(), native("explain").algorithms);
  for (const { name } of planum.explainable()) {
    const { html, ...run } = planum.explain(name);
    same(run, native("explain", name));
    assert.ok(html.startsWith("<!doctype html>"));
  }
});

// Past 65,536 items, a product of two counts or of two indices does not fit a `usize` here.
describe("many items", () => {
  const COUNT = 70_000;
  const points = times(COUNT, KINDS.uniform[0]);
  const coast = (shift) => {
    const corner = (_, at) =>
      [Math.cos, Math.sin].map((along) => shift + (1 + random() / 2000) * along((2 * Math.PI * at) / COUNT));
    return collection([polygon(Array.from({ length: COUNT }, corner))]);
  };
  const [a, b] = [coast(0), coast(0.3)];

  test("points", () => {
    sameHull(planum.convexHull(a), native("hull", a));
    samePair(planum.closestPair(points), native("closest", points));
    samePair(planum.farthestPair(a), native("farthest", a));
    sameMesh(planum.delaunay(points), native("triangulate", points));
    sameShapes(planum.voronoi(points), native("voronoi", points));
    const lattice = points.map((point) => point.map((value) => Math.floor(300 * value)));
    sameMesh(planum.delaunay(lattice), native("triangulate", lattice));
    samePair(planum.closestPair(lattice), native("closest", lattice));
  });

  test("segments", () => {
    const sticks = points.map(([x, y]) => [x, y, x + (random() - 0.5) / 200, y + random() / 200]);
    sameMeetings(planum.intersections(sticks), native("intersect", sticks));
  });

  test("polygons", () => {
    same(planum.measure(a)[0].centroid, native("measure", a).polygons[0].centroid);
    sameLocations(planum.locate(a, points), native("locate", a, points));
    same([planum.overlay(a, b, "xor")], geometries(native("overlay", a, b, "--op", "xor")));
    same(planum.relate(a, b).matrix, native("relate", a, b).matrix);
    sameShapes(planum.buffer(a, 0.001), native("buffer", a, "--distance", 0.001));
    sameShapes(planum.simplify(a, 0.0004), native("simplify", a, "--tolerance", 0.0004));
    sameMesh(planum.triangulate(a), native("triangulate", a));
    const specks = collection(
      points.map(([x, y]) =>
        polygon([
          [x, y],
          [x + 0.004, y],
          [x, y + 0.004],
        ]),
      ),
    );
    sameShapes(planum.dissolve(specks, quiet), native("dissolve", specks));
  });
});
