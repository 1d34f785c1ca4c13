"""Shortest paths on grids."""

from functools import partial
from typing import Any, Literal

import numpy as np

from . import _core
from ._input import as_point, as_rows, query
from ._numbers import Array, Data, Floats, thread_limit, warn
from ._paths import Algorithm, Path, Settings, checked_settings, matrix_of
from ._picture import kept


class Grid:
    """Square cells, prepared for many searches.

    `free[y, x]` is true where the cell `(x, y)` can be walked on, and all such cells cost 1. Or else
    `costs[y, x]` is the cost of crossing it, and one that is `inf`, `nan` or masked is blocked. A step costs
    its length times the mean of its two cells.

    A cell has 4 or 8 `neighbours`. With `corners` of `avoid`, both cells beside a diagonal step must be
    free; with `cut` one may be blocked, and with `squeeze` both.

    >>> Grid([[True, False, True], [True, True, True]]).path((0, 0), (2, 0)).cost
    4.0
    >>> Grid(costs=[[1, 9, 1], [1, 2, 1]], neighbours=4).path((0, 0), (2, 0)).cost
    5.0
    """

    def __init__(
        self,
        free: Data = None,
        *,
        costs: Data = None,
        neighbours: Literal[4, 8] = 8,
        corners: Literal["avoid", "cut", "squeeze"] = "avoid",
    ) -> None:
        if (free is None) == (costs is None):
            raise ValueError("give either free or costs")
        self._cells = _free_cells(free) if costs is None else _cell_costs(costs)
        self._moves = neighbours, corners
        each = np.where(self._cells, 1.0, np.inf) if costs is None else self._cells
        self._grid = _core.World.grid(each, neighbours, corners)

    def _find(self, rows: Array, settings: Settings, threads: int, draw: bool) -> Any:
        return self._grid.paths(rows, settings, threads, draw)

    def path(
        self,
        start: Data,
        goal: Data,
        *,
        algorithm: Algorithm = "auto",
        max_cost: float | None = None,
        max_expansions: int | None = None,
    ) -> Path:
        """The shortest path between two cells. On a plain grid, `auto` is jump point search."""
        return self.paths(
            query(start, goal),
            algorithm=algorithm,
            max_cost=max_cost,
            max_expansions=max_expansions,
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
        rows, settings = (
            kept(as_rows(queries, 4)),
            checked_settings(algorithm, max_cost, max_expansions),
        )
        found = self._find(rows, settings, thread_limit(threads), False)
        return [
            Path(
                outcome,
                cost,
                cells,
                cells,
                expanded,
                shortest,
                partial(self._find, rows[row : row + 1], settings, 1),
            )
            for row, (outcome, cost, cells, expanded, shortest) in enumerate(found)
        ]

    def costs_from(self, start: Data, *, max_cost: float | None = None) -> Floats:
        """The cost from `start` to each cell, as `[y, x]`; `inf` where no path costs at most `max_cost`.

        >>> Grid([[1, 0], [1, 1]]).costs_from((0, 0)).tolist()
        [[0.0, inf], [1.0, 2.0]]
        """
        everywhere = np.arange(self._cells.size, dtype=np.int64)
        costs = self._grid.costs(self._grid.cells(as_point(start)), everywhere, max_cost, 1)
        return costs.reshape(self._cells.shape)

    def cost_matrix(
        self,
        starts: Data,
        goals: Data = None,
        *,
        max_cost: float | None = None,
        threads: int | None = None,
    ) -> Floats:
        """As `costs_from`, with a row for each start and a column for each goal, or else for each start."""
        rows = self._grid.cells(as_rows(starts))
        columns = rows if goals is None else self._grid.cells(as_rows(goals))
        return matrix_of(self._grid, rows, columns, max_cost, threads)

    def __reduce__(self) -> tuple[Any, tuple[()]]:
        cells: dict[str, Any] = {"free" if self._cells.dtype == bool else "costs": self._cells}
        return partial(Grid, **cells, neighbours=self._moves[0], corners=self._moves[1]), ()


def _free_cells(free: Data) -> Array:
    cells = np.asarray(free)
    if cells.ndim != 2 or cells.dtype.kind not in "biu":
        advice = "; give costs as costs=" if cells.dtype.kind == "f" else ""
        raise ValueError(
            f"expected a two-dimensional array of booleans, not {cells.dtype} of shape {cells.shape}{advice}"
        )
    is_free = np.ascontiguousarray(cells.view(np.uint8) != 0 if cells.dtype == bool else cells != 0)
    if cells.dtype != bool and is_free.any() and np.ptp(cells[is_free]):
        warn(
            "the grid's values differ, but they are not costs: each cell that is not 0 is free; "
            "give costs as costs="
        )
    return is_free


def _cell_costs(costs: Data) -> Array:
    # A pandas frame of nullable numbers would give objects.
    given = (
        costs.to_numpy(np.float64, na_value=np.nan) if hasattr(costs, "iloc") else np.asarray(costs)
    )
    if given.ndim != 2 or given.dtype.kind not in "iuf":
        raise ValueError(
            f"expected a two-dimensional array of numbers, not {given.dtype} of shape {given.shape}"
        )
    cells = given.astype(np.float64, order="C")
    cells[np.isnan(cells) | np.ma.getmask(costs)] = np.inf
    for y, x in np.argwhere((cells < 0) | (cells > 1e308) & (cells < np.inf))[:1].tolist():
        raise ValueError(
            f"the cell ({x}, {y}) costs {given[y, x]}, but a cost is from 0 to 1e308; inf blocks a cell"
        )
    return cells
