"""Nearest neighbours."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from . import _core
from ._geometries import Geometries
from ._input import brought, together
from ._numbers import Data, Floats, Indices, thread_limit
from ._picture import Drawable, Question
from ._points import Metric


@dataclass(slots=True, eq=False)
class Neighbours(Drawable):
    """For each query a row of `neighbours` and their `distances`, from the nearest, and in `counts` how many it has.

    Both arrays have `k` columns, or as many as any query needs. A row that is short ends in -1 and infinity.
    """

    neighbours: Indices
    distances: Floats
    counts: Indices
    _question: Question = field(repr=False)


class PreparedTargets:
    """Points, lines or polygons among which neighbours are sought many times. Threads can share it.

    >>> roads = PreparedTargets(["LINESTRING (0 0, 10 0)", "LINESTRING (0 5, 10 5)"])
    >>> roads.nearest([(4, 3)]).distances.tolist()
    [[2.0]]
    """

    def __init__(self, targets: Data, *, earth: bool = False) -> None:
        self._shapes, self._earth = brought(Geometries(targets)._column, earth), earth
        self._targets = _core.Targets(self._shapes, earth)

    def __reduce__(self) -> tuple[object, tuple[Geometries]]:
        return partial(PreparedTargets, earth=self._earth), (Geometries._of(self._shapes, {}),)

    def _ask(self, *question: Any) -> Any:
        return self._targets.nearest(*question)

    def nearest(
        self,
        queries: Data = None,
        k: int | None = None,
        *,
        max_distance: float | None = None,
        ties: bool = False,
        metric: Metric = "euclidean",
        threads: int | None = None,
    ) -> Neighbours:
        """As `planum.nearest`. With no `queries`, each target gets its neighbours among the others."""
        if k is not None and k < 1:
            raise ValueError(f"k must be 1 or more, not {k}")
        asking = (
            None
            if queries is None
            else together(self._shapes, Geometries(queries)._column, self._earth)[1]
        )
        question = partial(
            self._ask, asking, (k, max_distance, ties, metric), thread_limit(threads)
        )
        counts, rows, distances = question(False)
        shape = (len(counts), max(k or 1, counts.max(initial=0)))
        if len(rows) == shape[0] * shape[1]:
            return Neighbours(
                rows.astype(np.int64).reshape(shape), distances.reshape(shape), counts, question
            )
        found = Neighbours(np.full(shape, -1, np.int64), np.full(shape, np.inf), counts, question)
        is_filled = np.arange(shape[1]) < counts[:, None]
        found.neighbours[is_filled], found.distances[is_filled] = rows, distances
        return found


def nearest(
    queries: Data,
    targets: Data = None,
    k: int | None = None,
    *,
    max_distance: float | None = None,
    ties: bool = False,
    metric: Metric = "euclidean",
    earth: bool = False,
    threads: int | None = None,
) -> Neighbours:
    """The `k` nearest `targets` to each of the `queries`, by exact distance and then by row.

    Both may be points, lines or polygons; what lies in a polygon is at distance 0. With no `targets`, each query
    gets its neighbours among the others. `k` is 1 by default, or with only a `max_distance`, all within that.
    `ties` adds all that are exactly as far as the last.

    >>> found = nearest([(3, 4), (7, 0)], [(0, 0), (6, 8), (6, 0)], k=2)
    >>> found.neighbours.tolist(), found.distances.tolist()
    ([[0, 1], [2, 0]], [[5.0, 5.0], [1.0, 7.0]])
    """
    if targets is None:
        queries, targets = None, queries
    else:
        columns = together(Geometries(queries)._column, Geometries(targets)._column, earth)
        queries, targets = (Geometries._of(column, {}) for column in columns)
    return PreparedTargets(targets, earth=earth).nearest(
        queries, k, max_distance=max_distance, ties=ties, metric=metric, threads=threads
    )
