"""The least rectangle, strip and circle that hold points."""

from dataclasses import dataclass

from . import _core
from ._arrays import Data, Floats, as_rows, thread_limit
from ._picture import Picture
from ._points import OnPoints


@dataclass(slots=True, eq=False)
class Rectangle(OnPoints):
    """Four `corners`, counter-clockwise, with the `area` and the lengths of two `sides`."""

    corners: Floats
    area: float
    sides: tuple[float, float]

    def _picture(self) -> Picture:
        picture = self._start("Least rectangle", f"area {self.area:g}")
        return picture.add("polygons", "answer", "rectangle", self.corners).mark(
            "rectangle", self.points, self.indices
        )


@dataclass(slots=True, eq=False)
class Strip(OnPoints):
    """Two parallel lines `width` apart, through the first two `corners` and the last two."""

    corners: Floats
    width: float

    def _picture(self) -> Picture:
        picture = self._start("Narrowest strip", f"width {self.width:g}")
        return picture.add("segments", "answer", "strip", self.corners).mark(
            "strip", self.points, self.indices
        )


@dataclass(slots=True, eq=False)
class Circle(OnPoints):
    """A `center` and a `radius`, fixed by one to three points."""

    center: tuple[float, float]
    radius: float

    def _picture(self) -> Picture:
        picture = self._start("Smallest circle", f"radius {self.radius:g}")
        return picture.add("circles", "answer", "circle", [self.center, (self.radius, 0)]).mark(
            "circle", self.points, self.indices
        )


def enclosing_rectangle(points: Data, *, threads: int | None = None) -> Rectangle:
    """The rectangle of least area, at any angle, that holds the points.

    >>> enclosing_rectangle([(1, 0), (2, 1), (1, 2), (0, 1)]).area
    2.0
    """
    rows = as_rows(points)
    indices, corners, area, sides = _core.rectangle(rows, thread_limit(threads))
    return Rectangle(indices, rows.take(indices, 0), rows, corners, area, sides)


def enclosing_strip(points: Data, *, threads: int | None = None) -> Strip:
    """The two parallel lines that are closest together with the points between them.

    >>> enclosing_strip([(0, 0), (9, 0), (4, 2)]).width
    2.0
    """
    rows = as_rows(points)
    indices, corners, width = _core.strip(rows, thread_limit(threads))
    return Strip(indices, rows.take(indices, 0), rows, corners, width)


def enclosing_circle(points: Data, *, threads: int | None = None) -> Circle:
    """The smallest circle that holds the points.

    >>> circle = enclosing_circle([(0, 0), (6, 8), (3, 3)])
    >>> circle.center, circle.radius
    ((3.0, 4.0), 5.0)
    """
    rows = as_rows(points)
    indices, center, radius = _core.circle(rows, thread_limit(threads))
    return Circle(indices, rows.take(indices, 0), rows, center, radius)
