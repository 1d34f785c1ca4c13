"""Points in polygons."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._input import as_column, as_rows, brought
from ._numbers import Array, Data, Indices, thread_limit
from ._picture import Drawable, Question, kept


@dataclass(slots=True, eq=False)
class Locations(Drawable):
    """For each point, 1 inside, 0 boundary or -1 outside, and its polygon or -1.

    That is the first polygon that holds the point, else the first that it borders.
    """

    locations: NDArray[np.int8]
    polygons: Indices
    _question: Question = field(repr=False)


class PreparedPolygons:
    """Polygons indexed for locating many points. Threads can share it, and it can be pickled.

    Each item of `polygons` is a ring, a list of rings, a list of such parts, or a shape.

    >>> fields = PreparedPolygons([[(0, 0), (4, 0), (0, 4)], [(5, 0), (9, 0), (9, 4)]])
    >>> fields.locate([(8, 1), (2, 2), (4, 4)]).polygons.tolist()
    [1, 0, -1]
    """

    def __init__(self, polygons: Data, *, earth: bool = False) -> None:
        shapes = brought(as_column(polygons, flat="ring", rings="polygons"), earth)
        self.__setstate__({"_shapes": shapes, "_earth": bool(earth)})

    @classmethod
    def _of_one(cls, polygon: Data) -> "PreparedPolygons":
        prepared = cls.__new__(cls)
        prepared.__setstate__(
            {"_shapes": as_column(polygon, flat="ring", rings="holes"), "_earth": False}
        )
        return prepared

    def _find(self, rows: Array, with_polygons: bool, threads: int, draw: bool = False) -> Any:
        return self._index.locate(rows, with_polygons, threads, draw)

    def locate(self, points: Data, *, threads: int | None = None) -> Locations:
        """Where each point lies, by the even-odd rule over each polygon's rings."""
        rows = as_rows(points, 2, self._earth or self._shapes)
        question = partial(self._find, kept(rows), True, thread_limit(threads))
        locations, polygons = question(False)
        return Locations(locations, polygons, question)

    def __len__(self) -> int:
        return len(self._shapes)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_index": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._shapes: _core.Column = state["_shapes"]
        self._earth: bool = state["_earth"]
        self._index = _core.Polygons(self._shapes, None, self._earth, 1)


def locate(
    polygon: Data, points: Data, *, earth: bool = False, threads: int | None = None
) -> NDArray[np.int8]:
    """For each point, 1 if it is inside `polygon`, 0 on its boundary, and -1 outside.

    The polygon is a ring, a list of rings (the shell, then holes), or a list of such parts.

    >>> locate([(0, 0), (4, 0), (0, 4)], [(1, 1), (2, 2), (3, 3)]).tolist()
    [1, 0, -1]
    """
    shapes = brought(as_column(polygon, flat="ring", rings="holes"), earth)
    rows, limit = as_rows(points, 2, bool(earth) or shapes), thread_limit(threads)
    locations: NDArray[np.int8] = _core.Polygons(shapes, rows, earth, limit).locate(
        rows, False, limit, False
    )[0]
    return locations
