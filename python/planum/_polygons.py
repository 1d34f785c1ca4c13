"""The measures of polygons, and the distance between shapes."""

from dataclasses import dataclass, field
from functools import partial
from typing import Literal, NamedTuple

from . import _core
from ._input import as_column, as_rows, brought, shapes_in, together
from ._numbers import Array, Data, Floats, thread_limit
from ._picture import Drawable, Question
from ._shapely import POLYGON


class Ring(NamedTuple):
    """Which ring of a polygon is meant: its `part` and its `ring`, both from 0. Ring 0 is the shell."""

    part: int
    ring: int


@dataclass(frozen=True, slots=True)
class Problem:
    """`what` makes a polygon invalid, `where`, and the one or two `rings` at fault."""

    what: str
    where: tuple[float, float] | None
    rings: tuple[Ring, ...] = field(default=(), compare=False)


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
    _question: Question = field(repr=False)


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
    """The `distance`, whether the shapes `meet`, and the nearest `points`, one of each.

    `on` says where each of those lies: at a `vertex`, on an `edge`, or in the `interior`.
    """

    distance: float
    meet: bool
    points: Floats
    separator: Separator | None
    on: tuple[str, str]
    _question: Question = field(repr=False)


def is_simple(ring: Data) -> bool:
    """Whether a ring, closed or not, never meets itself. Repeated neighbours are dropped.

    >>> is_simple([(0, 0), (2, 2), (2, 0), (0, 2)])
    False
    """
    shapes = shapes_in(ring)
    if shapes is not None and (shapes.types() >= POLYGON).any() and not shapes.is_one_chain():
        return measure(ring).simple
    return _core.is_simple(as_rows(ring))


def measure(polygon: Data, *, earth: bool = False) -> Measures:
    """The measures of a ring, a list of rings (the shell, then holes), or a list of such parts.

    The rows of a column count as parts of one shape; `planum.each` measures them one by one.

    >>> found = measure([(2, 4), (5, 5), (7, 3), (4, 1), (4, 3)])
    >>> found.area, found.valid, found.lattice
    (8.5, True, Lattice(interior=6, boundary=7))
    """
    question = partial(
        _core.measure, brought(as_column(polygon, flat="ring", rings="holes"), earth), earth
    )
    (area, perimeter, centroid, winding, simple, convex, valid), fault, lattice = question(False)
    problem = fault and Problem(fault[0], fault[1], tuple(Ring(*ring) for ring in fault[2]))
    lattice = lattice and Lattice(*lattice)
    return Measures(
        area, perimeter, centroid, winding, simple, convex, valid, problem, lattice, question
    )


def distance(
    a: Data, b: Data, *, hulls: bool = False, earth: bool = False, threads: int | None = None
) -> Distance:
    """The distance between two sets of shapes: 0 if they meet, as when one is inside the other.

    An `(n, 2)` array is points, and a list of rings a polygon; lines come as shapes. With `hulls` it
    compares their convex hulls, and gives a `separator` if they are apart.

    >>> distance([[(0, 0), (2, 0), (2, 2)]], [(5, 6), (9, 9)]).distance
    5.0
    """
    first, second = (as_column(data, flat="points", rings="holes") for data in (a, b))
    question = partial(
        _core.distance, *together(first, second, earth), hulls, earth, thread_limit(threads)
    )
    length, meet, points, line, on = question(False)
    return Distance(length, meet, points, line and Separator(*line), on, question)
