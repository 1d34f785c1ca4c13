// What the step player is given for each operation. This runs in the worker.

import * as planum from "../src/index.js";
import { allVertices, everything, polygonsOf, type Question } from "./answers.js";
import { sceneOf, shapeFeature } from "./geojson.js";
import type { Name } from "./operations.js";
import { chains, pointLabel, type Scene, vertex, vertices } from "./scene.js";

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

/** The start, the goal and the corners, joined where the shortest route between two is straight. */
function linesOfSight({ scene, settings, options }: Question): Lesson {
  if (scene.points.length < 4) throw new Error("add two points: the start and the goal");
  const obstacles = scene.shapes.map(shapeFeature);
  const united = sceneOf(planum.dissolve(obstacles, options).features);
  const corners = [...chains(united)].flatMap(([chain, shape]) => {
    const own = vertices(chain);
    // A node on the middle of a wall would lead through it.
    return shape && united.shapes[shape.index]?.kind === "line" ? [own[0]!, own.at(-1)!] : own;
  });
  if (corners.length > MOST_CORNERS)
    throw new Error(`steps are shown for at most ${MOST_CORNERS} corners, and this has ${corners.length}`);
  // So would one where two obstacles touch.
  const free = corners.filter(
    (corner) => corners.filter((other) => other.join() === corner.join()).length === 1,
  );
  const nodes = [vertex(scene.points, 0), vertex(scene.points, 1), ...free];
  const pairs = nodes.flatMap((_, b) => nodes.slice(0, b).map((_, a) => [a, b] as const));
  const edges = pairs.filter(([a, b]) => planum.route(obstacles, nodes[a]!, nodes[b]!)?.points.length === 4);
  const remark =
    "The search runs on the lines of sight between the corners of the obstacles" +
    (scene.shapes.some(({ kind }) => kind === "line") ? ", and only the ends of lines" : "") +
    (settings.radius ? ", with no radius." : ".");
  return { input: nodes, options: { edges, from: 0, to: 1, names: ["start", "goal"] }, remark };
}

function firstWithOthers(scene: Scene, op: planum.Operation): Lesson {
  const polygons = polygonsOf(scene);
  return {
    input: polygons,
    options: { op },
    remark: polygons.length > 2 ? "These are the first two polygons." : undefined,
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
  overlay: ({ scene, settings }) => firstWithOthers(scene, settings.keep as planum.Operation),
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
  relate: ({ scene }) => ({
    ...firstWithOthers(scene, "intersection"),
    remark: "The matrix is read from the pieces into which two shapes cut each other, as an overlay is.",
  }),
  route: linesOfSight,
};
