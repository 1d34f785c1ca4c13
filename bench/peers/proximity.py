"""The distance between two lines in GEOS, through Shapely."""

import numpy as np
import shapely
from harness import Job

job = Job()
first, second = (shapely.linestrings(values.reshape(-1, 2)) for values in job.inputs)


def indexed() -> float:
    """Only the shortest line uses a prepared geometry's index. Building it is on the clock."""
    shapely.prepare(first)
    length = float(shapely.length(shapely.shortest_line(first, second)))
    shapely.destroy_prepared(first)
    return length


job.report(indexed, np.asarray)
