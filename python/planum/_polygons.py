"""The measures of polygons, and the distance between shapes."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from . import _core
from ._arrays import Array, Data, Floats, as_rows, stacked, thread_limit, widened
from ._picture import Drawable, Picture
from ._shapes import Shape, are_whole, as_shapes, merged


@dataclass(frozen=True, slots=True)
class Problem:
    """`what` makes a polygon invalid, and `where`."""

    what: str
    where: tuple[float, float] | None


@dataclass(frozen=True, slots=True)
class Lattice:
    """How many points with whole coordinates are in the `interior` and on the `boundary`."""

    interior: int
    boundary: int


@dataclass(slots=True, eq=False)
class Measures(Drawable):
    """What `measure` finds. `valid` is by the OGC rules; `lattice` needs valid integer input."""

    area: float
    perimeter: float
    centroid: tuple[float, float] | None
    winding: Literal["clockwise", "counter-clockwise"] | None
    simple: bool
    convex: bool
    valid: bool
    problem: Problem | None
    lattice: Lattice | None
    _input: Shape = field(repr=False)

    def _picture(self) -> Picture:
        picture = Picture(
            "Polygon", f"area {self.area:g}, {self.problem.what if self.problem else 'valid'}"
        )
        picture.add_shape("input", "polygon", self._input).add(
            "points", "support", "centroid", self.centroid or []
        )
        return picture.add("points", "answer", "problem", self.problem and self.problem.where or [])


@dataclass(frozen=True, slots=True, eq=False)
class Separator:
    """A line between two hulls, given exactly by two of their `points`.

    It is the line through an `edge_of_first` or an `edge_of_second`, or any perpendicular `across`
    the gap between the points.
    """

    kind: str
    points: Array


@dataclass(slots=True, eq=False)
class Distance(Drawable):
    """The `distance`, whether the shapes `meet`, and the nearest `points`, one of each."""

    distance: float
    meet: bool
    points: Floats
    separator: Separator | None
    _input: list[Shape] = field(repr=False)

    def _picture(self) -> Picture:
        picture = Picture("Distance", f"{self.distance:g}")
        picture.add_shape("input", "first", self._input[0]).add_shape(
            "other", "second", self._input[1]
        )
        return picture.add("segments", "answer", "nearest", self.points).add(
            "points", "answer", "nearest", self.points
        )


def is_simple(ring: Data) -> bool:
    """Whether a ring, closed or not, never meets itself. Repeated neighbours are dropped.

    >>> is_simple([(0, 0), (2, 2), (2, 0), (0, 2)])
    False
    """
    if getattr(ring, "interiors", None) or hasattr(ring, "geoms"):
        return measure(ring).simple
    return _core.is_simple(as_rows(ring))


def measure(polygon: Data) -> Measures:
    """The measures of a ring, a list of rings (the shell, then holes), or a list of such parts.

    >>> found = measure([(2, 4), (5, 5), (7, 3), (4, 1), (4, 3)])
    >>> found.area, found.valid, found.lattice
    (8.5, True, Lattice(interior=6, boundary=7))
    """
    shape = merged(as_shapes(polygon))
    if shape.points or shape.lines:
        raise ValueError("only polygons and closed lines can be measured")
    whole = are_whole([shape])
    found = _core.measure(shape.widened(whole).polygons, whole)
    problem, lattice = found.pop("problem"), found.pop("lattice")
    return Measures(
        **found,
        problem=problem and Problem(*problem),
        lattice=lattice and Lattice(*lattice),
        _input=shape,
    )


def distance(a: Data, b: Data, *, hulls: bool = False, threads: int | None = None) -> Distance:
    """The distance between two sets of shapes: 0 if they meet, as when one is inside the other.

    An `(n, 2)` array is points, and a list of rings a polygon; lines are Shapely's. With `hulls` it
    compares their convex hulls, and gives a `separator` if they are apart.

    >>> distance([[(0, 0), (2, 0), (2, 2)]], [(5, 6), (9, 9)]).distance
    5.0
    """
    both = [merged(as_shapes(data, flat_is_ring=False)) for data in (a, b)]
    whole = are_whole(both)
    typed = [shape.widened(whole) for shape in both]
    sets = [(widened(stacked(shape.points), whole), shape.lines, shape.polygons) for shape in typed]
    length, meet, points, line = _core.distance(sets, whole, hulls, thread_limit(threads))
    return Distance(
        length, meet, np.array(points), line and Separator(line[0], np.array(line[1:])), both
    )
