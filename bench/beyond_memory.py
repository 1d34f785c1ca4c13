"""Times `planum.dask` once, on more data than two workers may hold in memory together.

Run `bench/run python` first, which installs the package, then `bench/.venv/bin/python` on this file.
"""

import resource
import sys
import time
from collections.abc import Callable

import dask.array as da
import numpy as np
import planum.dask
from distributed import Client, LocalCluster

POINTS = 100_000_000
PARTITIONS = 50
#: For the join: so many of the points, and rings of so many corners round so many others.
HOMES, CORNERS, PLOTS = 10_000_000, 64, 1_400_000
LIMIT_MB = 700


def discs(centres: planum.Geometries) -> planum.Geometries:
    angles = np.arange(CORNERS) * 2 * np.pi / CORNERS
    return planum.Geometries(
        np.asarray(centres)[:, None] + 1e-4 * np.column_stack([np.cos(angles), np.sin(angles)])
    )


def main() -> None:
    rng = da.random.default_rng(1)
    points = rng.random((POINTS, 2), chunks=(POINTS // PARTITIONS, 2))
    homes, centres = (
        rng.random((count, 2), chunks=(count // PARTITIONS, 2)) for count in (HOMES, PLOTS)
    )
    plots = planum.dask.Geometries(centres).map(discs)
    ring = [(0.1, 0.1), (0.9, 0.2), (0.5, 0.9)]
    print(
        f"The points have {points.nbytes / 1e6:.0f} MB, and the sides of the join {(homes.nbytes + CORNERS * centres.nbytes) / 1e6:.0f}."
    )
    print(f"Each is in {PARTITIONS} partitions, on two workers of {LIMIT_MB} MB.\n")
    print("| question | answer | seconds | peak MB of a worker so far |\n|---|--:|--:|--:|")
    questions: dict[str, Callable[[], float]] = {
        "hull corners": lambda: len(planum.dask.convex_hull(points)),
        "points inside": lambda: int((planum.dask.locate(ring, points) == 1).sum().compute()),
        "closest distance": lambda: planum.dask.closest_pair(points).distance,
        "joined pairs": lambda: len(planum.dask.join(homes, plots, "within").compute()),
    }
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            memory_limit=f"{LIMIT_MB}MB",
            host="127.0.0.1",
            dashboard_address=None,
        ) as cluster,
        Client(cluster) as client,
    ):
        for name, ask in questions.items():
            if sys.argv[1:] and name.split()[0] not in sys.argv[1:]:
                continue
            start = time.perf_counter()
            answer, seconds = ask(), time.perf_counter() - start
            peaks = client.run(lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
            print(
                f"| {name} | {answer:.9g} | {seconds:.1f} | {max(peaks.values()) / 1024:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
