"""GEOS on overlays and buffers, each by its fastest call."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from harness import Job

job = Job()
_, name, work, number = job.algorithm.split(":")
inputs = [shapely.from_wkt(Path(path).read_text().splitlines()) for path in sys.argv[4:]]
a, b, distance = inputs[0], inputs[-1], float(number)


def whole(shapes: Any) -> Any:
    """Countries overlap by hairs, so they must be united first. The other operands are valid as they are."""
    return shapely.union_all(shapes) if name == "countries" else shapely.multipolygons(shapes)


def summary(result: Any) -> list[float]:
    """The area, whether it is invalid, and how many of its vertices are the input's."""
    given, made = (
        shapely.get_coordinates(shapes).view(complex) for shapes in (np.concatenate(inputs), result)
    )
    return [
        shapely.area(result).sum(),
        not shapely.is_valid(result).all(),
        len(np.intersect1d(given, made)),
    ]


CALLS: dict[str, Callable[[], Any]] = {
    "Intersection": lambda: whole(a).intersection(whole(b)),
    "Xor": lambda: whole(a).symmetric_difference(whole(b)),
    "Dissolve": lambda: (shapely.coverage_union_all if name == "parcels" else shapely.union_all)(a),
    "Repair": lambda: shapely.make_valid(a),
    "Rows": lambda: shapely.intersection(a, b),
    "Buffer": lambda: shapely.buffer(a, distance, quad_segs=8),
    "BufferDissolved": lambda: shapely.union_all(shapely.buffer(a, distance, quad_segs=8)),
}
job.report(CALLS[work], summary)
