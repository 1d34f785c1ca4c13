"""Nearest neighbours.

A sample of the targets bounds how far each query need look, and it goes to the cells within that reach. Each cell
names its nearest. Those targets come back to the query's partition, where one exact search among them decides.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from dask.base import compute, persist

import planum

from .._numbers import Array, Data, Floats, Indices
from .._points import Metric
from ._cells import SAMPLE, Plan, Share, blank, dealt, gathered, grown, in_one_system, surveyed
from ._partitions import exchanged, task
from ._shapes import Geometries, bare, is_lazy, shared, stacked_lazily


@dataclass(slots=True, eq=False)
class Neighbours:
    """As `planum.Neighbours`, in lazy Dask arrays. `dask.compute` on several of them does the search once."""

    neighbours: Any
    distances: Any
    counts: Any


def nearest(
    queries: Data,
    targets: Data = None,
    k: int | None = None,
    *,
    max_distance: float | None = None,
    ties: bool = False,
    metric: Metric = "euclidean",
) -> Neighbours:
    """As `planum.nearest` in the plane, with a chunk for each partition of the queries.

    Targets that are in memory go to each worker, and otherwise both sides are dealt out by place, as by `join`. With
    `ties`, or with only a `max_distance`, the search is done at once, since it decides the width of the arrays.

    >>> import dask.array as da
    >>> towns = da.from_array([(0, 0), (6, 8), (6, 0)], chunks=(2, 2))
    >>> nearest(towns).neighbours.compute().tolist()
    [[2], [2], [0]]
    """
    options: dict[str, Any] = {
        "max_distance": max_distance,
        "ties": ties,
        "metric": metric,
        "threads": 1,
    }
    # Bad options are refused here, and not on a worker.
    planum.nearest([], [], k, **options)
    k = k or (None if max_distance is not None and not ties else 1)
    asking = Geometries(queries)
    if targets is None or is_lazy(targets):
        found = _by_place(asking, None if targets is None else Geometries(targets), k, options)
    else:
        asking = asking.map(bare, system := blank(asking))
        prepared = shared(planum.PreparedTargets(bare(planum.Geometries(targets), system)))
        found = [task(_among)(prepared, part, k, options) for part in asking.partitions]
    width = k or 1
    if ties or k is None:
        found = list(persist(*found))
        width = max(width, *compute(*(own[0].shape[1] for own in found)))
    neighbours, distances = (
        stacked_lazily(
            [task(_padded)(own[at], width, filler) for own in found], type(filler), width
        )
        for at, filler in enumerate([np.int64(-1), np.float64(np.inf)])
    )
    return Neighbours(neighbours, distances, (neighbours >= 0).sum(axis=1))


def _among(
    targets: planum.PreparedTargets, queries: Data, k: int | None, options: Any
) -> tuple[Indices, Floats]:
    found = targets.nearest(queries, k, **options)
    return found.neighbours, found.distances


def _padded(values: Array, width: int, filler: Any) -> Array:
    return np.pad(values, ((0, 0), (0, width - values.shape[1])), constant_values=filler)


def _by_place(
    queries: Geometries, targets: Geometries | None, k: int | None, options: Any
) -> list[Any]:
    # Among its own, a query finds itself too.
    wanted = k and k + (targets is None)
    first, second = in_one_system(queries, targets or queries)
    size = SAMPLE * min(wanted or 1, 16)
    surveys = (
        surveyed(first, size=size) * 2 if targets is None else surveyed(first, second, size=size)
    )
    reach = partial(_reach, surveys[1].vertices, wanted, options)
    plan = Plan([grown(surveys[0].boxes, reach(surveys[0].vertices)), surveys[1].boxes], surveys)
    held, firsts = shared(plan), surveys[0].firsts
    own = dealt(first, surveys[0], held, 0, plan.slice_counts[0], shared(reach))
    theirs = dealt(second, surveys[1], held, 1, plan.slice_counts[1])
    named = [
        task(_in_cell)(own[i], theirs[j], wanted, options, firsts)
        for cell in plan.cells
        for i, j in product(*cell.slices)
    ]
    return [
        task(_decide)(
            part,
            shares,
            wanted,
            options,
            None if targets else int(firsts[at]),
        )
        for at, (part, shares) in enumerate(
            zip(first.partitions, exchanged(named, len(firsts) - 1), strict=True)
        )
    ]


def _reach(
    vertices: planum.Geometries, k: int | None, options: Any, queries: planum.Geometries
) -> Any:
    """The vertices are of different targets, so no neighbour is farther than the `k`th of them."""
    most = np.inf if options["max_distance"] is None else options["max_distance"]
    if k is None or k > len(vertices):
        return most
    found = planum.nearest(queries, vertices, k, metric=options["metric"], threads=1)
    return np.minimum(found.distances[:, -1], most)


def _in_cell(
    queries: Share, targets: Share, k: int | None, options: Any, firsts: Indices
) -> list[Share]:
    """For each partition of the queries, the targets that are nearest to any of its rows."""
    found = planum.nearest(queries[1], targets[1], k, **options).neighbours
    named = (
        np.unique(own[own >= 0])
        for own in np.split(found, np.searchsorted(queries[0], firsts[1:-1]))
    )
    return [(targets[0][rows], targets[1][rows]) for rows in named]


def _decide(
    queries: planum.Geometries,
    named: Sequence[Share],
    k: int | None,
    options: Any,
    first_row: int | None,
) -> tuple[Indices, Floats]:
    """If the queries are among the targets, from `first_row` on, each is left out of its own neighbours."""
    all_rows, shapes = gathered(named)
    rows, places = np.unique(all_rows, return_index=True)
    found = planum.nearest(queries, shapes[places], k, **options)
    neighbours, distances = np.append(rows, -1)[found.neighbours], found.distances
    if first_row is None:
        return neighbours, distances
    # One that lost its place to its equals drops its last neighbour instead.
    is_own = neighbours == first_row + np.arange(len(queries))[:, None]
    is_own[:, -1] |= ~is_own.any(axis=1)
    shape = len(queries), neighbours.shape[1] - 1
    return neighbours[~is_own].reshape(shape), distances[~is_own].reshape(shape)
