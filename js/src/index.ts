export * from "./explain.js";
export * from "./meshes.js";
export * from "./points.js";
export * from "./polygons.js";
export * from "./regions.js";
export type * from "./types.js";
