// A scene as the engine takes it, and a scene of what the engine read.

import type { Feature, Geometry, Position } from "geojson";

import type { Attributes } from "../src/input.js";
import { type Scene, type Shape, vertices } from "./scene.js";

export function feature(geometry: Geometry | null, attributes?: Attributes): Feature<Geometry | null> {
  return { type: "Feature", properties: {}, ...attributes, geometry };
}

export function shapeFeature({ kind, parts, attributes }: Shape): Feature<Geometry | null> {
  if (kind === "line") {
    const lines = parts.flat().map(vertices);
    const [only, second] = lines;
    return feature(
      only && !second
        ? { type: "LineString", coordinates: only }
        : { type: "MultiLineString", coordinates: lines },
      attributes,
    );
  }
  const closed = (ring: Float64Array): Position[] => vertices([...ring, ring[0]!, ring[1]!]);
  const polygons = parts.map((rings) => rings.map(closed));
  const [only, second] = polygons;
  return feature(
    only && !second
      ? { type: "Polygon", coordinates: only }
      : { type: "MultiPolygon", coordinates: polygons },
    attributes,
  );
}

export function pointFeatures({ points, attributes }: Scene): Feature<Geometry | null>[] {
  return vertices(points).map((coordinates, at) => feature({ type: "Point", coordinates }, attributes[at]));
}

export function sceneOf(features: Feature<Geometry | null>[]): Scene {
  const [points, named, shapes]: [number[], Scene["attributes"], Shape[]] = [[], [], []];
  const add = (geometry: Geometry | null, attributes: Attributes): void => {
    const addShape = (kind: Shape["kind"], all: Position[][][]): void => {
      const open = (chain: Position[]): Position[] => (kind === "polygon" ? chain.slice(0, -1) : chain);
      const parts = all
        .filter(([first]) => first?.length)
        .map((part) => part.map((chain) => Float64Array.from(open(chain).flat())));
      if (parts.length > 0) shapes.push({ kind, parts, attributes });
    };
    const addPoint = (position: Position): void => {
      points.push(...position);
      if (position.length > 0) named.push(attributes);
    };
    switch (geometry?.type) {
      case "Point":
        return addPoint(geometry.coordinates);
      case "MultiPoint":
        return geometry.coordinates.forEach(addPoint);
      case "LineString":
        return addShape("line", [[geometry.coordinates]]);
      case "MultiLineString":
        return addShape(
          "line",
          geometry.coordinates.map((line) => [line]),
        );
      case "Polygon":
        return addShape("polygon", [geometry.coordinates]);
      case "MultiPolygon":
        return addShape("polygon", geometry.coordinates);
      case "GeometryCollection":
        return geometry.geometries.forEach((member) => add(member, attributes));
    }
  };
  for (const { geometry, id, properties } of features)
    add(geometry, id === undefined ? { properties } : { id, properties });
  return { points: Float64Array.from(points), attributes: named, shapes };
}
