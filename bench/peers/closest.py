"""The least distance between points, from SciPy's k-d tree."""

from harness import Job
from scipy.spatial import cKDTree

job = Job()
job.budget = 0  # A run takes seconds, so one is enough.
points = job.inputs[0].reshape(-1, 2)


def least_distance() -> float:
    distances, _ = cKDTree(points).query(points, k=[2])
    return float(distances.min())


job.report(least_distance, lambda distance: distance)
