"""Many small polygons from Python: Planum on one or two threads, Shapely, and GeoPandas."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import shapely
from harness import Job

CORNERS = 12

job = Job()
question, way = job.algorithm.split(":")
plots = shapely.polygons(job.inputs[0].reshape(-1, CORNERS, 2))


def total(found: Any) -> float:
    """The sum of numbers, of the areas of polygons, or of the coordinates of points."""
    found = found.to_shapely() if hasattr(found, "to_shapely") else found
    if found.dtype == object:
        is_points = shapely.get_type_id(found[0]) == 0
        found = shapely.get_coordinates(found) if is_points else shapely.area(found)
    return float(found.sum())


def read() -> Any:
    file = Path(sys.argv[-1]).with_suffix(f".{way}")
    return geopandas.read_parquet(file) if way == "parquet" else geopandas.read_file(file)


def measure() -> Any:
    frame = read()
    return frame.area, frame.length, frame.centroid, frame.is_valid


def locate() -> None:
    unit = job.inputs[1].reshape(-1, 2)
    points = (unit - unit.min()) / np.ptp(unit) * job.inputs[0].max()
    if way == "shapely":
        places = shapely.points(points)
        job.report(
            lambda: shapely.STRtree(plots).query(places, predicate="within"),
            lambda pairs: len(np.unique(pairs[0])),
        )
        return
    import planum

    job.report(
        lambda: planum.PreparedPolygons(plots).locate(points, threads=int(way)),
        lambda found: np.count_nonzero(found.locations == 1),
    )


def row_by_row() -> Callable[[], Any]:
    theirs, ours = {
        "area": ("area", "area"),
        "centroid": ("centroid", "centroid"),
        "valid": ("is_valid", "is_valid"),
        "rectangle": ("oriented_envelope", "enclosing_rectangle"),
        "hull": ("convex_hull", "convex_hull"),
    }[question]
    if way == "shapely":
        return lambda: getattr(shapely, theirs)(plots)
    import planum

    column = planum.Geometries(plots)
    return lambda: getattr(planum.each, ours)(column, threads=int(way))


if question == "measure":
    job.report(measure, lambda found: found[0].sum())
elif question == "inspect":
    job.report(read, len)
elif question == "locate":
    locate()
else:
    job.report(row_by_row(), total)
