"""The hull of GEOS, through Shapely."""

import shapely
from harness import Job

job = Job()
# A line string is one flat array in GEOS, where a multipoint is an object a point.
line = shapely.linestrings(job.inputs[0].reshape(-1, 2))
job.report(lambda: shapely.convex_hull(line), shapely.get_coordinates)
