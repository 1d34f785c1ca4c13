"""Writes a workload of polygons or lines as WKT, one a line. Shells run counter-clockwise."""

import argparse
import json
import math
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.random import Generator
from workloads import Table, coast, directions, plots, square

Maker = Callable[[Generator], Any]


def discs(rng: Generator, count: int, scale: float) -> Any:
    """32-gons in the unit square: 20,000 at a scale of 1 lie about 2.4 deep."""
    spokes = directions(np.linspace(0, math.tau, 32, endpoint=False))
    return shapely.polygons(
        square(rng, count)[:, None] + spokes * rng.uniform(0.003, 0.009, (count, 1, 1)) * scale
    )


def checker(shift: float) -> Any:
    """100 by 100 squares of side 20, with gaps of 10."""
    left, bottom = np.indices((100, 100)).reshape(2, -1) * 30.0 + shift
    return shapely.box(left, bottom, left + 20, bottom + 20)


def parcels(rng: Generator, columns: int, rows: int) -> Any:
    """A shuffled coverage of quadrilaterals about 20 wide, far from the origin."""
    x, y = np.indices((columns + 1, rows + 1)) + rng.uniform(-0.3, 0.3, (2, columns + 1, rows + 1))
    nodes: Table = np.dstack([20 * x + 5e5, 20 * y + 5e6])
    corners = [
        nodes[i : i + columns, j : j + rows].reshape(-1, 2)
        for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))
    ]
    return rng.permutation(shapely.polygons(np.stack(corners, axis=1)))


def scribble(rng: Generator) -> Any:
    """A random walk of 2,000 steps that comes back to its start."""
    steps = rng.normal(size=(2000, 2))
    return [shapely.Polygon((steps - steps.mean(axis=0)).cumsum(axis=0))]


def districts(rng: Generator, side: int) -> Any:
    """A coverage of squares whose borders wander, with 25 edges to a border."""
    steps = np.arange(25) / 25
    corners = np.indices((side + 1, side + 1)).transpose(1, 2, 0)[:, :, None, :]
    walks = rng.normal(0, 0.02, (2, side + 1, side + 1, 25)).cumsum(axis=3)
    bends = np.tanh(5 * walks) * 0.2 * np.sin(np.pi * steps)
    east = corners + np.stack([steps + 0 * bends[0], bends[0]], axis=3)
    north = corners + np.stack([bends[1], steps + 0 * bends[1]], axis=3)
    sides = [
        east[:-1, :-1],
        north[1:, :-1],
        corners[1:, 1:],
        east[:-1, 1:, ::-1],
        north[:-1, :-1, ::-1],
    ]
    return shapely.polygons(np.concatenate(sides, axis=2).reshape(side * side, -1, 2))


def spiral(count: int) -> Any:
    turns = np.sqrt(np.arange(1, count + 1) * count) / 1000
    return [shapely.LineString(turns[:, None] * np.exp(2j * np.pi * turns)[:, None].view(float))]


def zigzag(count: int) -> Any:
    return [shapely.LineString(np.column_stack([np.arange(count), np.arange(count) % 2 * 10]))]


def published(path: Path, is_shifted: bool) -> Any:
    features = json.loads(path.read_bytes())["features"]
    shapes = shapely.orient_polygons([shapely.geometry.shape(one["geometry"]) for one in features])
    shapes = shapely.transform(shapes, lambda points: points + np.array([0.37, 0.21]) * is_shifted)
    return shapes if shapes[0].area else shapely.get_parts(shapes)


WORKLOADS: dict[str, Maker] = {
    "coasts_a": lambda rng: [shapely.Polygon(coast(rng, 100_000))],
    "coasts_b": lambda rng: [shapely.Polygon(coast(rng, 100_000))],
    "coasts_a_10x": lambda rng: [shapely.Polygon(coast(rng, 1_000_000))],
    "coasts_b_10x": lambda rng: [shapely.Polygon(coast(rng, 1_000_000))],
    "discs": lambda rng: discs(rng, 20_000, 1),
    "discs_10x": lambda rng: discs(rng, 200_000, 0.1**0.5),
    "discs_10x_deeper": lambda rng: discs(rng, 200_000, 1),
    "parcels": lambda rng: parcels(rng, 400, 250),
    "parcels_10x": lambda rng: parcels(rng, 1000, 1000),
    "checker_a": lambda _: checker(0),
    "checker_b": lambda _: checker(15),
    "scribble": scribble,
    "districts": lambda rng: districts(rng, 36),
    "homes": lambda rng: shapely.points(rng.random((1_000_000, 2)) * 36),
    "spiral": lambda _: spiral(100_000),
    "spiral_10x": lambda _: spiral(1_000_000),
    "zigzag": lambda _: zigzag(100_000),
    "zigzag_10x": lambda _: zigzag(1_000_000),
    "plots_a": lambda rng: shapely.polygons(plots(rng, 100_000).reshape(-1, 12, 2)),
    "plots_b": lambda rng: shapely.polygons(plots(rng, 100_000).reshape(-1, 12, 2)),
}


def make(name: str, seed: int) -> Any:
    """`pairs_a` and `pairs_b` are the plots that meet, pair by pair."""
    if name.startswith("pairs"):
        both = [make(f"plots_{side}", seed) for side in "ab"]
        side = "ab".index(name[-1])
        return both[side][shapely.STRtree(both[1]).query(both[0], predicate="intersects")[side]]
    return WORKLOADS[name](np.random.default_rng([seed, zlib.crc32(name.encode())]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name")
    parser.add_argument("seed", type=int)
    parser.add_argument("output", type=Path)
    parser.add_argument("source", type=Path, nargs="?", help="a GeoJSON file to convert instead")
    arguments = parser.parse_args()
    if arguments.source:
        shapes = published(arguments.source, arguments.name.endswith("_shifted"))
    else:
        shapes = make(arguments.name, arguments.seed)
    arguments.output.write_text("\n".join(shapely.to_wkt(shapes, rounding_precision=-1)))


if __name__ == "__main__":
    main()
