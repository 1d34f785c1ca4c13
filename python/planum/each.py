"""One answer for each row of a column of shapes.

Each function takes `Geometries`, or anything that makes one, and gives an array or `Geometries` with
the same rows and attributes. A null row gives NaN, false or null. Convert Shapely input once, with
`Geometries`, to ask it several questions. With `earth=True`, lengths are in metres, areas in square metres
and shapes in longitude and latitude.

>>> from planum import Geometries, each
>>> plots = Geometries(["POLYGON ((0 0, 4 0, 0 3, 0 0))", "LINESTRING (0 0, 3 4)", None])
>>> each.area(plots).tolist(), each.length(plots).tolist()
([6.0, 0.0, nan], [12.0, 5.0, nan])
"""

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._geometries import Geometries
from ._input import brought, together
from ._numbers import Data, Floats, thread_limit
from ._regions import Operation, make

__all__ = [
    "area",
    "centroid",
    "convex_hull",
    "distance",
    "enclosing_circle",
    "enclosing_rectangle",
    "is_valid",
    "length",
    "overlay",
]


def area(shapes: Data, *, earth: bool = False, threads: int | None = None) -> Floats:
    """The nearest float to each area: its shells' less its holes'. Points and lines have 0.

    >>> area([[(0, 0), (4, 0), (0, 3)]]).tolist()
    [6.0]
    """
    return _core.each_measure(_column(shapes, earth), True, earth, thread_limit(threads))


def length(shapes: Data, *, earth: bool = False, threads: int | None = None) -> Floats:
    """The length of each shape's lines and rings, holes included.

    >>> length(["LINESTRING (0 0, 3 4)"]).tolist()
    [5.0]
    """
    return _core.each_measure(_column(shapes, earth), False, earth, thread_limit(threads))


def is_valid(shapes: Data, *, earth: bool = False, threads: int | None = None) -> NDArray[np.bool_]:
    """Whether each shape is valid by the OGC rules. `planum.measure` says why a polygon is not.

    >>> is_valid([[(0, 0), (2, 2), (2, 0), (0, 2)], [(0, 0), (4, 0), (0, 3)]]).tolist()
    [False, True]
    """
    return _core.each_is_valid(_column(shapes, earth), earth, thread_limit(threads))


def centroid(shapes: Data, *, earth: bool = False, threads: int | None = None) -> Geometries:
    """The centre of mass of each shape's areas, or else its lines, or else its points.

    >>> np.asarray(centroid([[(0, 0), (6, 0), (0, 3)]])).tolist()
    [[2.0, 1.0]]
    """
    return _shape(shapes, "centroid", earth, threads)


def convex_hull(shapes: Data, *, earth: bool = False, threads: int | None = None) -> Geometries:
    """The hull of each shape: a counter-clockwise polygon, or a line or a point if that is all.

    >>> convex_hull(["MULTIPOINT (0 0, 4 0, 1 1, 0 3)"]).to_wkt().tolist()
    ['POLYGON ((0 0, 4 0, 0 3, 0 0))']
    """
    return _shape(shapes, "hull", earth, threads)


def enclosing_rectangle(
    shapes: Data, *, earth: bool = False, threads: int | None = None
) -> Geometries:
    """The rectangle of least area round each shape, at any angle; or a line or a point.

    >>> area(enclosing_rectangle([[(1, 0), (2, 1), (1, 2), (0, 1)]])).tolist()
    [2.0]
    """
    return _shape(shapes, "rectangle", earth, threads)


def enclosing_circle(shapes: Data, *, earth: bool = False, threads: int | None = None) -> Floats:
    """The smallest circle round each shape, as a row of `x, y, radius`. An empty shape has NaN.

    >>> enclosing_circle(["LINESTRING (0 0, 6 8)"]).tolist()
    [[3.0, 4.0, 5.0]]
    """
    return _core.each_circle(_column(shapes, earth), earth, thread_limit(threads))


def distance(a: Data, b: Data, *, earth: bool = False, threads: int | None = None) -> Floats:
    """The distance between the two shapes of each row: 0 if they meet, NaN if one is empty.

    One shape, or a column of one row, is set against every row of the other.

    >>> distance([(3, 4), (0, 1)], "POINT (0 0)").tolist()
    [5.0, 1.0]
    """
    return _core.each_distance(
        *together(Geometries(a)._column, Geometries(b)._column, earth), earth, thread_limit(threads)
    )


def overlay(
    a: Data,
    b: Data,
    op: Operation,
    *,
    grid: float | None = None,
    earth: bool = False,
    threads: int | None = None,
) -> Geometries:
    """`planum.overlay` of the polygons of each pair of rows, with the attributes of `a`.

    One shape, or a column of one row, is set against every row of the other.

    >>> area(overlay([[(0, 0), (4, 0), (0, 4)], None], [[(1, 1), (5, 1), (1, 5)]], "union")).tolist()
    [14.0, nan]
    """
    return make("each", op, Geometries(a), Geometries(b), grid, earth, threads)[0]


def _column(shapes: Data, earth: bool) -> _core.Column:
    return brought(Geometries(shapes)._column, earth)


def _shape(shapes: Data, which: str, earth: bool, threads: int | None) -> Geometries:
    given = Geometries(shapes)
    made = _core.each_shape(_column(given, earth), which, earth, thread_limit(threads))
    return Geometries._of(made, given.attributes)
