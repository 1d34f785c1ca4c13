// What the page offers for each operation. answers.ts computes them.

import type { Tool } from "./editor.js";

export type Control = { name: string; label: string } & (
  | { choices: string[] }
  // With `isLength`, these are parts of the scene's size.
  | { least: number; most: number; initial: number; isLength?: boolean }
);

export type Settings = Record<string, string | number>;

export interface Operation {
  title: string;
  hint: string;
  tool: Tool;
  controls?: Control[];
  /** What the step player can show for it. */
  algorithms: string[];
  /** A scene, as the address holds it. */
  example: string;
}

const CLOUD =
  "points=90,330,200,120,230,560,330,310,420,450,470,70,540,250,560,630,600,290,690,470,780,150,820,590,910,350";
const LAKE = "P120,300,220,110,450,170,640,80,860,220,800,420,900,590,620,620,480,470,260,590";

export const OPERATIONS = {
  hull: {
    title: "Hull",
    hint: "A rubber band round all the points. Below 1, the band follows them more closely.",
    tool: "point",
    controls: [{ name: "convexity", label: "Convexity", least: 0, most: 1, initial: 1 }],
    algorithms: ["graham", "andrew", "jarvis", "quick-elimination", "brute-hull"],
    example: CLOUD,
  },
  closest: {
    title: "Closest pair",
    hint: "The two points that are nearest to each other.",
    tool: "point",
    algorithms: ["closest-divide", "closest-sweep"],
    example: CLOUD,
  },
  farthest: {
    title: "Farthest pair",
    hint: "The two points that are farthest apart.",
    tool: "point",
    algorithms: ["calipers"],
    example: CLOUD,
  },
  triangulation: {
    title: "Triangulation",
    hint: "Delaunay triangles: no point is inside the circle of any. They keep the lines and fill the polygons that you draw.",
    tool: "point",
    controls: [{ name: "angle", label: "Least angle", least: 0, most: 30, initial: 0 }],
    algorithms: ["bowyer-watson", "edge-flips"],
    example: CLOUD,
  },
  voronoi: {
    title: "Voronoi cells",
    hint: "Each point gets what is nearer to it than to any other. Draw a polygon to keep the cells in it.",
    tool: "point",
    algorithms: ["voronoi"],
    example: CLOUD,
  },
  intersections: {
    title: "Intersections",
    hint: "Where the edges of lines and polygons cross, touch or overlap.",
    tool: "line",
    algorithms: ["sweep", "active-list"],
    example:
      "shapes=L100,150,880,480;L160,560,520,90;L300,600,640,560,900,160;L420,420,760,620;L90,380,250,420",
  },
  measure: {
    title: "Measure",
    hint: "The area, the centroid and the validity of each polygon. Drag an edge across another.",
    tool: "polygon",
    algorithms: ["shoelace"],
    example: `shapes=${LAKE}`,
  },
  locate: {
    title: "Point in polygon",
    hint: "Each point is inside, outside, or exactly on a boundary.",
    tool: "point",
    algorithms: ["point-in-polygon"],
    example: `points=300,330,490,560,830,320,680,230,130,110&shapes=${LAKE}`,
  },
  overlay: {
    title: "Overlay",
    hint: "The first polygon, with all the others.",
    tool: "polygon",
    controls: [{ name: "keep", label: "Keep the", choices: ["intersection", "union", "difference", "xor"] }],
    algorithms: ["overlay"],
    example:
      "shapes=P180,80,380,80,420,440,600,440,640,80,840,120,780,620,240,620;P90,250,900,190,930,380,270,370",
  },
  buffer: {
    title: "Buffer",
    hint: "All that is within a distance. Below 0, it shrinks polygons.",
    tool: "line",
    controls: [
      { name: "distance", label: "Distance", least: -0.1, most: 0.2, initial: 0.05, isLength: true },
      { name: "join", label: "Corners", choices: ["round", "mitre", "bevel"] },
    ],
    algorithms: ["overlay"],
    example: "points=830,560&shapes=L120,160,260,500,430,240,560,420;P600,130,870,170,820,400,700,300",
  },
  simplify: {
    title: "Simplify",
    hint: "Drops vertices within a tolerance, and passes over no other shape or point.",
    tool: "line",
    controls: [{ name: "tolerance", label: "Tolerance", least: 0, most: 0.3, initial: 0.1, isLength: true }],
    algorithms: ["simplify"],
    example:
      "points=720,440&shapes=L80,160,160,230,240,190,320,240,390,450,470,480,560,580,680,520,760,490,800,310,870,270,920,120",
  },
  relate: {
    title: "Relate",
    hint: "How the first two shapes meet, with their DE-9IM matrix.",
    tool: "polygon",
    algorithms: ["overlay"],
    example: "shapes=P150,150,500,150,500,550,150,550;P500,350,780,130,880,480,700,580",
  },
  route: {
    title: "Route",
    hint: "The shortest way from the first point to the second, round polygons and lines.",
    tool: "polygon",
    controls: [{ name: "radius", label: "Radius", least: 0, most: 0.08, initial: 0, isLength: true }],
    algorithms: ["astar", "dijkstra", "greedy"],
    example:
      "points=70,330,930,380&shapes=P190,180,340,150,360,520,220,470;P470,330,640,400,600,640,450,580;P660,90,820,140,800,430,720,250",
  },
} satisfies Record<string, Operation>;

export type Name = keyof typeof OPERATIONS;
