"""The spatial join.

A pair whose boxes meet is in every cell that their common box does. It is reported only by the cell that has the
lower left corner of that.
"""

from collections.abc import Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from dask.base import compute

import planum

from .._numbers import Data, Indices
from ._cells import Cell, Plan, Share, blank, dealt, grown, in_one_system, surveyed
from ._partitions import exchanged, task
from ._shapes import Geometries, bare, first_rows, is_lazy, shared, stacked_lazily


def join(
    a: Data,
    b: Data = None,
    predicate: str = "intersects",
    *,
    max_distance: float | None = None,
    left: bool = False,
) -> Any:
    """As `planum.join` in the plane, as a lazy Dask array with a chunk for each partition of `a`.

    A `b` that is in memory goes to each worker. Otherwise both sides are read once to sample them, which happens at
    once, and again to deal them out by place. No task then holds much more than a few partitions' worth of shapes,
    however they cluster.

    >>> import dask.array as da
    >>> wells = da.from_array([(1, 1), (7, 0), (2, 2)], chunks=(2, 2))
    >>> join(wells, max_distance=2).compute().tolist()
    [[0, 2], [2, 0]]
    """
    ask = partial(planum.join, predicate=predicate, max_distance=max_distance, threads=1)
    # Bad options are refused here, and not on a worker.
    ask([], [])
    first = Geometries(a)
    if b is not None and not is_lazy(b):
        firsts = first_rows(compute(*(task(len)(part) for part in first.partitions)))
        found = first.map(bare, blank(first)).map(ask, planum.Geometries(b), left=left).partitions
        blocks = [
            task(np.add)(pairs, [int(start), 0])
            for pairs, start in zip(found, firsts, strict=False)
        ]
        return stacked_lazily(blocks, np.int64, 2)

    first, second = in_one_system(first, first if b is None else Geometries(b))
    surveys = surveyed(first) * 2 if b is None else surveyed(first, second)
    plan = Plan([grown(surveys[0].boxes, max_distance), surveys[1].boxes], surveys)
    held, reach = shared(plan), shared(lambda _: max_distance)
    own = dealt(first, surveys[0], held, 0, plan.slice_counts[0], reach)
    theirs = dealt(second, surveys[1], held, 1, plan.slice_counts[1])
    firsts = surveys[0].firsts
    found = [
        task(_in_cell)(own[i], theirs[j], shared(cell), ask, firsts, b is None)
        for cell in plan.cells
        for i, j in product(*cell.slices)
    ]
    blocks = [
        task(_sorted)(pairs, *(firsts[at : at + 2] if left else (0, 0)))
        for at, pairs in enumerate(exchanged(found, len(firsts) - 1))
    ]
    return stacked_lazily(blocks, np.int64, 2)


def _in_cell(
    a: Share, b: Share, cell: Cell, ask: Any, firsts: Indices, skips_own: bool
) -> list[Indices]:
    """The pairs that a cell reports, for each partition of the first side."""
    i, j = ask(a[1], b[1]).T
    own = grown(planum.each.bounds(a[1]), ask.keywords["max_distance"])
    corners = np.maximum(own[i, :2], planum.each.bounds(b[1])[j, :2])
    pairs = np.column_stack([a[0][i], b[0][j]])
    is_kept = ((corners >= cell.low) & (corners < cell.high)).all(axis=1)
    pairs = pairs[is_kept & (pairs[:, 0] != pairs[:, 1]) if skips_own else is_kept]
    return [part.copy() for part in np.split(pairs, np.searchsorted(pairs[:, 0], firsts[1:-1]))]


def _sorted(found: Sequence[Indices], start: int, end: int) -> Indices:
    """With -1 for each row from `start` to `end` that has no match."""
    pairs = np.concatenate(found)
    alone = np.setdiff1d(np.arange(start, end), pairs[:, 0])
    pairs = np.concatenate([pairs, np.column_stack([alone, np.full(len(alone), -1)])])
    return pairs[np.lexsort(pairs.T[::-1])]
