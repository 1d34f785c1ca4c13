"""Simplicity, validity and area in GEOS, through Shapely."""

import numpy as np
import shapely
from harness import Job
from numpy.typing import NDArray


def groups(rows: NDArray[np.float64], column: int) -> list[NDArray[np.float64]]:
    return np.split(rows, np.flatnonzero(np.diff(rows[:, column])) + 1)


def part(rows: NDArray[np.float64]) -> shapely.Polygon:
    shell, *holes = (ring[:, 3:] for ring in groups(rows, 2))
    return shapely.Polygon(shell, holes)


job = Job()
if job.algorithm == "simple":
    outline = shapely.linearrings(job.inputs[0].reshape(-1, 2))
    job.report(lambda: shapely.is_simple(outline), np.asarray)
else:
    # The rows are feature, part, ring, x and y.
    features = groups(job.inputs[0].reshape(-1, 5), 0)
    shapes = np.array([shapely.MultiPolygon(list(map(part, groups(f, 1)))) for f in features])
    measure = {"valid": shapely.is_valid, "area": shapely.area}[job.algorithm]
    job.report(lambda: measure(shapes), np.asarray)
