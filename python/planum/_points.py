"""Orientation, hulls, pairs, and a polygon through points."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, Self, cast

from . import _core
from ._input import as_point, as_rows
from ._numbers import Array, Data, Indices, stacked, thread_limit
from ._picture import Drawable, Question, kept

HullAlgorithm = Literal["auto", "andrew", "graham", "jarvis", "brute"]
Metric = Literal["euclidean", "manhattan", "chebyshev"]
Turn = Literal["left", "right", "collinear"]


@dataclass(slots=True, eq=False)
class OnPoints(Drawable):
    """An answer that rests on some of the points: `indices` are their rows."""

    indices: Indices
    points: Array
    _question: Question = field(repr=False)

    @classmethod
    def _ask(
        cls,
        function: Callable[..., Any],
        points: Data,
        *options: Any,
        earth: bool,
        threads: int | None,
    ) -> Self:
        rows = as_rows(points, 2, earth)
        question = partial(function, kept(rows), *options, earth, thread_limit(threads))
        indices, *fields = question(False)
        return cls(indices, rows.take(indices, 0), question, *fields)


@dataclass(slots=True, eq=False)
class Hull(OnPoints):
    """A convex hull, with its `area` and `perimeter`."""

    area: float
    perimeter: float


@dataclass(slots=True, eq=False)
class Pair(OnPoints):
    """Two points, the lower row first, and their `distance`."""

    distance: float


def orient(a: Data, b: Data, c: Data) -> Turn:
    """Which way the path from `a` through `b` to `c` turns, with y up.

    >>> orient((0, 0), (1e-200, 0), (0, 1e-200))
    'left'
    """
    return cast(Turn, _core.orient(stacked([as_point(a), as_point(b), as_point(c)])))


def convex_hull(
    points: Data,
    *,
    algorithm: HullAlgorithm = "auto",
    keep_collinear: bool = False,
    earth: bool = False,
    threads: int | None = None,
) -> Indices:
    """The rows of the hull's corners, counter-clockwise from the least point by x, then y.

    The first is not repeated. Points on a line give its two ends, and equal points their first.

    >>> convex_hull([(2, 2), (0, 0), (1, 0), (2, 0)]).tolist()
    [1, 3, 0]
    """
    return _core.convex_hull(
        as_rows(points, 2, earth), algorithm, keep_collinear, earth, thread_limit(threads)
    )


def hull(
    points: Data,
    *,
    algorithm: HullAlgorithm = "auto",
    keep_collinear: bool = False,
    earth: bool = False,
    threads: int | None = None,
) -> Hull:
    """`convex_hull` with its points and measures, and a picture.

    >>> hull([(0, 0), (4, 0), (1, 1), (0, 3)]).perimeter
    12.0
    """
    return Hull._ask(_core.hull, points, algorithm, keep_collinear, earth=earth, threads=threads)


def closest_pair(
    points: Data,
    *,
    metric: Metric = "euclidean",
    algorithm: Literal["auto", "divide", "sweep", "brute"] = "auto",
    earth: bool = False,
    threads: int | None = None,
) -> Pair:
    """The two points that are closest together. Of pairs that tie exactly, the least.

    >>> pair = closest_pair([(0, 0), (9, 9), (3, 4)])
    >>> pair.indices.tolist(), pair.distance
    ([0, 2], 5.0)
    >>> round(closest_pair([(179.5, 0), (170, 0), (-179.5, 0)], earth=True).distance)
    111319
    """
    return Pair._ask(_core.pair, points, True, metric, algorithm, earth=earth, threads=threads)


def farthest_pair(
    points: Data,
    *,
    metric: Metric = "euclidean",
    algorithm: Literal["auto", "brute"] = "auto",
    earth: bool = False,
    threads: int | None = None,
) -> Pair:
    """The two points that are farthest apart. Of pairs that tie exactly, the least.

    >>> farthest_pair([(1, 0), (2, 2), (3, 3)], metric="manhattan").distance
    5.0
    """
    return Pair._ask(_core.pair, points, False, metric, algorithm, earth=earth, threads=threads)


def connect(points: Data, *, earth: bool = False) -> Indices:
    """The rows of a simple polygon through every distinct point. Points on one line are an error.

    >>> connect([(0, 0), (0, 4), (1, 1), (4, 0)]).tolist()
    [0, 3, 2, 1]
    """
    return _core.connect(as_rows(points, 2, earth), earth)
