"""Shortest paths in graphs."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, TypeAlias

import numpy as np

from . import _core, _frames, _shapes
from ._input import as_point, as_rows, brought, shapes_in
from ._numbers import Array, Data, Floats, borrowable, stacked, thread_limit
from ._picture import Drawable, Question

Algorithm = Literal["auto", "astar", "dijkstra", "greedy"]
Outcome = Literal["found", "unreachable", "gave-up"]
#: The algorithm, and the limits on cost and on expansions.
Settings: TypeAlias = tuple[str, float | None, int | None]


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
    _question: Question = field(repr=False)

    def to_svg(self) -> str:
        """The network and the path, as an SVG document."""
        if self.points is None:
            raise ValueError("a path can be drawn only if the graph has places")
        return str(self._question(True))

    def _repr_svg_(self) -> str | None:  # type: ignore[override]
        return None if self.points is None else self.to_svg()


class Graph:
    """A network, prepared for many searches.

    `edges` are rows of `from, to` or `from, to, weight`, or a data frame, whose ends, weights and
    directions are found as in a file. Nodes are any hashable names; with an array of `places` they are
    its rows, and a dict gives the place of each name. With no weights, an edge costs its length, or
    else 1. With `earth`, places are longitude and latitude, and lengths are metres; `great_circle` is
    the same on a sphere. No path passes through a node that is in `ends_only`.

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
        earth: bool = False,
        ends_only: Iterable[Hashable] = (),
    ) -> None:
        self._earth = bool(earth)
        self._places = (
            None
            if places is None
            else stacked(
                [
                    as_rows(
                        list(places.values()) if isinstance(places, dict) else places,
                        2,
                        self._earth,
                    )
                ]
            )
        )
        known = (
            places
            if isinstance(places, dict)
            else range(0 if self._places is None else len(self._places))
        )
        self._numbers: dict[Hashable, int] = {name: number for number, name in enumerate(known)}
        rows, are_arcs = (
            _frames.edge_rows(edges, one_way) if _frames.is_frame(edges) else (_rows(edges), False)
        )
        self._options = bool(one_way or are_arcs), _ruler(great_circle, earth)
        self._edges = self._read(rows)
        self._names = np.fromiter(self._numbers, dtype=object, count=len(self._numbers))
        if all(isinstance(name, int) and abs(name) < 2**63 for name in self._numbers):
            self._names = self._names.astype(np.int64)
        self._ends_only = [self._number(name) for name in ends_only]
        self._worlds: dict[bool, _core.World] = {}
        self._world()

    @classmethod
    def from_lines(
        cls, lines: Data, *, one_way: bool = False, great_circle: bool = False, earth: bool = False
    ) -> "Graph":
        """The network of lines that are joined wherever they share a vertex.

        A `oneway` among their attributes is read as in a file, unless `one_way` is set.

        >>> graph = Graph.from_lines([[(0, 0), (3, 4)], [(3, 4), (3, 0)]])
        >>> graph.path(graph.nearest((0, 1)), graph.nearest((3, 0))).cost
        9.0
        """
        shapes = shapes_in(lines)
        places, edges, counts = _core.join_lines(
            _shapes.lines(map(as_rows, lines)) if shapes is None else brought(shapes, earth),
            _ruler(great_circle, earth),
        )
        ways = None if one_way else _frames.open_ways(lines)
        if ways is not None and len(ways) == len(counts):
            is_open = np.repeat(ways.reshape(-1, 2), counts, axis=0)
            edges, one_way = np.stack([edges, edges[:, ::-1]], axis=1)[is_open], True
        return cls(edges, places=places, one_way=one_way, great_circle=great_circle, earth=earth)

    def _read(self, rows: Iterable[Any]) -> tuple[Array, Array | None]:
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
        if not weights:
            return pairs, None
        try:
            costs = np.array(weights, np.float64)
        except (TypeError, ValueError) as error:
            raise ValueError(f"a weight is not a number: {error}") from None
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

    def _world(self, named: bool = False) -> _core.World:
        """Only pictures and explanations need the names as text."""
        if named not in self._worlds:
            nodes = len(self._names), [str(name) for name in self._names] if named else []
            ends, weights = self._edges
            edges = borrowable(ends), None if weights is None else borrowable(weights)
            places = None if self._places is None else borrowable(self._places)
            self._worlds[named] = _core.World.network(
                nodes, edges, places, *self._options, self._ends_only
            )
        return self._worlds[named]

    def _find(self, pairs: Array, settings: Settings, threads: int, draw: bool) -> Any:
        return self._world(draw).paths(pairs, settings, threads, draw)

    def _pairs(self, queries: Iterable[Iterable[Hashable]]) -> Array:
        return as_rows([[self._number(name) for name in one] for one in queries]).astype(np.int64)

    def nearest(self, point: Data) -> Any:
        """The node whose place is nearest to `point`."""
        return self._names.item(self._world().nearest(as_point(point, self._earth)))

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
        pairs, settings = (
            self._pairs(queries),
            checked_settings(algorithm, max_cost, max_expansions),
        )
        found, places = self._find(pairs, settings, thread_limit(threads), False), self._places
        return [
            Path(
                outcome,
                cost,
                self._names[nodes],
                None if places is None else places[nodes],
                expanded,
                shortest,
                partial(self._find, pairs[row : row + 1], settings, 1),
            )
            for row, (outcome, cost, nodes, expanded, shortest) in enumerate(found)
        ]

    @property
    def nodes(self) -> Array:
        """Their names, in the order of `costs_from`."""
        return self._names.copy()

    def costs_from(self, start: Hashable, *, max_cost: float | None = None) -> Floats:
        """The cost from `start` to each of the `nodes`; `inf` where no path costs at most `max_cost`.

        >>> graph = Graph([("a", "b", 3), ("b", "c", 1), ("x", "y", 1)])
        >>> dict(zip(graph.nodes, graph.costs_from("a").tolist()))
        {'a': 0.0, 'b': 3.0, 'c': 4.0, 'x': inf, 'y': inf}
        """
        everywhere = np.arange(len(self._names), dtype=np.int64)
        return self._world().costs([self._number(start)], everywhere, max_cost, 1)

    def cost_matrix(
        self,
        starts: Iterable[Hashable],
        goals: Iterable[Hashable] | None = None,
        *,
        max_cost: float | None = None,
        threads: int | None = None,
    ) -> Floats:
        """As `costs_from`, with a row for each start and a column for each goal, or else for each start.

        >>> Graph([("a", "b", 3), ("b", "c", 1)]).cost_matrix(["a", "c"]).tolist()
        [[0.0, 4.0], [4.0, 0.0]]
        """
        if isinstance(starts, str) or isinstance(goals, str):
            raise TypeError("expected a list of nodes, not one name")
        rows = [self._number(name) for name in starts]
        columns = rows if goals is None else [self._number(name) for name in goals]
        return matrix_of(self._world(), rows, columns, max_cost, threads)

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "_worlds": {}}


def matrix_of(
    world: _core.World,
    starts: list[int],
    goals: list[int],
    max_cost: float | None,
    threads: int | None,
) -> Floats:
    costs = world.costs(starts, np.array(goals, np.int64), max_cost, thread_limit(threads))
    return costs.reshape(len(starts), len(goals))


def _ruler(great_circle: bool, earth: bool) -> str:
    if great_circle and earth:
        raise ValueError("give great_circle or earth, not both")
    return "ellipsoid" if earth else "sphere" if great_circle else "plane"


def _rows(edges: Data) -> Iterable[Any]:
    if isinstance(edges, np.ndarray):
        return list(edges.tolist())
    # The third item of an edge of a NetworkX multigraph is its key, and no weight.
    if type(edges).__module__.startswith("networkx.") and "Multi" in type(edges).__name__:
        has_keys = getattr(edges, "keys", False)
        return [edge[:2] + edge[3:] for edge in edges] if has_keys else list(edges)
    rows: Iterable[Any] = edges
    return rows


def checked_settings(
    algorithm: str, max_cost: float | None, max_expansions: int | None
) -> Settings:
    if max_expansions is not None and max_expansions < 0:
        raise ValueError(f"max_expansions must be 0 or more, not {max_expansions}")
    return algorithm, max_cost, max_expansions
