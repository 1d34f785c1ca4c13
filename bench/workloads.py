"""Writes one workload as raw float64 values: x, y for a point, x1, y1, x2, y2 for a segment."""

import argparse
import math
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Table = NDArray[np.float64]
Maker = Callable[[Generator, int], Table]


def directions(angles: Table) -> Table:
    return np.stack((np.cos(angles), np.sin(angles)), axis=1)


def square(rng: Generator, count: int) -> Table:
    return rng.uniform(size=(count, 2))


def gauss(rng: Generator, count: int) -> Table:
    return rng.standard_normal((count, 2))


def circle(rng: Generator, count: int) -> Table:
    return directions(rng.uniform(0, math.tau, count))


def disk(rng: Generator, count: int) -> Table:
    return circle(rng, count) * rng.uniform(size=(count, 1)) ** 0.5


def clusters(rng: Generator, count: int) -> Table:
    """Normal blobs about 200 centres, with deviations log-uniform from 1e-7 to 1e-2."""
    centres = square(rng, 200)
    deviations = np.power(10.0, rng.uniform(-7, -2, (200, 1)))
    blob = rng.choice(200, count)
    return rng.normal(centres[blob], deviations[blob])


def near_line(rng: Generator, count: int) -> Table:
    """Only rounding keeps these points off one line."""
    return rng.uniform(size=(count, 1)) * [1, 0.7] + [0, 0.1]


def lattice(rng: Generator, count: int) -> Table:
    side = math.isqrt(count)
    return rng.permutation(np.indices((side, side), dtype=np.float64).reshape(2, -1).T)


def coast(rng: Generator, count: int) -> Table:
    """A ring whose radius is 0.33 plus noise with a power-law spectrum and a peak of 0.15."""
    spectrum = np.zeros(count // 2 + 1, dtype=np.complex128)
    frequencies = np.arange(1, len(spectrum))
    spectrum[1:] = frequencies**-1.1 * np.exp(1j * rng.uniform(0, math.tau, len(frequencies)))
    noise = np.fft.irfft(spectrum, count)
    radii = 0.33 + noise * (0.15 / np.max(np.abs(noise)))
    return np.asarray(
        directions(np.linspace(0, math.tau, count, endpoint=False)) * radii[:, None] + 0.5
    )


def plots(rng: Generator, count: int) -> Table:
    """Star-shaped 12-gons, like buildings, over a square of side 1600: twelve points each."""
    spokes = directions(np.linspace(0, math.tau, 12, endpoint=False))
    centres = square(rng, count)[:, None] * 1600
    return np.asarray(centres + spokes * rng.uniform(0.3, 1, (count, 12, 1))).reshape(-1, 2)


def sticks(rng: Generator, count: int, longest: float) -> Table:
    tails = square(rng, count)
    heads = tails + circle(rng, count) * rng.uniform(0, longest, (count, 1))
    return np.concatenate((tails, heads), axis=1)


def stripes(rng: Generator, count: int) -> Table:
    """Disjoint diagonals with boxes that all overlap."""
    shifts = rng.permutation(np.linspace(0, 0.5, count, endpoint=False))
    return np.asarray(np.outer(shifts, [1, 0, 1, 0]) + np.array([0.0, 0.0, 1.0, 1.0]))


def stripes_and_sticks(rng: Generator, count: int) -> Table:
    """A tenth are stripes, and the rest short sticks beside them."""
    beside = sticks(rng, count - count // 10, 0.005) + np.array([1.5, 0.0, 1.5, 0.0])
    return rng.permutation(np.concatenate((stripes(rng, count // 10), beside)))


def woven(rng: Generator, count: int) -> Table:
    """Horizontal and vertical segments, each across all of the other kind."""
    places, zeros = rng.uniform(size=count // 2), np.zeros(count // 2)
    level = np.stack((zeros, places, zeros + 1, places), axis=1)
    return rng.permutation(np.concatenate((level, level[:, [1, 0, 3, 2]])))


def sorted_square(rng: Generator, count: int) -> Table:
    points = square(rng, count)
    return points[np.argsort(points[:, 0])]


def sorted_circle(rng: Generator, count: int) -> Table:
    return directions(np.sort(rng.uniform(0, math.tau, count)))


def outliers(rng: Generator, count: int) -> Table:
    """A disk, and five points a million radii away that a sample is all but sure to miss."""
    points = disk(rng, count)
    points[rng.choice(count, 5, replace=False)] = circle(rng, 5) * 1e6
    return points


def thin_strip(rng: Generator, count: int) -> Table:
    """A tilted rectangle, 1 by 1e-6: no large disc or axis-aligned box fits inside."""
    along, across = directions(np.array([0.6, 0.6 + math.pi / 2]))
    return np.asarray(square(rng, count) @ np.stack((along, across * 1e-6)))


def collinear(rng: Generator, count: int) -> Table:
    """Exactly on y = 3x + 1: forty bits of x leave room to compute y without rounding."""
    x = rng.integers(2**40, size=count) * 2.0**-40
    return np.stack((x, 3 * x + 1), axis=1)


def equal(rng: Generator, count: int) -> Table:
    return np.repeat(square(rng, 1), count, axis=0)


def vertical(rng: Generator, count: int) -> Table:
    return square(rng, count) * [0, 1]


def cross(rng: Generator, count: int) -> Table:
    """Half on each axis, so that neither x nor y spreads them all."""
    return rng.permutation(
        np.concatenate((vertical(rng, count // 2), vertical(rng, count // 2)[:, ::-1]))
    )


def tenths(rng: Generator, count: int) -> Table:
    """A lattice whose distances differ only by rounding."""
    return lattice(rng, count) / 10


def single_precision(make: Maker) -> Maker:
    return lambda rng, count: make(rng, count).astype(np.float32).astype(np.float64)


def whole(make: Maker, bits: int) -> Maker:
    """Scales points within [-1, 1] to nearly the whole range of an integer type."""
    return lambda rng, count: np.rint(make(rng, count) * (0.999 * 2.0 ** (bits - 1))) + 0.0


WORKLOADS: dict[str, tuple[Maker, int]] = {
    "square": (square, 10**6),
    "disk": (disk, 10**6),
    "gauss": (gauss, 10**6),
    "circle": (circle, 10**6),
    "clusters": (clusters, 10**6),
    "near_line": (near_line, 10**6),
    "lattice": (lattice, 10**6),
    "square_10m": (square, 10**7),
    "disk_10m": (disk, 10**7),
    "coast": (coast, 100_000),
    "queries": (square, 10**6),
    "far_queries": (lambda rng, n: 1000 * circle(rng, n), 10**6),
    "plots_a": (plots, 100_000),
    "short_sticks": (partial(sticks, longest=0.005), 200_000),
    "long_sticks": (partial(sticks, longest=0.7), 5_000),
    "stripes": (stripes, 20_000),
    "short_sticks_10x": (partial(sticks, longest=0.005 / 10**0.5), 2_000_000),
    "stripes_10x": (stripes, 200_000),
    "stripes_and_sticks": (stripes_and_sticks, 200_000),
    "woven": (woven, 200_000),
    "sorted_square": (sorted_square, 10**6),
    "sorted_circle": (sorted_circle, 10**6),
    "outliers": (outliers, 10**6),
    "thin_strip": (thin_strip, 10**6),
    "collinear": (collinear, 10**6),
    "equal": (equal, 10**6),
    "vertical": (vertical, 10**6),
    "cross": (cross, 10**6),
    "tenths": (tenths, 10**6),
    "clusters_10m": (clusters, 10**7),
    "lattice_10m": (lattice, 10**7),
    "disk_f32": (single_precision(disk), 10**6),
    "disk_i32": (whole(disk, 32), 10**6),
    "disk_i64": (whole(disk, 64), 10**6),
    "circle_f32": (single_precision(circle), 10**6),
    "circle_i32": (whole(circle, 32), 10**6),
    "circle_i64": (whole(circle, 64), 10**6),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=WORKLOADS)
    parser.add_argument("seed", type=int)
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()
    make, count = WORKLOADS[arguments.name]
    # Seeded by name, so that a new workload leaves the others as they are.
    rng = np.random.default_rng([arguments.seed, zlib.crc32(arguments.name.encode())])
    make(rng, count).tofile(arguments.output)


if __name__ == "__main__":
    main()
