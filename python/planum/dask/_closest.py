"""The closest pair of points that lie in any two partitions.

A first pass finds each partition's own pair, and so a distance that the answer cannot exceed. A
second deals the points out by square cells several times that wide. Each point also goes to the
cells within that distance to its left and below, so any closer pair meets in the cell that holds
the lower left corner of its box. A partition has few points in a cell, since they are no closer
than that distance, so no task gathers much more than its share.
"""

import math
from functools import partial

import numpy as np
from dask.base import compute

import planum

from .._numbers import Array, Data, Indices, stacked
from .._points import Metric
from ._partitions import Columns, Few, partitions, task

#: A cell is at least 2^5 times the distance wide, so under a tenth of the points are sent twice.
_CELL_BITS = 5
Share = tuple[Indices, Array]


def _own_pair(points: Array, metric: Metric) -> Indices:
    if len(points) < 2:
        return planum.convex_hull(points)
    return planum.closest_pair(points, metric=metric, threads=1).indices


def _cells(values: Array, reach: float) -> tuple[Array, Array]:
    """The cell of each value, and that of the least value within `reach` of it, as 64 bits."""
    if reach == 0:
        own = (values + 0).view(np.uint64)
        return own, own
    bits = math.frexp(reach)[1] + _CELL_BITS if reach < 2.0**1000 else None
    if bits is None or (values.dtype.kind == "i" and bits > 62):
        return np.zeros(len(values), np.uint64), np.zeros(len(values), np.uint64)
    if values.dtype.kind == "i":
        step = int(reach)
        lower = np.maximum(values, -(2**63) + step) - step
        return (values >> max(bits, 0)).view(np.uint64), (lower >> max(bits, 0)).view(np.uint64)

    def corner(of: Array) -> Array:
        # Scaling by a power of two is exact. A value that overflows is a multiple of it already.
        cells = np.floor(np.ldexp(of, -bits))
        corners: Array = np.where(np.isinf(cells), of, np.ldexp(cells, bits)) + 0.0
        return corners.view(np.uint64)

    # Rounding to nearest never passes a float, so no point within reach is below the rounded value.
    with np.errstate(over="ignore"):
        return corner(values), corner(values - reach)


def _owners(columns: Array, rows: Array, count: int) -> Array:
    mixed = columns
    for salt in (np.uint64(0), rows):
        mixed = (mixed ^ salt) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(32)
        mixed *= np.uint64(0xD6E8FEB86659FD93)
        mixed ^= mixed >> np.uint64(29)
    owners: Array = (mixed % np.uint64(count)).astype(np.int32)
    return owners


def _deal(partition: Array, first_row: int, reach: float, count: int) -> tuple[Share, ...]:
    points = stacked([partition])
    rows = np.arange(len(points))
    if reach == 0:
        # The answer is two equal points, and of those only the first two can be it.
        order = np.lexsort((points[:, 1], points[:, 0]))
        is_third = np.zeros(len(points), bool)
        is_third[order[2:]] = (points[order[2:]] == points[order[:-2]]).all(axis=1)
        rows, points = rows[~is_third], points[~is_third]
    (column, left), (row, below) = (
        _cells(np.ascontiguousarray(points[:, axis]), reach) for axis in (0, 1)
    )
    near = np.flatnonzero((column != left) | (row != below))
    others = [
        _owners(x[near], y[near], count) for x, y in ((left, row), (column, below), (left, below))
    ]
    owners, sent = (
        np.concatenate([_owners(column, row, count), *others]),
        np.concatenate([np.arange(len(points)), near, near, near]),
    )
    # Sorted by owner and then row, with no point sent to one owner twice.
    keys = np.sort(owners.astype(np.int64) << 40 | sent)
    keys = keys[np.diff(keys, prepend=-1) > 0]
    shares = np.split(keys & (2**40 - 1), np.searchsorted(keys, np.arange(1, count) << 40))
    return tuple((rows[share] + first_row, points[share]) for share in shares)


def _best_of(shares: list[Share], metric: Metric) -> Share:
    rows, points = (
        np.concatenate([share[0] for share in shares]),
        stacked([share[1] for share in shares]),
    )
    pair = _own_pair(points, metric)
    return rows[pair], points[pair]


def closest_pair(
    points: Data, *, metric: Metric = "euclidean", columns: Columns = None
) -> planum.Pair:
    """As `planum.closest_pair`. It reads the points twice, and moves each about once."""
    parts = partitions(points, columns)
    own = compute(*(task(Few.of)(part, partial(_own_pair, metric=metric)) for part in parts))
    few = Few.joined(own).checked()
    bound = planum.closest_pair(few.points, metric=metric)
    if len(few.rows) < few.count and len(parts) > 1:
        # The distance is within 4 ulps, even when subnormal.
        reach = bound.distance and bound.distance + 8 * math.ulp(bound.distance)
        firsts = np.cumsum([0, *(part.count for part in own)]).tolist()
        dealt = [
            task(_deal, len(parts))(part, first, reach, len(parts))
            for part, first in zip(parts, firsts, strict=False)
        ]
        best = compute(
            *(
                task(_best_of)([shares[owner] for shares in dealt], metric)
                for owner in range(len(parts))
            )
        )
        rows, firsts_of_each = np.unique(
            np.concatenate([pair[0] for pair in best]), return_index=True
        )
        few = Few(few.count, rows, stacked([pair[1] for pair in best])[firsts_of_each])
        bound = planum.closest_pair(few.points, metric=metric)
    return few.renumbered(bound)
