"""The least rectangle and circle of GEOS, through Shapely."""

import shapely
from harness import Job

job = Job()
# A line string is one flat array in GEOS, where a multipoint is an object a point.
line = shapely.linestrings(job.inputs[0].reshape(-1, 2))
if job.algorithm == "rectangle":
    job.report(lambda: shapely.oriented_envelope(line), shapely.area)
else:
    job.report(lambda: shapely.minimum_bounding_radius(line), float)
