"""The pairs that meet, by the STR tree of GEOS, through Shapely. It does not say where they meet."""

import shapely
from harness import Job

job = Job()
lines = shapely.linestrings(job.inputs[0].reshape(-1, 2, 2))
job.report(
    lambda: shapely.STRtree(lines).query(lines, predicate="intersects"),
    lambda pairs: pairs.T[pairs[0] < pairs[1]],
)
