"""GEOS on joins and simplification, each by its fastest call, with the index on the clock."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import shapely
from harness import Job

job = Job()
_, work, number = job.algorithm.split(":")
inputs = [shapely.from_wkt(Path(path).read_text().splitlines()) for path in sys.argv[4:]]
a, b, tolerance = inputs[0], inputs[-1], float(number)


def pairs(found: Any) -> list[float]:
    return [found.shape[1], found[0].sum(), found[1].sum()]


def vertices(shapes: Any) -> list[float]:
    return [shapely.get_num_coordinates(shapes).sum(), not shapely.is_valid(shapes).all()]


CALLS: dict[str, tuple[Callable[[], Any], Callable[[Any], list[float]]]] = {
    "Intersects": (lambda: shapely.STRtree(b).query(a, predicate="intersects"), pairs),
    "Touches": (lambda: shapely.STRtree(b).query(a, predicate="touches"), pairs),
    "Contains": (lambda: shapely.STRtree(b).query(a, predicate="contains"), pairs),
    "Nearest": (
        lambda: shapely.STRtree(b).query_nearest(a, all_matches=False, return_distance=True),
        lambda found: [len(found[1]), found[1].sum()],
    ),
    "Matrices": (
        lambda: shapely.relate(a, b),
        lambda found: [len(found), sum(matrix.count("F") for matrix in found)],
    ),
    "Coverage": (lambda: shapely.coverage_simplify(a, tolerance), vertices),
    "Simplify": (lambda: shapely.simplify(a, tolerance, preserve_topology=True), vertices),
}
job.report(*CALLS[work])
