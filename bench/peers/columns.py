"""Shapely's calls on an array of many small polygons."""

import shapely
from harness import Job

CORNERS = 12
CALLS = {
    "each_area": (shapely.area, lambda areas: areas),
    "each_centroid": (shapely.centroid, shapely.get_coordinates),
    "each_valid": (shapely.is_valid, lambda flags: flags),
    "each_rectangle": (shapely.oriented_envelope, shapely.area),
    "each_hull": (shapely.convex_hull, shapely.area),
}

job = Job()
plots = shapely.polygons(job.inputs[0].reshape(-1, CORNERS, 2))
call, flatten = CALLS[job.algorithm]
job.report(lambda: call(plots), flatten)
