"""Points in polygons."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import Array, Data, Indices, as_rows, is_whole, thread_limit, widened
from ._picture import Drawable, Picture
from ._shapes import Shape, are_whole, as_separate_shapes, as_shapes, merged


@dataclass(slots=True, eq=False)
class Locations(Drawable):
    """For each point, 1 inside, 0 boundary or -1 outside, and its polygon or -1.

    That is the first polygon that holds the point, else the first that it borders.
    """

    locations: NDArray[np.int8]
    polygons: Indices
    _input: tuple[list[Shape], Array] = field(repr=False)

    def _picture(self) -> Picture:
        shapes, points = self._input
        picture = Picture(
            "Points in polygons",
            f"{np.count_nonzero(self.locations == 1):,} of {len(points):,} inside",
        )
        picture.add_shape("muted", "polygons", merged(shapes))
        for location, role, legend in (
            (-1, "input", "outside"),
            (1, "answer", "inside"),
            (0, "support", "boundary"),
        ):
            picture.add("points", role, legend, points[self.locations == location])
        return picture


class PreparedPolygons:
    """Polygons indexed for locating many points. Threads can share it, and it can be pickled.

    Each item of `polygons` is a ring, a list of rings, a list of such parts, or a Shapely geometry.

    >>> fields = PreparedPolygons([[(0, 0), (4, 0), (0, 4)], [(5, 0), (9, 0), (9, 4)]])
    >>> fields.locate([(8, 1), (2, 2), (4, 4)]).polygons.tolist()
    [1, 0, -1]
    """

    def __init__(self, polygons: Data) -> None:
        self._prepare(as_separate_shapes(polygons))

    @classmethod
    def _of_one(cls, polygon: Data) -> "PreparedPolygons":
        prepared = cls.__new__(cls)
        prepared._prepare(as_shapes(polygon))
        return prepared

    def _prepare(self, shapes: list[Shape]) -> None:
        if any(shape.points or shape.lines for shape in shapes) and not any(
            shape.polygons for shape in shapes
        ):
            raise ValueError("there are points or lines, but no polygons; the polygons come first")
        self._whole = are_whole(shapes)
        # A copy, so that later changes to the caller's arrays do not reach a second index.
        self._shapes = [
            Shape(polygons=[[ring.copy() for ring in rings] for rings in shape.polygons])
            for shape in shapes
        ]
        self._indexes: dict[bool, _core.Index] = {}
        self._index(self._whole)

    def _index(self, whole: bool) -> _core.Index:
        if whole not in self._indexes:
            self._indexes[whole] = _core.Index(
                [shape.widened(whole).polygons for shape in self._shapes], whole
            )
        return self._indexes[whole]

    def _find(
        self, rows: Array, with_polygons: bool, threads: int | None
    ) -> tuple[NDArray[np.int8], Indices]:
        whole = self._whole and is_whole([rows])
        if not len(rows) or (not whole and rows.dtype == np.int64):
            rows = widened(rows, whole)
        return self._index(whole).locate(rows, with_polygons, thread_limit(threads))

    def locate(self, points: Data, *, threads: int | None = None) -> Locations:
        """Where each point lies, by the even-odd rule over each polygon's rings."""
        rows = as_rows(points)
        return Locations(*self._find(rows, True, threads), (self._shapes, rows))

    def __len__(self) -> int:
        return len(self._shapes)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_indexes": {}}


def locate(polygon: Data, points: Data, *, threads: int | None = None) -> NDArray[np.int8]:
    """For each point, 1 if it is inside `polygon`, 0 on its boundary, and -1 outside.

    The polygon is a ring, a list of rings (the shell, then holes), or a list of such parts.

    >>> locate([(0, 0), (4, 0), (0, 4)], [(1, 1), (2, 2), (3, 3)]).tolist()
    [1, 0, -1]
    """
    return PreparedPolygons._of_one(polygon)._find(as_rows(points), False, threads)[0]
