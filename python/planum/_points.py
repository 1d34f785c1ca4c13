"""Orientation, hulls, pairs, and a polygon through points."""

from dataclasses import dataclass, field
from typing import Literal, cast

from . import _core
from ._arrays import Array, Data, Indices, as_point, as_rows, stacked, thread_limit
from ._picture import Drawable, Picture

HullAlgorithm = Literal["auto", "andrew", "graham", "jarvis", "brute"]
Metric = Literal["euclidean", "manhattan", "chebyshev"]
Turn = Literal["left", "right", "collinear"]


@dataclass(slots=True, eq=False)
class OnPoints(Drawable):
    """An answer that rests on some of the points: `indices` are their rows."""

    indices: Indices
    points: Array
    _input: Array = field(repr=False)

    def _start(self, title: str, subtitle: str) -> Picture:
        return Picture(title, subtitle).add("points", "input", "points", self._input)


@dataclass(slots=True, eq=False)
class Hull(OnPoints):
    """A convex hull, with its `area` and `perimeter`."""

    area: float
    perimeter: float

    def _picture(self) -> Picture:
        picture = self._start("Convex hull", f"area {self.area:g}, perimeter {self.perimeter:g}")
        return picture.add("polygons", "answer", "hull", self.points).mark(
            "hull", self.points, self.indices
        )


@dataclass(slots=True, eq=False)
class Pair(OnPoints):
    """Two points, the lower row first, and their `distance`."""

    distance: float

    def _picture(self) -> Picture:
        picture = self._start("A pair of points", f"distance {self.distance:g}")
        return picture.add("segments", "answer", "pair", self.points).mark(
            "pair", self.points, self.indices
        )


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
    threads: int | None = None,
) -> Indices:
    """The rows of the hull's corners, counter-clockwise from the least point by x, then y.

    The first is not repeated. Points on a line give its two ends, and equal points their first.

    >>> convex_hull([(2, 2), (0, 0), (1, 0), (2, 0)]).tolist()
    [1, 3, 0]
    """
    return _core.convex_hull(as_rows(points), algorithm, keep_collinear, thread_limit(threads))


def hull(
    points: Data,
    *,
    algorithm: HullAlgorithm = "auto",
    keep_collinear: bool = False,
    threads: int | None = None,
) -> Hull:
    """`convex_hull` with its points and measures, and a picture.

    >>> hull([(0, 0), (4, 0), (1, 1), (0, 3)]).perimeter
    12.0
    """
    rows = as_rows(points)
    indices = _core.convex_hull(rows, algorithm, keep_collinear, thread_limit(threads))
    corners = rows.take(indices, 0)
    return Hull(indices, corners, rows, *_core.ring_measures(corners))


def closest_pair(
    points: Data,
    *,
    metric: Metric = "euclidean",
    algorithm: Literal["auto", "divide", "sweep", "brute"] = "auto",
    threads: int | None = None,
) -> Pair:
    """The two points that are closest together. Of pairs that tie exactly, the least.

    >>> pair = closest_pair([(0, 0), (9, 9), (3, 4)])
    >>> pair.indices.tolist(), pair.distance
    ([0, 2], 5.0)
    """
    rows = as_rows(points)
    indices, distance = _core.closest_pair(rows, metric, algorithm, thread_limit(threads))
    return Pair(indices, rows.take(indices, 0), rows, distance)


def farthest_pair(
    points: Data,
    *,
    metric: Metric = "euclidean",
    algorithm: Literal["auto", "brute"] = "auto",
    threads: int | None = None,
) -> Pair:
    """The two points that are farthest apart. Of pairs that tie exactly, the least.

    >>> farthest_pair([(1, 0), (2, 2), (3, 3)], metric="manhattan").distance
    5.0
    """
    rows = as_rows(points)
    indices, distance = _core.farthest_pair(rows, metric, algorithm, thread_limit(threads))
    return Pair(indices, rows.take(indices, 0), rows, distance)


def connect(points: Data) -> Indices:
    """The rows of a simple polygon through every distinct point. Points on one line are an error.

    >>> connect([(0, 0), (0, 4), (1, 1), (4, 0)]).tolist()
    [0, 3, 2, 1]
    """
    return _core.connect(as_rows(points))
