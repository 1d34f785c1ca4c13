// Each operation on a scene. This runs in the worker, and all its geometry is the engine's.

import type { Feature, Geometry } from "geojson";

import * as planum from "../src/index.js";
import { feature, pointFeatures, sceneOf, shapeFeature } from "./geojson.js";
import type { Name, Settings } from "./operations.js";
import { bounds, chains, joined, type Scene, vertex, vertices } from "./scene.js";

/** Something to draw, in a colour of the step player's. */
export type Mark = { role: "answer" | "good" | "focus" | "bad" } & (
  { form: "dots" | "segments"; numbers: Float64Array } | { form: "lines" | "areas"; shapes: Float64Array[][] }
);

/** The page puts a name in the place of a point or a shape. */
export type Words = (string | { point: number } | { shape: number })[];

type Features = Feature<Geometry | null>[];

export interface Answer {
  words: Words;
  marks?: Mark[];
  /** What is downloaded. Dragging does not wait for it. */
  features?: () => Features;
}

export interface Question {
  scene: Scene;
  settings: Settings;
  options: planum.Options;
}

const MOST_LISTED = 3;

const shown = (value: number): string =>
  value.toLocaleString("en", {
    maximumSignificantDigits: 6,
    notation: value && (Math.abs(value) < 1e-6 || Math.abs(value) > 1e15) ? "scientific" : "standard",
  });
const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;

export const polygonsOf = (scene: Scene): Features =>
  scene.shapes.filter(({ kind }) => kind === "polygon").map(shapeFeature);
export const everything = (scene: Scene): Features => [
  ...pointFeatures(scene),
  ...scene.shapes.map(shapeFeature),
];
/** The points, and then the vertices of the shapes. */
export const allVertices = (scene: Scene): Float64Array => joined([...chains(scene)].map(([chain]) => chain));

function marksOf(features: Features): Mark[] {
  const { shapes } = sceneOf(features);
  const of = (wanted: string): Float64Array[][] =>
    shapes.filter(({ kind }) => kind === wanted).map(({ parts }) => parts.flat());
  return [
    { role: "answer", form: "areas", shapes: of("polygon") },
    { role: "answer", form: "lines", shapes: of("line") },
  ];
}

function made(words: string | Words, features: Features, ...more: Mark[]): Answer {
  return {
    words: typeof words === "string" ? [words] : words,
    marks: [...marksOf(features), ...more],
    features: () => features,
  };
}

function region(geometry: Geometry | null, options: planum.Options): Answer {
  const [measures] = geometry ? planum.measure(geometry, options) : [];
  if (!geometry || !measures) return { words: ["Nothing is left."], features: () => [] };
  const polygons =
    geometry.type === "MultiPolygon"
      ? geometry.coordinates
      : geometry.type === "Polygon"
        ? [geometry.coordinates]
        : [];
  const holes = polygons.flat().length - polygons.length;
  const words = `${counted(polygons.length, "polygon")}${holes ? ` with ${counted(holes, "hole")}` : ""}, area ${shown(measures.area)}.`;
  return made(words, [feature(geometry, { properties: { area: measures.area } })]);
}

function pair(find: typeof planum.closestPair, { scene, options }: Question): Answer {
  const all = allVertices(scene);
  if (all.length < 4) return { words: ["Add two points."] };
  const { indices, points, distance } = find(all, options);
  const [a, b] = Array.from(indices, (point) =>
    2 * point < scene.points.length ? { point } : `(${vertex(all, point).join(", ")})`,
  );
  const line = feature({ type: "LineString", coordinates: vertices(points) }, { properties: { distance } });
  return made([a!, " and ", b!, ` are ${shown(distance)} apart.`], [line], {
    role: "answer",
    form: "dots",
    numbers: points,
  });
}

/** Each edge once. */
function edges({ points, triangles, neighbours }: planum.Triangulation): Float64Array {
  const all = new Float64Array(4 * triangles.length);
  let end = 0;
  for (let corner = 0; corner < triangles.length; corner++) {
    const first = corner - (corner % 3);
    if (3 * neighbours[corner]! > first) continue;
    for (let step = 1; step <= 2; step++) {
      const at = 2 * triangles[first + ((corner + step) % 3)]!;
      all[end++] = points[at]!;
      all[end++] = points[at + 1]!;
    }
  }
  return all.slice(0, end);
}

export const ANSWERS: Record<Name, (question: Question) => Answer> = {
  hull({ scene, settings, options }) {
    const [points, ratio] = [allVertices(scene), Number(settings.convexity)];
    if (points.length === 0) return { words: ["Add some points."] };
    const hull =
      ratio === 1 ? planum.convexHull(points, options) : planum.concaveHull(points, ratio, options);
    const { area, perimeter } = hull;
    const words = `${counted(hull.indices.length, "corner")} of ${counted(points.length / 2, "point")}, area ${shown(area)}.`;
    return made(words, [feature(hull.geometry, { properties: { area, perimeter } })], {
      role: "answer",
      form: "dots",
      numbers: hull.points,
    });
  },

  closest: (question) => pair(planum.closestPair, question),
  farthest: (question) => pair(planum.farthestPair, question),

  triangulation({ scene, settings, options }) {
    const wanted = { ...options, minAngle: Number(settings.angle) };
    const mesh =
      scene.shapes.length > 0
        ? planum.triangulate(everything(scene), wanted)
        : planum.delaunay(scene.points, wanted);
    const triangle = (_: unknown, at: number): Feature<Geometry | null> => {
      const ring = [0, 1, 2, 0].map((corner) => vertex(mesh.points, mesh.triangles[3 * at + corner]!));
      return feature({ type: "Polygon", coordinates: [ring] });
    };
    const length = mesh.triangles.length / 3;
    return {
      words: [length > 0 ? `${counted(length, "triangle")}.` : "Add three points that are not on one line."],
      marks: [{ role: "answer", form: "segments", numbers: edges(mesh) }],
      features: () => Array.from({ length }, triangle),
    };
  },

  voronoi({ scene, options }) {
    if (scene.points.length === 0) return { words: ["Add some points."] };
    const polygons = polygonsOf(scene);
    const [x1, y1, x2, y2] = bounds(scene)!;
    const margin = Math.max(x2 - x1, y2 - y1) / 16 || 100;
    const region =
      polygons.length > 0
        ? { within: polygons }
        : { bounds: [x1 - margin, y1 - margin, x2 + margin, y2 + margin] };
    const { features } = planum.voronoi(pointFeatures(scene), { ...options, ...region });
    return made(`${counted(features.filter((cell) => cell.geometry).length, "cell")}.`, features);
  },

  intersections({ scene, options }) {
    const { count, kinds, at } = planum.intersections(scene.shapes.map(shapeFeature), {
      ...options,
      ignoreJoints: true,
    });
    const of = (kind: number, width: number): Float64Array =>
      at.filter((_, k) => kinds[k >> 2] === kind && k % 4 < width);
    const [crossings, touches, overlaps] = [of(0, 2), of(1, 2), of(2, 4)];
    const meeting = (_: unknown, pair: number): Feature<Geometry | null> => {
      const [ends, kind] = [
        vertices(at.subarray(4 * pair, 4 * pair + 4)),
        ["cross", "touch", "overlap"][kinds[pair]!],
      ];
      return feature(
        kind === "overlap"
          ? { type: "LineString", coordinates: ends }
          : { type: "Point", coordinates: ends[0]! },
        { properties: { kind } },
      );
    };
    return {
      words: [
        `${counted(crossings.length / 2, "crossing")}, ${counted(touches.length / 2, "touch", "touches")}, ${counted(overlaps.length / 4, "overlap")}.`,
      ],
      marks: [
        { role: "focus", form: "segments", numbers: overlaps },
        { role: "answer", form: "dots", numbers: crossings },
        { role: "focus", form: "dots", numbers: touches },
      ],
      features: () => Array.from({ length: count }, meeting),
    };
  },

  measure({ scene, options }) {
    const shapes = scene.shapes.map(shapeFeature);
    if (!scene.shapes.some(({ kind }) => kind === "polygon")) return { words: ["Draw a polygon."] };
    const all = planum.measure(shapes, options);
    const found = all.flatMap((own, shape) => (own ? [{ ...own, shape }] : []));
    const words = found
      .toSorted((a, b) => Number(a.valid) - Number(b.valid))
      .slice(0, MOST_LISTED)
      .flatMap(({ shape, area, perimeter, problem, convex }): Words => {
        const verdict = problem ? `not valid: ${problem.what}` : convex ? "valid, convex" : "valid";
        return [{ shape }, `: area ${shown(area)}, perimeter ${shown(perimeter)}, ${verdict}.\n`];
      });
    const faults = found.filter(({ problem }) => problem).length;
    return {
      words:
        found.length > MOST_LISTED
          ? [`${counted(found.length, "polygon")}, ${faults} not valid. Among them:\n`, ...words]
          : words,
      marks: [
        { role: "answer", form: "dots", numbers: joined(found.map(({ centroid }) => centroid ?? [])) },
        { role: "bad", form: "dots", numbers: joined(found.map(({ problem }) => problem?.where ?? [])) },
      ],
      features: () =>
        shapes.map((own, at) => ({ ...own, properties: { ...own.properties, planum: all[at] } })),
    };
  },

  locate({ scene, options }) {
    const { locations } = planum.locate(polygonsOf(scene), scene.points, options);
    const [inside, boundary, outside] = [1, 0, -1].map((code) =>
      scene.points.filter((_, k) => locations[k >> 1] === code),
    );
    const [within, on, beyond] = [inside!, boundary!, outside!].map(({ length }) =>
      (length / 2).toLocaleString("en"),
    );
    const location = (at: number): string | undefined =>
      ["outside", "boundary", "inside"][locations[at]! + 1];
    return {
      words: [`${within} inside (green), ${on} on a boundary (orange), ${beyond} outside.`],
      marks: [
        { role: "good", form: "dots", numbers: inside! },
        { role: "focus", form: "dots", numbers: boundary! },
      ],
      features: () =>
        pointFeatures(scene).map((own, at) => ({
          ...own,
          properties: { ...own.properties, planum: { location: location(at) } },
        })),
    };
  },

  overlay({ scene, settings, options }) {
    const [first, ...others] = polygonsOf(scene);
    if (!first || others.length === 0) return { words: ["Draw two polygons."] };
    return region(planum.overlay(first, others, settings.keep as planum.Operation, options), options);
  },

  buffer({ scene, settings, options }) {
    const wanted = { ...options, join: settings.join as planum.BufferOptions["join"], dissolve: true };
    return region(
      planum.buffer(everything(scene), Number(settings.distance), wanted).features[0]?.geometry ?? null,
      options,
    );
  },

  simplify({ scene, settings, options }) {
    if (scene.shapes.length === 0) return { words: ["Draw a line or a polygon."] };
    const { features } = planum.simplify(everything(scene), Number(settings.tolerance), options);
    const [before, after] = [scene, sceneOf(features)].map((own) =>
      allVertices({ ...own, points: new Float64Array() }),
    );
    const words = `${(after!.length / 2).toLocaleString("en")} of ${counted(before!.length / 2, "vertex", "vertices")} left.`;
    return made(words, features, { role: "answer", form: "dots", numbers: after! });
  },

  relate({ scene, options }) {
    const [a, b] = scene.shapes.slice(0, 2).map(shapeFeature);
    if (!a || !b) return { words: ["Draw two shapes."] };
    const relation = planum.relate(a, b, options);
    const holding = Object.entries(relation).flatMap(([name, holds]) =>
      holds === true ? [name.replace("By", " by")] : [],
    );
    return {
      words: [
        "From ",
        { shape: 0 },
        " to ",
        { shape: 1 },
        `: ${holding.join(", ")}.\nThe matrix is ${relation.matrix}.`,
      ],
      features: () => [feature(null, { properties: relation })],
    };
  },

  route({ scene, settings, options }) {
    if (scene.points.length < 4) return { words: ["Add two points: the start and the goal."] };
    const [from, to, radius] = [vertex(scene.points, 0), vertex(scene.points, 1), Number(settings.radius)];
    const found = planum.route(scene.shapes.map(shapeFeature), from, to, { ...options, radius });
    const ends: Mark = { role: "answer", form: "dots", numbers: scene.points.slice(0, 4) };
    if (!found) return made("There is no route.", [], ends);
    const words = `The route has length ${shown(found.length)}, with ${counted(found.points.length / 2 - 2, "bend")}.`;
    return made(words, [feature(found.geometry, { properties: { length: found.length } })], ends);
  },
};
