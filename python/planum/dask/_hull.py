"""Whatever depends only on the hull, from a tree of merged partial hulls."""

from collections.abc import Sequence
from functools import partial

import numpy as np

import planum

from .._numbers import Array, Data, Indices
from .._points import Metric
from ._partitions import Columns, Few, merged, partitions, task


def _boundary(points: Array, keep_collinear: bool) -> Indices:
    # Dask runs tasks side by side already. If all points are equal, the first two are the farthest pair.
    corners = planum.convex_hull(points, keep_collinear=keep_collinear, threads=1)
    return corners if len(corners) > 1 else np.arange(min(len(points), 2))


def _merge(parts: Sequence[Few], keep_collinear: bool) -> Few:
    return Few.joined(parts).narrowed(partial(_boundary, keep_collinear=keep_collinear))


def _reduce(points: Data, columns: Columns, keep_collinear: bool = False) -> Few:
    boundary = partial(_boundary, keep_collinear=keep_collinear)
    level = [task(Few.of)(part, boundary) for part in partitions(points, columns)]
    few: Few = merged(level, partial(_merge, keep_collinear=keep_collinear)).compute()
    return few.checked()


def hull(points: Data, *, keep_collinear: bool = False, columns: Columns = None) -> planum.Hull:
    """As `planum.hull`. Only partial hulls move between workers."""
    few = _reduce(points, columns, keep_collinear)
    return few.renumbered(planum.hull(few.points, keep_collinear=keep_collinear))


def convex_hull(points: Data, *, keep_collinear: bool = False, columns: Columns = None) -> Indices:
    """As `planum.convex_hull`."""
    return hull(points, keep_collinear=keep_collinear, columns=columns).indices


def farthest_pair(
    points: Data, *, metric: Metric = "euclidean", columns: Columns = None
) -> planum.Pair:
    """As `planum.farthest_pair`."""
    # In the other metrics, a point along an edge can tie with the corners and have a lower row.
    few = _reduce(points, columns, keep_collinear=metric != "euclidean")
    return few.renumbered(planum.farthest_pair(few.points, metric=metric))


def enclosing_rectangle(points: Data, *, columns: Columns = None) -> planum.Rectangle:
    """As `planum.enclosing_rectangle`."""
    few = _reduce(points, columns)
    return few.renumbered(planum.enclosing_rectangle(few.points))


def enclosing_strip(points: Data, *, columns: Columns = None) -> planum.Strip:
    """As `planum.enclosing_strip`."""
    few = _reduce(points, columns)
    return few.renumbered(planum.enclosing_strip(few.points))


def enclosing_circle(points: Data, *, columns: Columns = None) -> planum.Circle:
    """As `planum.enclosing_circle`."""
    few = _reduce(points, columns)
    return few.renumbered(planum.enclosing_circle(few.points))
