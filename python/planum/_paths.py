"""Shortest paths in graphs and on grids."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, cast

import numpy as np

from . import _core
from ._arrays import (
    Array,
    Data,
    as_point,
    as_rows,
    borrowable,
    geometries,
    is_whole,
    stacked,
    thread_limit,
    widened,
)
from ._picture import Drawable, Picture
from ._shapes import as_shapes, merged

Algorithm = Literal["auto", "astar", "dijkstra", "greedy"]
Outcome = Literal["found", "unreachable", "gave-up"]
#: From this many queries on, landmarks repay their preparation.
_MANY_QUERIES = 100


@dataclass(slots=True, eq=False)
class Path(Drawable):
    """The `cost`, the nodes or cells of the `path`, and their `points` if they have places.

    Unless `outcome` is `found`, `cost` is `None` and the path is empty. `expanded` counts the nodes
    taken from the queue, and `shortest` is false for a greedy search.
    """

    outcome: Outcome
    cost: float | None
    path: Array
    points: Array | None
    expanded: int
    shortest: bool
    _input: "Graph | Grid" = field(repr=False)

    def _picture(self) -> Picture:
        picture = Picture("Path", self.outcome if self.cost is None else f"cost {self.cost:g}")
        if self.points is None:
            raise ValueError("a path can be drawn only if the graph has places")
        self._input._draw(picture)
        return picture.add("lines", "answer", "path", self.points)

    def _repr_svg_(self) -> str | None:  # type: ignore[override]
        return None if self.points is None else self.to_svg()


class Graph:
    """A network, prepared for many searches.

    `edges` are rows of `from, to` or `from, to, weight`. Nodes are any hashable names; with an array
    of `places` they are its rows, and a dict gives the place of each name. With no weights, an edge
    costs its length, or else 1. With `great_circle`, places are longitude and latitude, and lengths
    are metres. No path passes through a node that is in `ends_only`.

    >>> graph = Graph([("s", "a", 3), ("s", "b", 5), ("a", "b", 1), ("b", "t", 4)], one_way=True)
    >>> found = graph.path("s", "t")
    >>> found.cost, found.path.tolist()
    (8.0, ['s', 'a', 'b', 't'])
    """

    def __init__(
        self,
        edges: Data,
        *,
        places: Data = None,
        one_way: bool = False,
        great_circle: bool = False,
        ends_only: Iterable[Hashable] = (),
    ) -> None:
        self._great_circle = great_circle
        self._places = (
            None
            if places is None
            else stacked([as_rows(list(places.values()) if isinstance(places, dict) else places)])
        )
        known = (
            places
            if isinstance(places, dict)
            else range(0 if self._places is None else len(self._places))
        )
        self._numbers: dict[Hashable, int] = {name: number for number, name in enumerate(known)}
        ends, weights = self._read(edges)
        self._names = np.fromiter(self._numbers, dtype=object, count=len(self._numbers))
        if all(isinstance(name, int) and abs(name) < 2**63 for name in self._numbers):
            self._names = self._names.astype(np.int64)
        self._arcs = (
            (ends, weights) if one_way else (np.vstack((ends, ends[:, ::-1])), np.tile(weights, 2))
        )
        self._ends_only = [self._number(name) for name in ends_only]
        self._graphs: dict[bool, _core.Graph] = {}
        self._graph(False)

    @classmethod
    def from_lines(
        cls, lines: Data, *, one_way: bool = False, great_circle: bool = False
    ) -> "Graph":
        """The network of lines that are joined wherever they share a vertex.

        >>> graph = Graph.from_lines([[(0, 0), (3, 4)], [(3, 4), (3, 0)]])
        >>> graph.path(graph.nearest((0, 1)), graph.nearest((3, 0))).cost
        9.0
        """
        shapely_lines = geometries(lines) is not None
        chains = (
            list(merged(as_shapes(lines, flat_is_ring=False)).arrays())
            if shapely_lines
            else [as_rows(line) for line in lines]
        )
        whole = is_whole(chains)
        places, edges = _core.join_lines([widened(chain, whole) for chain in chains], whole)
        return cls(edges, places=places, one_way=one_way, great_circle=great_circle)

    def _read(self, edges: Data) -> tuple[Array, Array]:
        rows = (
            edges.itertuples(index=False)
            if hasattr(edges, "iloc")
            else edges.tolist()
            if isinstance(edges, np.ndarray)
            else edges
        )
        ends: list[list[int]] = []
        weights: list[float] = []
        for number, row in enumerate(rows):
            if not isinstance(row, Sequence) or isinstance(row, str) or len(row) not in (2, 3):
                raise ValueError(f"row {number} is not `from, to` or `from, to, weight`")
            # An array with float weights has float nodes too.
            names = [
                int(name) if isinstance(name, float) and name.is_integer() else name
                for name in row[:2]
            ]
            if self._places is None:
                for name in names:
                    self._numbers.setdefault(name, len(self._numbers))
            ends.append([self._number(name) for name in names])
            weights += row[2:]
            if len(weights) not in (0, len(ends)):
                raise ValueError(f"row {number} differs from the others in having a weight")
        pairs = np.array(ends, np.int64).reshape(-1, 2)
        if not weights and self._places is not None:
            return pairs, _core.lengths(self._places[pairs].reshape(-1, 4), self._great_circle)
        costs = np.array(weights, np.float64) if weights else np.ones(len(pairs))
        for number in np.flatnonzero(~(np.isfinite(costs) & (costs >= 0)))[:1].tolist():
            raise ValueError(
                f"row {number} has the weight {costs[number]}; it must be finite and 0 or more"
            )
        return pairs, costs

    def _number(self, name: Hashable) -> int:
        try:
            return self._numbers[name]
        except (KeyError, TypeError):
            raise ValueError(f"there is no node {name!r}") from None

    def _graph(self, landmarks: bool) -> _core.Graph:
        if landmarks not in self._graphs:
            places = None if self._places is None else self._places.astype(np.float64)
            arcs = borrowable(self._arcs[0]), borrowable(self._arcs[1])
            self._graphs[landmarks] = _core.Graph(
                len(self._names), arcs, places, self._great_circle, self._ends_only, landmarks
            )
        return self._graphs[landmarks]

    def _draw(self, picture: Picture) -> None:
        picture.add(
            "segments",
            "muted",
            "network",
            [] if self._places is None else self._places[self._arcs[0]],
        )

    def nearest(self, point: Data) -> Any:
        """The node whose place is nearest to `point`."""
        if self._places is None or not len(self._places):
            raise ValueError("the nodes have no places")
        at = as_point(point)
        whole = is_whole([self._places, at])
        node = _core.nearest_node(
            widened(self._places, whole), widened(at, whole)[0].tolist(), self._great_circle
        )
        return self._names.item(cast(int, node))

    def path(
        self,
        start: Hashable,
        goal: Hashable,
        *,
        algorithm: Algorithm = "auto",
        max_cost: float | None = None,
        max_expansions: int | None = None,
    ) -> Path:
        """The shortest path from `start` to `goal`, up to the rounding of its sums."""
        return self.paths(
            [(start, goal)], algorithm=algorithm, max_cost=max_cost, max_expansions=max_expansions
        )[0]

    def paths(
        self,
        queries: Iterable[Iterable[Hashable]],
        *,
        algorithm: Algorithm = "auto",
        max_cost: float | None = None,
        max_expansions: int | None = None,
        threads: int | None = None,
    ) -> list[Path]:
        """`path` for each pair of nodes. From 100 pairs on, `auto` prepares landmarks and keeps them."""
        pairs = as_rows([[self._number(name) for name in query] for query in queries]).astype(
            np.int64
        )
        graph = self._graph(algorithm == "auto" and len(pairs) >= _MANY_QUERIES)
        found = graph.paths(
            pairs, _settings(algorithm, max_cost, max_expansions), thread_limit(threads)
        )
        places, shortest = self._places, algorithm != "greedy"
        return [
            Path(
                cast(Outcome, outcome),
                cost,
                self._names[nodes],
                None if places is None else places[nodes],
                expanded,
                shortest,
                self,
            )
            for outcome, cost, nodes, expanded in found
        ]

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "_graphs": {}}


class Grid:
    """Square cells, searched in eight directions with no cutting of corners.

    `free[y, x]` is true where the cell `(x, y)` can be walked on.

    >>> Grid([[True, False, True], [True, True, True]]).path((0, 0), (2, 0)).cost
    4.0
    """

    def __init__(self, free: Data) -> None:
        cells = np.asarray(free)
        if cells.ndim != 2 or cells.dtype.kind not in "biu":
            raise ValueError(
                f"expected a two-dimensional array of booleans, not {cells.dtype} of shape {cells.shape}"
            )
        self._free = np.ascontiguousarray(
            cells.view(np.uint8) != 0 if cells.dtype == bool else cells != 0
        )
        self._grid = _core.Grid(self._free)

    def _draw(self, picture: Picture) -> None:
        widths = np.full(self._free.size, self._free.shape[1])
        picture.add("cells", "muted", "blocked", np.column_stack((widths, ~self._free.ravel())))

    def path(
        self,
        start: Data,
        goal: Data,
        *,
        algorithm: Algorithm = "auto",
        max_cost: float | None = None,
        max_expansions: int | None = None,
    ) -> Path:
        """The shortest path between two cells. `auto` is jump point search."""
        query = stacked([as_point(start), as_point(goal)]).reshape(1, 4)
        return self.paths(
            query, algorithm=algorithm, max_cost=max_cost, max_expansions=max_expansions
        )[0]

    def paths(
        self,
        queries: Data,
        *,
        algorithm: Algorithm = "auto",
        max_cost: float | None = None,
        max_expansions: int | None = None,
        threads: int | None = None,
    ) -> list[Path]:
        """`path` for each row of `x1, y1, x2, y2`."""
        rows = as_rows(queries, 4)
        is_cell = (
            (rows == np.floor(rows)) & (rows >= 0) & (rows < np.tile(self._free.shape[::-1], 2))
        )
        for row in np.flatnonzero(~is_cell.all(axis=1))[:1].tolist():
            raise ValueError(
                f"row {row} has an end that is not a cell of the grid: {rows[row].tolist()}"
            )
        found = self._grid.paths(
            rows.astype(np.int64).reshape(-1, 2),
            _settings(algorithm, max_cost, max_expansions),
            thread_limit(threads),
        )
        return [
            Path(cast(Outcome, outcome), cost, cells, cells, expanded, algorithm != "greedy", self)
            for outcome, cost, cells, expanded in found
        ]

    def __reduce__(self) -> tuple[type["Grid"], tuple[Array]]:
        return Grid, (self._free,)


def _settings(
    algorithm: str, max_cost: float | None, max_expansions: int | None
) -> tuple[str, float | None, int | None]:
    if max_expansions is not None and max_expansions < 0:
        raise ValueError(f"max_expansions must be 0 or more, not {max_expansions}")
    return algorithm, max_cost, max_expansions
