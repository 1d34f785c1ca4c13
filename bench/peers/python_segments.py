"""All pairs of segments from Planum's Python package, on as many threads as the algorithm's name says."""

import numpy as np
import planum
from harness import Job

job = Job()
segments, threads = job.inputs[0].reshape(-1, 4), int(job.algorithm)
job.report(
    lambda: planum.intersections(segments, threads=threads), lambda found: np.asarray(found.indices)
)
