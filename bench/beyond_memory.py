"""Times `planum.dask` once, on more points than two workers may hold in memory together.

Run `bench/run python` first, which installs the package, then `bench/.venv/bin/python` on this file.
"""

import resource
import time

import dask.array as da
import planum.dask
from distributed import Client, LocalCluster

POINTS = 100_000_000
PARTITIONS = 50
LIMIT_MB = 700


def main() -> None:
    points = da.random.default_rng(1).random((POINTS, 2), chunks=(POINTS // PARTITIONS, 2))
    ring = [(0.1, 0.1), (0.9, 0.2), (0.5, 0.9)]
    print(
        f"{points.nbytes / 1e6:.0f} MB in {PARTITIONS} partitions; two workers of {LIMIT_MB} MB\n"
    )
    print("| question | answer | seconds | peak MB of a worker so far |\n|---|--:|--:|--:|")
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
        for name, ask in {
            "hull corners": lambda: len(planum.dask.convex_hull(points)),
            "points inside": lambda: int((planum.dask.locate(ring, points) == 1).sum().compute()),
            "closest distance": lambda: planum.dask.closest_pair(points).distance,
        }.items():
            start = time.perf_counter()
            answer, seconds = ask(), time.perf_counter() - start  # type: ignore[no-untyped-call]
            peaks = client.run(lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
            print(
                f"| {name} | {answer:.9g} | {seconds:.1f} | {max(peaks.values()) / 1024:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
