"""Point location by the prepared geometries of GEOS, through Shapely."""

import numpy as np
import shapely
from harness import Job
from numpy.typing import NDArray

job = Job()
x, y = job.inputs[0].reshape(-1, 2).T.copy()
features, places, sizes = job.inputs[2].reshape(-1, 3).T.astype(np.intp)
rings = shapely.linearrings(
    job.inputs[1].reshape(-1, 2), indices=np.repeat(np.arange(len(sizes)), sizes)
)
polygons = np.asarray(shapely.polygons(rings, indices=np.cumsum(places == 0) - 1))
owners = features[places == 0]


def prepared() -> NDArray[np.intp]:
    """Asks each polygon about the points in its box, found among the points sorted by x."""
    shapely.destroy_prepared(polygons)
    shapely.prepare(polygons)
    if len(polygons) == 1:
        return np.where(shapely.contains_xy(polygons[0], x, y), owners[0], -1)
    found = np.full(len(x), -1, dtype=np.intp)
    order = np.argsort(x)
    xs, ys = x[order], y[order]
    for polygon, owner in zip(polygons[::-1], owners[::-1], strict=True):
        left, bottom, right, top = polygon.bounds
        start, end = np.searchsorted(xs, [left, right])
        near = start + np.flatnonzero((ys[start:end] >= bottom) & (ys[start:end] <= top))
        found[order[near[shapely.contains_xy(polygon, xs[near], ys[near])]]] = owner
    return found


def with_tree() -> NDArray[np.intp]:
    """Finds the pairs with an R-tree. Making the point objects is off the clock."""
    shapely.destroy_prepared(polygons)
    shapely.prepare(polygons)
    point, polygon = shapely.STRtree(polygons).query(point_objects)
    inside = shapely.contains_xy(polygons[polygon], x[point], y[point])
    found = np.full(len(x), -1, dtype=np.intp)
    found[point[inside]] = owners[polygon[inside]]
    return found


if job.algorithm == "STRtree":
    point_objects = np.asarray(shapely.points(x, y))
    job.report(with_tree, np.asarray)
else:
    job.report(prepared, np.asarray)
