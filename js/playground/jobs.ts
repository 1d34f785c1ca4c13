// What a page can ask of its worker.

import * as planum from "../src/index.js";
import { commonCrs } from "../src/input.js";
import { ANSWERS, type Mark, type Words } from "./answers.js";
import { sceneOf } from "./geojson.js";
import { CELLS, nudged, pointsWith, Q, R } from "./nearly-collinear.js";
import type { Name, Settings } from "./operations.js";
import { read } from "./read.js";
import type { Scene, XY } from "./scene.js";
import { LESSONS } from "./steps.js";

export interface Asked {
  name: Name;
  scene: Scene;
  settings: Settings;
}

export const JOBS = {
  answer({ name, ...asked }: Asked, options: planum.Options): { words: Words; marks: Mark[] } {
    const { words, marks = [] } = ANSWERS[name]({ ...asked, options });
    return { words, marks };
  },

  download({ name, ...asked }: Asked, options: planum.Options): Blob {
    const { features, words } = ANSWERS[name]({ ...asked, options });
    if (!features) throw new Error(`There is no result yet. ${words.join("")}`);
    const collection = { type: "FeatureCollection", crs: asked.scene.crs, features: features() };
    return new Blob([JSON.stringify(collection)], { type: "application/geo+json" });
  },

  steps(
    { name, algorithm, ...asked }: Asked & { algorithm: string },
    options: planum.Options,
  ): { html: string; remark?: string } {
    const lesson = LESSONS[name]({ ...asked, options });
    const { html } = planum.explain(algorithm, lesson.input, { ...options, ...lesson.options });
    return { html, remark: lesson.remark };
  },

  algorithms: (): planum.Explainable[] => planum.explainable(),

  read(files: { file: string; bytes: ArrayBuffer }[], options: planum.Options): Scene {
    const all = files.map(({ file, bytes }) => read(file, new Uint8Array(bytes), options));
    return { ...sceneOf(all.flatMap(({ features }) => features)), crs: commonCrs(all) };
  },

  /** The turn from each nudged point through Q to R, row by row: 1 for left, and -1 for right. */
  turns(): Int8Array {
    const signs = { left: 1, collinear: 0, right: -1 };
    return Int8Array.from(
      { length: CELLS * CELLS },
      (_, at) => signs[planum.orient(nudged([at % CELLS, Math.floor(at / CELLS)]), Q, R)],
    );
  },

  hull: (cell: XY): number[] => [...planum.convexHull(pointsWith(nudged(cell))).indices],
};

export type Jobs = typeof JOBS;
