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
from ._input import brought
from ._numbers import Array, Data, Floats, thread_limit
from ._regions import Operation, make
from ._relations import both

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


def bounds(shapes: Data) -> Floats:
    """The box of each shape, as a row of the least x and y and the greatest. An empty shape has NaN.

    >>> bounds(["LINESTRING (3 0, 1 4)"]).tolist()
    [[1.0, 0.0, 3.0, 4.0]]
    """
    return Geometries(shapes)._column.bounds()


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


def interior_point(shapes: Data, *, earth: bool = False, threads: int | None = None) -> Geometries:
    """A point that is surely inside each polygon, as a label needs. A line or a set of points gets a vertex.

    >>> np.asarray(interior_point([[(0, 0), (9, 0), (9, 1), (1, 1), (1, 9), (0, 9)]])).tolist()
    [[0.5, 5.0]]
    """
    return make("interior", None, Geometries(shapes), None, None, earth, threads)[0]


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
    return _core.each_distance(*both(a, b, earth), earth, thread_limit(threads))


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


def relate(a: Data, b: Data, *, earth: bool = False, threads: int | None = None) -> Array:
    """The DE-9IM matrix of each pair of rows, as in `planum.relate`; `None` if one is null.

    One shape, or a column of one row, is prepared, and set against every row of the other.

    >>> relate([(1, 1), (2, 2)], "POLYGON ((0 0, 4 0, 0 4, 0 0))").tolist()
    ['0FFFFF212', 'F0FFFF212']
    """
    texts, numbers = _core.each_relate(*both(a, b, earth), earth, thread_limit(threads))
    return np.array(texts, object)[numbers]


def holds(
    a: Data, b: Data, predicate: str, *, earth: bool = False, threads: int | None = None
) -> NDArray[np.bool_]:
    """Whether a predicate holds from `a` to `b` in each row: `disjoint`, or any that `planum.join` takes.

    It is quicker than `relate`, since it stops as soon as that is decided. One shape is set against all, as there.

    >>> holds([(1, 1), (2, 2)], "POLYGON ((0 0, 4 0, 0 4, 0 0))", "within").tolist()
    [True, False]
    """
    return _core.each_holds(*both(a, b, earth), predicate, earth, thread_limit(threads))


def simplify(
    shapes: Data, tolerance: float, *, earth: bool = False, threads: int | None = None
) -> Geometries:
    """`planum.simplify` of each row alone. It stays valid, but rows may come to cross, and shared borders may part.

    >>> simplify(["LINESTRING (0 0, 4 1, 8 0)", "LINESTRING (4 -5, 4 5)"], 1).to_wkt()[0]
    'LINESTRING (0 0, 8 0)'
    """
    return make("simplify", (tolerance, True), Geometries(shapes), None, None, earth, threads)[0]


def _column(shapes: Data, earth: bool) -> _core.Column:
    return brought(Geometries(shapes)._column, earth)


def _shape(shapes: Data, which: str, earth: bool, threads: int | None) -> Geometries:
    given = Geometries(shapes)
    made = _core.each_shape(_column(given, earth), which, earth, thread_limit(threads))
    return Geometries._of(made, given.attributes)
