"""Shortest routes round obstacles."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from . import _core
from ._arrays import Array, Data, as_point, as_rows, is_whole, stacked, thread_limit, widened
from ._picture import Drawable, Picture
from ._shapes import Shape, are_whole, as_separate_shapes, merged


@dataclass(slots=True, eq=False)
class Route(Drawable):
    """The `length` and the `points`: start, bends and goal. With no route, `None` and no points."""

    length: float | None
    points: Array
    _input: tuple[Shape, Shape | None, Array] = field(repr=False)

    @property
    def reachable(self) -> bool:
        """Whether there is a route."""
        return self.length is not None

    def _picture(self) -> Picture:
        obstacles, region, ends = self._input
        picture = Picture(
            "Route", "there is none" if self.length is None else f"length {self.length:g}"
        )
        picture.add_shape("other", "region", region or Shape()).add_shape(
            "input", "obstacles", obstacles
        )
        return picture.add("lines", "answer", "route", self.points).add(
            "points", "answer", "route", ends
        )


def _solids(data: Data) -> Shape:
    """The polygons, copied, with each open line as a ring that goes there and back."""
    solids = Shape()
    for shape in [] if data is None else as_separate_shapes(data):
        solids.polygons += [[ring.copy() for ring in rings] for rings in shape.polygons]
        solids.polygons += [[np.concatenate((line, line[::-1]))] for line in shape.lines]
    return solids


class Router:
    """Obstacles, and perhaps a region to stay `within`, prepared for many routes.

    Each is a ring, a list of polygons, or Shapely geometry, whose open lines are thin walls. A route
    may run along a wall, but never passes between two things that touch. An end inside an obstacle
    or outside the region is a `ValueError`.

    >>> router = Router([[(3, -4), (3, 9), (4, 0)]])
    >>> router.route((0, 0), (6, 0)).points.tolist()
    [[0, 0], [3, -4], [6, 0]]
    >>> [found.length for found in router.routes([(0, 0, 6, 0), (0, 0, 0, 2)])]
    [10.0, 2.0]
    """

    def __init__(
        self, obstacles: Data = None, *, within: Data = None, threads: int | None = None
    ) -> None:
        self._obstacles = _solids(obstacles)
        self._region = None if within is None else _solids(within)
        self._whole = are_whole([self._obstacles, self._region or Shape()])
        self._routers: dict[bool, _core.Router] = {}
        self._router(self._whole, thread_limit(threads))

    def _router(self, whole: bool, threads: int) -> _core.Router:
        if whole not in self._routers:
            region = None if self._region is None else self._region.widened(whole).polygons
            self._routers[whole] = _core.Router(
                self._obstacles.widened(whole).polygons, region, whole, threads
            )
        return self._routers[whole]

    def route(self, start: Data, goal: Data) -> Route:
        """The shortest route from `start` to `goal`."""
        return self.routes(stacked([as_point(start), as_point(goal)]).reshape(1, 4))[0]

    def routes(self, queries: Data, *, threads: int | None = None) -> list[Route]:
        """The shortest route for each row of `x1, y1, x2, y2`."""
        rows, limit = as_rows(queries, 4), thread_limit(threads)
        whole = self._whole and is_whole([rows])
        ends = widened(rows, whole).reshape(-1, 2)
        found = self._router(whole, limit).routes(ends, limit)
        routes = []
        for one, row in zip(found, rows, strict=True):
            length, points = one or (None, ends[:0])
            routes.append(Route(length, points, (self._obstacles, self._region, row)))
        return routes

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "_routers": {}}


def route(
    obstacles: Data,
    start: Data,
    goal: Data,
    *,
    within: Data = None,
    algorithm: Literal["auto", "hull"] = "auto",
    threads: int | None = None,
) -> Route:
    """One route, as by `Router`. `hull` is the shorter way round the hull of everything.

    >>> squares = [[(0, 0), (1, 0), (1, 1), (0, 1)], [(1, 1), (2, 1), (2, 2), (1, 2)]]
    >>> route(squares, (0, 2), (2, 0)).length
    4.0
    """
    if algorithm == "auto":
        return Router(obstacles, within=within, threads=threads).route(start, goal)
    if algorithm != "hull" or within is not None:
        raise ValueError(f"algorithm must be auto, or hull with no region, not {algorithm!r}")
    shape = merged([] if obstacles is None else as_separate_shapes(obstacles))
    points = stacked([as_point(start), as_point(goal), *shape.arrays()])
    return Route(*_core.hull_detour(points), (shape, None, points[:2]))
