"""Times the answers on the Earth, beside pyproj where it has them.

Run `bench/run python` first, which installs the package, then `bench/.venv/bin/python` on this file.
"""

import timeit
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import planum
import pyproj
import shapely
from numpy.typing import NDArray

COUNT = 1_000_000
GEOD = pyproj.Geod(ellps="WGS84")


def scenes() -> dict[str, NDArray[np.float64]]:
    rng = np.random.default_rng(1)
    east, unit = rng.uniform(-180, 180, COUNT), rng.uniform(-1, 1, COUNT)
    ring = GEOD.fwd(np.full(COUNT, 20), np.full(COUNT, 50), east, np.full(COUNT, 1e6))[:2]
    blob = rng.normal(0, 0.2, (COUNT, 2))
    return {
        "globe": np.column_stack([east, np.degrees(np.arcsin(unit))]),
        "region": np.column_stack([east / 18, 50 + 5 * unit]),
        "lattice": np.indices((1000, 1000)).reshape(2, -1).T * [0.36, 0.18] - [180, 89.91],
        "antipodes": blob + np.where(east[:, None] > 0, [10, 20], [-170, -20]),
        "equator": np.column_stack([east, 0 * east]),
        "parallel 40": np.column_stack([east, 0 * east + 40]),
        "parallel 10": np.column_stack([east, 0 * east + 10]),
        "circle": np.column_stack(ring),
        "repeats": np.column_stack([east, 90 * unit]).round(-1),
    }


def milliseconds(call: Callable[[], Any]) -> str:
    return f"{1000 * min(timeit.repeat(call, number=1, repeat=3)):.0f}"


def ours(call: Callable[..., Any], data: Any) -> list[str]:
    return [milliseconds(partial(call, data, earth=True, threads=threads)) for threads in (1, 2)]


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    row("1M points", "closest", "2 threads", "farthest", "2 threads")
    print("|---|--:|--:|--:|--:|")
    for name, points in (all_scenes := scenes()).items():
        row(name, *ours(planum.closest_pair, points), *ours(planum.farthest_pair, points))

    region, turns = all_scenes["region"], np.radians(np.arange(0, 360, 30))
    plots = shapely.polygons(
        region[:100_000, None] + 1e-3 * np.column_stack([np.cos(turns), np.sin(turns)])
    )
    column, places = planum.Geometries(plots), planum.Geometries(region, crs=4326)
    rings, to_utm = (
        shapely.get_coordinates(plots).reshape(len(plots), -1, 2),
        pyproj.Transformer.from_crs(4326, 32631, always_xy=True),
    )
    print()
    row("work", "Planum", "2 threads", "pyproj")
    print("|---|--:|--:|--:|")
    theirs = milliseconds(lambda: [GEOD.polygon_area_perimeter(*ring.T) for ring in rings])
    row("area of 100,000 12-gons", *ours(planum.each.area, column), theirs)
    row("nearest other of each of `globe`", *ours(planum.nearest, all_scenes["globe"]), "")
    row("hull of `region`", *ours(planum.hull, region), "")
    row(
        "`region` into UTM",
        "",
        milliseconds(lambda: places.to_crs(32631)),
        milliseconds(lambda: to_utm.transform(*region.T)),
    )


if __name__ == "__main__":
    main()
