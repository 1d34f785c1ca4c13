"""The closest pair of points that lie in any two partitions.

A first pass finds each partition's own pair, and so a distance that the answer cannot exceed. Any closer pair shares a
cell several times that wide. Nearly all points are usually alone in their cells. So a second pass exchanges only
fingerprints of the cells, and marks those that come twice, and a third deals out the points of the marked cells. A
partition has few points in a cell, since they are no closer than that distance, so no task gathers much more than its
share.
"""

import math
from functools import partial

import numpy as np
from dask.base import compute

import planum

from .. import _core
from .._numbers import Array, Data, Indices, borrowable, stacked
from .._points import Metric
from ._partitions import Columns, Few, exchanged, partitions, task
from ._shapes import shared

#: Cells are marked in a table of 2 to this power bits, by the top of their hashes.
_MARK_BITS = 23
Share = tuple[Indices, Array]


def _own_pair(points: Array, metric: Metric) -> Indices:
    if len(points) < 2:
        return planum.convex_hull(points)
    return planum.closest_pair(points, metric=metric, threads=1).indices


def _fingerprints(points: Array, reach: float, bits: int) -> list[Array]:
    return _core.cell_fingerprints(borrowable(points), reach, bits)


def _marks(fingerprints: list[Array], bits: int) -> tuple[Array, float]:
    """The stretch of the table of marks that goes with one value of the top `bits`, and about how many it marks."""
    repeats = _core.repeated_fingerprints(
        [np.require(own, requirements=["C", "A"]) for own in fingerprints]
    )
    marks = np.zeros(1 << (_MARK_BITS - bits), bool)
    marks[repeats >> (32 + bits - _MARK_BITS)] = True
    by_chance = sum(map(len, fingerprints)) * np.count_nonzero(marks) / len(marks)
    return np.packbits(marks, bitorder="little"), float(2 * len(repeats) + by_chance)


def _deal(
    points: Array, first_row: int, reach: float, count: int, marks: Array | None = None
) -> tuple[Share, ...]:
    rows, hashes = _core.cell_members(borrowable(points), reach, marks)
    # Sorted by owner and then row, with no point sent to one owner twice.
    sent = np.sort((hashes >> np.uint64(32)).view(np.int64) * count >> 32 << 40 | rows)
    sent = sent[np.diff(sent, prepend=-1) > 0]
    shares = np.split(sent & (2**40 - 1), np.searchsorted(sent, np.arange(1, count) << 40))
    if reach == 0:
        shares = [_first_two_of_equals(share, points[share]) for share in shares]
    return tuple((share + first_row, points[share]) for share in shares)


def _first_two_of_equals(rows: Indices, points: Array) -> Indices:
    """Where the answer is two equal points, no others can be it."""
    order = np.lexsort((points[:, 1], points[:, 0]))
    return np.delete(rows, order[2:][(points[order[2:]] == points[order[:-2]]).all(axis=1)])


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
    """As `planum.closest_pair`. It reads the points three times, and moves four bytes for each, and those that are close."""
    parts = partitions(points, columns)
    own = compute(*(task(Few.of)(part, partial(_own_pair, metric=metric)) for part in parts))
    few = Few.joined(own).checked()
    bound = planum.closest_pair(few.points, metric=metric)
    if len(few.rows) < few.count and len(parts) > 1:
        # The distance is within 4 ulps, even when subnormal.
        reach = bound.distance and bound.distance + 8 * math.ulp(bound.distance)
        firsts = np.cumsum([0, *(part.count for part in own)]).tolist()
        # A fingerprint is a quarter of a point, so a quarter of the tasks can hold them.
        bits = min((len(parts) // 4 + 1).bit_length(), 8)
        prints = exchanged([task(_fingerprints)(part, reach, bits) for part in parts], 1 << bits)
        # Each pass is computed apart, so that no worker keeps the points from one to the next.
        stretches, counts = zip(*compute(*(task(_marks)(own, bits) for own in prints)), strict=True)
        marks, owners = (
            shared(np.concatenate(stretches)),
            min(1 + int(sum(counts) / few.count * len(parts)), len(parts)),
        )
        hands = [
            task(_deal)(part, first, reach, owners, marks)
            for part, first in zip(parts, firsts, strict=False)
        ]
        best = compute(*(task(_best_of)(shares, metric) for shares in exchanged(hands, owners)))
        rows, firsts_of_each = np.unique(
            np.concatenate([pair[0] for pair in best]), return_index=True
        )
        few = Few(few.count, rows, stacked([pair[1] for pair in best])[firsts_of_each])
        bound = planum.closest_pair(few.points, metric=metric)
    return few.renumbered(bound)
