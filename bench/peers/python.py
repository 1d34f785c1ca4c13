"""The Python package, and what a Python programmer would otherwise call, all from one array."""

from collections.abc import Callable
from typing import Any

import cv2
import numpy as np
import planum
import shapely
from harness import Job
from scipy.spatial import ConvexHull, cKDTree

#: Calls on ten points, so that milliseconds in all are microseconds each.
CALLS = 1000

job = Job()
question, library = job.algorithm.split(":")
points = job.inputs[0].reshape(-1, 2)[: 10 if question == "tiny" else None]
singles, line = points.astype(np.float32), shapely.linestrings(points)
threads = 2 if library == "planum2" else 1

ways: dict[str, Callable[[], Any]] = {
    "hull:planum": lambda: len(planum.convex_hull(points, threads=threads)),
    "hull:shapely": lambda: shapely.get_num_coordinates(shapely.convex_hull(line)) - 1,
    "hull:scipy": lambda: len(ConvexHull(points).vertices),
    "hull:opencv": lambda: len(cv2.convexHull(singles, returnPoints=False)),
    "circle:planum": lambda: planum.enclosing_circle(points, threads=threads).radius,
    "circle:shapely": lambda: shapely.minimum_bounding_radius(line),
    "circle:opencv": lambda: cv2.minEnclosingCircle(singles)[1],
    "closest:planum": lambda: planum.closest_pair(points, threads=threads).distance,
    "closest:scipy": lambda: cKDTree(points).query(points, k=2)[0][:, 1].min(),
}
once = ways[job.algorithm.replace("tiny", "hull").removesuffix("2")]
job.report((lambda: [once() for _ in range(CALLS)][0]) if question == "tiny" else once, float)  # noqa: RUF015
