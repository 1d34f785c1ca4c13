// What the step player is given for each operation. This runs in the worker.

import * as planum from "../src/index.js";
import { allVertices, everything, polygonsOf, type Question } from "./answers.js";
import { shapeFeature } from "./geojson.js";
import type { Name } from "./operations.js";
import { chains, pointLabel, type Scene, vertex, vertices, type XY } from "./scene.js";

/** What the player runs on, and how that differs from the answer on the paper. */
interface Lesson {
  input: planum.Input;
  options?: planum.ExplainOptions;
  remark?: string;
}

/** Finding the lines of sight takes a route for each pair of corners. */
const MOST_CORNERS = 60;

function ofPoints(scene: Scene, input: Float64Array, remark?: string): Lesson {
  const names = Array.from({ length: Math.min(scene.points.length / 2, 1000) }, (_, at) =>
    pointLabel(scene, at),
  );
  return { input, options: { names }, remark };
}

/** Where a route may bend: at a polygon's vertex, between its neighbours, or at the end of a line. */
function corners(scene: Scene): { at: XY; beside: XY[] }[] {
  const all = [...chains(scene)].flatMap(([chain, shape]) => {
    const own = vertices(chain);
    if (!shape) return [];
    if (scene.shapes[shape.index]?.kind === "line")
      return [own[0]!, own.at(-1)!].map((at) => ({ at, beside: [] as XY[] }));
    return own.map((at, k) => ({ at, beside: [own.at(k - 1)!, own[(k + 1) % own.length]!] }));
  });
  if (all.length > MOST_CORNERS)
    throw new Error(`steps are shown for at most ${MOST_CORNERS} corners, and this has ${all.length}`);
  // A node where more edges meet than its own would lead between obstacles that touch.
  const obstacles = scene.shapes.map(shapeFeature);
  const edgesAt = (at: XY): number =>
    planum
      .intersections([{ type: "LineString", coordinates: [at, at] }, ...obstacles])
      .indices.filter((edge) => edge === 0).length;
  const { locations } = planum.locate(
    polygonsOf(scene),
    all.map(({ at }) => at),
  );
  return all.filter(({ at, beside }, k) => locations[k]! < 1 && edgesAt(at) === Math.max(beside.length, 1));
}

/** The start, the goal and the corners, joined where the way is straight, and grazes the corners at its ends. */
function linesOfSight({ scene, settings }: Question): Lesson {
  if (scene.points.length < 4) throw new Error("add two points: the start and the goal");
  const obstacles = scene.shapes.map(shapeFeature);
  const nodes = [
    ...[0, 1].map((end) => ({ at: vertex(scene.points, end), beside: [] as XY[] })),
    ...corners(scene),
  ];
  const places = nodes.map(({ at }) => at);
  const grazes = (from: number, to: number): boolean => {
    const turns = nodes[to]!.beside.map((other) => planum.orient(places[from]!, places[to]!, other));
    return !(turns.includes("left") && turns.includes("right"));
  };
  const pairs = nodes.flatMap((_, b) => nodes.slice(0, b).map((_, a) => [a, b] as const));
  const edges = pairs.filter(
    ([a, b]) =>
      grazes(a, b) && grazes(b, a) && planum.route(obstacles, places[a]!, places[b]!)?.points.length === 4,
  );
  const bends = vertices(planum.route(obstacles, places[0]!, places[1]!)?.points ?? []);
  const isSame = !settings.radius && bends.every((bend) => places.some((at) => at.join() === bend.join()));
  const remark =
    "The search runs on the lines of sight between the corners of the obstacles." +
    (isSame
      ? ""
      : " It has no radius, and no corners where obstacles meet or a line bends, so it finds another way than the route, or none.");
  return {
    input: places,
    options: { edges, from: 0, to: 1, names: ["start", "goal"], backdrop: obstacles },
    remark,
  };
}

export const LESSONS: Record<Name, (question: Question) => Lesson> = {
  hull: ({ scene, settings }) =>
    ofPoints(
      scene,
      allVertices(scene),
      settings.convexity === 1 ? undefined : "These steps find the convex hull.",
    ),
  closest: ({ scene }) => ofPoints(scene, allVertices(scene)),
  farthest: ({ scene }) => ofPoints(scene, allVertices(scene)),
  triangulation: ({ scene, settings }) =>
    ofPoints(
      scene,
      allVertices(scene),
      scene.shapes.length > 0 || settings.angle
        ? "These steps join the vertices alone, and add none."
        : undefined,
    ),
  voronoi: ({ scene }) => ofPoints(scene, scene.points),
  intersections: ({ scene }) => ({
    input: scene.shapes.map(shapeFeature),
    remark: "These steps stop at the first two edges that meet, even at a joint.",
  }),
  measure: ({ scene }) => ({ input: polygonsOf(scene) }),
  locate({ scene }) {
    if (scene.points.length === 0) throw new Error("add a point");
    return {
      input: polygonsOf(scene),
      options: { point: vertex(scene.points, 0) },
      remark: "These steps locate the first point.",
    };
  },
  overlay({ scene, settings }) {
    const [input, op] = [polygonsOf(scene), settings.keep as planum.Operation];
    return { input, options: { op } };
  },
  buffer({ scene, settings, options }) {
    const distance = Math.abs(Number(settings.distance));
    const edges = [...chains(scene)].flatMap(([chain, shape]) =>
      shape
        ? vertices(chain)
            .slice(1, 3)
            .map((end, at) => [vertex(chain, at), end])
        : [],
    );
    const pieces = [
      ...edges.map((coordinates) => ({ type: "LineString" as const, coordinates })),
      ...everything({ ...scene, shapes: [] }),
    ];
    if (pieces.length < 2 || distance === 0)
      throw new Error("steps need a distance, and two edges or points");
    const input = planum.buffer(pieces.slice(0, 2), distance, { ...options, tolerance: distance / 10 });
    return {
      input,
      options: { op: "union" },
      remark: "A buffer is the union of a piece round each edge and point. These steps unite the first two.",
    };
  },
  simplify: ({ scene, settings }) => ({
    input: everything(scene),
    options: { tolerance: Number(settings.tolerance) },
  }),
  relate({ scene }) {
    const shapes = scene.shapes.slice(0, 2);
    if (shapes.some(({ kind }) => kind === "line")) throw new Error("steps are shown only for two polygons");
    return {
      input: shapes.map(shapeFeature),
      remark: "The matrix is read from the pieces into which two shapes cut each other, as an overlay is.",
    };
  },
  route: linesOfSight,
};
