"""Shortest routes round obstacles."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

import numpy as np

from . import _core
from ._input import Into, as_column, as_rows, brought, query
from ._numbers import Array, Data, thread_limit
from ._picture import Drawable, Question, kept


@dataclass(slots=True, eq=False)
class Route(Drawable):
    """The `length` and the `points`: start, bends and goal. With no route, `None` and no points."""

    length: float | None
    points: Array
    _question: Question = field(repr=False)

    @property
    def reachable(self) -> bool:
        """Whether there is a route."""
        return self.length is not None


class Router:
    """Obstacles, and perhaps a region to stay `within`, prepared for many routes.

    Each is a ring, a list of polygons, or shapes, whose open lines are thin walls. A route
    may run along a wall, but never passes between two things that touch. An end inside an obstacle
    or outside the region is a `ValueError`. With a `radius`, a route is that of the centre of a disc, and is no
    longer than the shortest for one 0.1% larger.

    >>> router = Router([[(3, -4), (3, 9), (4, 0)]])
    >>> router.route((0, 0), (6, 0)).points.tolist()
    [[0, 0], [3, -4], [6, 0]]
    >>> [found.length for found in router.routes([(0, 0, 6, 0), (0, 0, 0, 2)])]
    [10.0, 2.0]
    """

    def __init__(
        self,
        obstacles: Data = None,
        *,
        within: Data = None,
        radius: float = 0,
        earth: bool = False,
        threads: int | None = None,
    ) -> None:
        self._start(obstacles, within, radius, earth)
        self._find(np.empty((0, 4)), False, thread_limit(threads), False)

    def _start(self, obstacles: Data, within: Data, radius: float, earth: bool) -> None:
        solids = as_column([] if obstacles is None else obstacles, flat="ring", rings="polygons")
        region = None if within is None else as_column(within, flat="ring", rings="polygons")
        solids = brought(solids, earth)
        region = None if region is None else brought(region, bool(earth) or solids)
        self.__setstate__({"_shapes": (solids, region), "_earth": bool(earth), "_radius": radius})

    def _into(self) -> Into:
        solids, region = self._shapes
        return self._earth or (solids if solids.has_crs() or region is None else region)

    def _find(self, rows: Array, round_hull: bool, threads: int, draw: bool) -> Any:
        return self._scene.routes(rows, round_hull, threads, draw)

    def _routes(self, rows: Array, round_hull: bool, threads: int | None) -> list[Route]:
        found = self._find(rows, round_hull, thread_limit(threads), False)
        return [
            Route(length, points, partial(self._find, rows[row : row + 1], round_hull, 1))
            for row, (length, points) in enumerate(found)
        ]

    def route(self, start: Data, goal: Data) -> Route:
        """The shortest route from `start` to `goal`."""
        return self.routes(query(start, goal, self._into()))[0]

    def routes(self, queries: Data, *, threads: int | None = None) -> list[Route]:
        """The shortest route for each row of `x1, y1, x2, y2`."""
        return self._routes(kept(as_rows(queries, 4)), False, threads)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_scene": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._shapes: tuple[_core.Column, _core.Column | None] = state["_shapes"]
        self._earth: bool = state["_earth"]
        self._scene = _core.Scene(self._shapes[0], self._shapes[1], self._earth, state["_radius"])


def route(
    obstacles: Data,
    start: Data,
    goal: Data,
    *,
    within: Data = None,
    radius: float = 0,
    algorithm: Literal["auto", "hull"] = "auto",
    earth: bool = False,
    threads: int | None = None,
) -> Route:
    """One route, as by `Router`. `hull` is the shorter way round the hull of everything.

    >>> squares = [[(0, 0), (1, 0), (1, 1), (0, 1)], [(1, 1), (2, 1), (2, 2), (1, 2)]]
    >>> route(squares, (0, 2), (2, 0)).length
    4.0
    """
    if algorithm != "auto" and (algorithm != "hull" or within is not None):
        raise ValueError(f"algorithm must be auto, or hull with no region, not {algorithm!r}")
    router = Router.__new__(Router)
    router._start(obstacles, within, radius, earth)
    return router._routes(query(start, goal, router._into()), algorithm == "hull", threads)[0]
