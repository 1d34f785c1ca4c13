"""The least rectangle, strip and circle that hold points."""

from dataclasses import dataclass

from . import _core
from ._numbers import Data, Floats
from ._points import OnPoints


@dataclass(slots=True, eq=False)
class Rectangle(OnPoints):
    """Four `corners`, counter-clockwise, with the `area` and the lengths of two `sides`."""

    corners: Floats
    area: float
    sides: tuple[float, float]


@dataclass(slots=True, eq=False)
class Strip(OnPoints):
    """Two parallel lines `width` apart, through the first two `corners` and the last two."""

    corners: Floats
    width: float


@dataclass(slots=True, eq=False)
class Circle(OnPoints):
    """A `center` and a `radius`, fixed by one to three points."""

    center: tuple[float, float]
    radius: float


def enclosing_rectangle(
    points: Data, *, earth: bool = False, threads: int | None = None
) -> Rectangle:
    """The rectangle of least area, at any angle, that holds the points.

    >>> enclosing_rectangle([(1, 0), (2, 1), (1, 2), (0, 1)]).area
    2.0
    """
    return Rectangle._ask(_core.enclose, points, "rectangle", earth=earth, threads=threads)


def enclosing_strip(points: Data, *, earth: bool = False, threads: int | None = None) -> Strip:
    """The two parallel lines that are closest together with the points between them.

    >>> enclosing_strip([(0, 0), (9, 0), (4, 2)]).width
    2.0
    """
    return Strip._ask(_core.enclose, points, "strip", earth=earth, threads=threads)


def enclosing_circle(points: Data, *, earth: bool = False, threads: int | None = None) -> Circle:
    """The smallest circle that holds the points.

    >>> circle = enclosing_circle([(0, 0), (6, 8), (3, 3)])
    >>> circle.center, circle.radius
    ((3.0, 4.0), 5.0)
    """
    return Circle._ask(_core.enclose, points, "circle", earth=earth, threads=threads)
