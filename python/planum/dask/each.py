"""The functions of `planum.each`, partition by partition.

Each takes `planum.dask.Geometries`, or anything that makes one, and the options of the function of the same name. It
gives a lazy Dask array, or lazy `Geometries`. Of two columns, the second is one shape or has as many rows as the
first; their rows are counted at once, and their partitions need not agree.

>>> import dask.array as da
>>> distance(da.from_array([(3, 4), (0, 1)], chunks=(1, 2)), "POINT (0 0)").compute().tolist()
[5.0, 1.0]
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from dask.base import compute

import planum

from .._numbers import Data
from .._regions import Operation
from ._partitions import task
from ._shapes import Geometries, first_rows, is_lazy, joined, shared, stacked_lazily

__all__ = [
    "area",
    "bounds",
    "centroid",
    "convex_hull",
    "distance",
    "enclosing_circle",
    "enclosing_rectangle",
    "holds",
    "interior_point",
    "is_valid",
    "length",
    "overlay",
    "relate",
    "simplify",
]


def area(shapes: Data, **options: Any) -> Any:
    """As `planum.each.area`."""
    return stacked_lazily(_alone(planum.each.area, shapes, options), float)


def length(shapes: Data, **options: Any) -> Any:
    """As `planum.each.length`."""
    return stacked_lazily(_alone(planum.each.length, shapes, options), float)


def bounds(shapes: Data) -> Any:
    """As `planum.each.bounds`."""
    return stacked_lazily(
        [task(planum.each.bounds)(part) for part in Geometries(shapes).partitions], float, 4
    )


def is_valid(shapes: Data, **options: Any) -> Any:
    """As `planum.each.is_valid`."""
    return stacked_lazily(_alone(planum.each.is_valid, shapes, options), bool)


def enclosing_circle(shapes: Data, **options: Any) -> Any:
    """As `planum.each.enclosing_circle`."""
    return stacked_lazily(_alone(planum.each.enclosing_circle, shapes, options), float, 3)


def centroid(shapes: Data, **options: Any) -> Geometries:
    """As `planum.each.centroid`."""
    return Geometries._of(_alone(planum.each.centroid, shapes, options))


def interior_point(shapes: Data, **options: Any) -> Geometries:
    """As `planum.each.interior_point`."""
    return Geometries._of(_alone(planum.each.interior_point, shapes, options))


def convex_hull(shapes: Data, **options: Any) -> Geometries:
    """As `planum.each.convex_hull`."""
    return Geometries._of(_alone(planum.each.convex_hull, shapes, options))


def enclosing_rectangle(shapes: Data, **options: Any) -> Geometries:
    """As `planum.each.enclosing_rectangle`."""
    return Geometries._of(_alone(planum.each.enclosing_rectangle, shapes, options))


def simplify(shapes: Data, tolerance: float, **options: Any) -> Geometries:
    """As `planum.each.simplify`."""
    return Geometries._of(_alone(planum.each.simplify, shapes, {"tolerance": tolerance, **options}))


def distance(a: Data, b: Data, **options: Any) -> Any:
    """As `planum.each.distance`."""
    return stacked_lazily(_paired(planum.each.distance, a, b, options), float)


def relate(a: Data, b: Data, **options: Any) -> Any:
    """As `planum.each.relate`."""
    return stacked_lazily(_paired(planum.each.relate, a, b, options), object)


def holds(a: Data, b: Data, predicate: str, **options: Any) -> Any:
    """As `planum.each.holds`."""
    return stacked_lazily(
        _paired(planum.each.holds, a, b, {"predicate": predicate, **options}), bool
    )


def overlay(a: Data, b: Data, op: Operation, **options: Any) -> Geometries:
    """As `planum.each.overlay`."""
    return Geometries._of(_paired(planum.each.overlay, a, b, {"op": op, **options}))


def _alone(function: Callable[..., Any], shapes: Data, options: dict[str, Any]) -> list[Any]:
    # Dask runs tasks side by side already.
    return Geometries(shapes).map(function, **{"threads": 1, **options}).partitions


def _paired(function: Callable[..., Any], a: Data, b: Data, options: dict[str, Any]) -> list[Any]:
    options, first = {"threads": 1, **options}, Geometries(a)
    if not is_lazy(b) and len(b := planum.Geometries(b)) == 1:
        return first.map(function, b, **options).partitions
    second = Geometries(b)
    own, theirs = map(
        first_rows,
        compute(*([task(len)(part) for part in side.partitions] for side in (first, second))),
    )
    if theirs[-1] == 1:
        return first.map(function, second.compute(), **options).partitions
    if own[-1] == 1:
        one = shared(first.compute())
        return [task(function)(one, part, **options) for part in second.partitions]
    if own[-1] != theirs[-1]:
        raise ValueError(
            f"the columns have {own[-1]} and {theirs[-1]} rows, and neither has just one"
        )

    def rows_of_second(start: int, end: int) -> Any:
        parts = np.flatnonzero((theirs[:-1] < end) & (theirs[1:] > start)).tolist() or [0]
        slices = [
            second.partitions[at][max(start - theirs[at], 0) : max(end - theirs[at], 0)]
            for at in parts
        ]
        return [task(joined)(slices)]

    return first._each(
        function, [rows_of_second(*own[at : at + 2]) for at in range(len(own) - 1)], options
    )
