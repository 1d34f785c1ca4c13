"""Partitions as tasks, and the few points that stand for one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from operator import getitem
from typing import Any, TypeAlias, TypeVar, cast
from uuid import uuid4

import numpy as np
from dask.delayed import Delayed, delayed
from dask.highlevelgraph import HighLevelGraph

from .._frames import coordinate_columns, is_frame, read
from .._input import as_rows
from .._numbers import Array, Data, Indices, stacked
from .._points import OnPoints

_MERGED_AT_ONCE = 8

Columns: TypeAlias = Sequence[Any] | None
Result = TypeVar("Result", bound=OnPoints)


def partitions(data: Data, columns: Columns) -> list[Any]:
    """A delayed `(n, 2)` array for each partition, in order."""
    if hasattr(data, "rechunk"):
        if data.ndim != 2 or data.shape[1] != 2 or columns is not None:
            raise ValueError(
                f"expected an array of shape (n, 2) and no columns, but its shape is {data.shape}"
            )
        blocks = (data if len(data.chunks[1]) == 1 else data.rechunk({1: 2})).to_delayed().ravel()
    elif hasattr(data, "map_partitions"):
        frame = data if columns is None else data[list(columns)]
        blocks, sample = frame.to_delayed(), frame._meta_nonempty
        if is_frame(sample) and not hasattr(sample, "total_bounds"):
            # Chosen once, from names and types, since the values of partitions could disagree.
            chosen = coordinate_columns(sample, 2)
            return [task(_rows)(block, chosen) for block in blocks]
    else:
        raise TypeError(f"expected a Dask array or data frame, not {type(data).__name__}")
    return [task(as_rows)(block) for block in blocks]


def _rows(frame: Any, chosen: list[int]) -> Array:
    return as_rows(read(frame, chosen, 2))


def task(function: Callable[..., Any]) -> Any:
    return delayed(function)


def exchanged(hands: Sequence[Any], count: int) -> list[Any]:
    """Of delayed sequences of `count` pieces, a delayed list for each place: that piece of each.

    It is one layer of the graph. A delayed piece for each pair would take longer to plan than to run.
    """
    name = f"exchange-{uuid4().hex}"
    layer: dict[Any, Any] = {}
    for at in range(count):
        pieces = {
            (f"piece-{name}", at, own): (getitem, hand.key, at) for own, hand in enumerate(hands)
        }
        layer |= pieces
        layer[name, at] = list, list(pieces)
    graph = HighLevelGraph.from_collections(name, layer, hands)
    return [Delayed((name, at), graph, layer=name) for at in range(count)]


def merged(level: list[Any], merge: Callable[[Sequence[Any]], Any]) -> Any:
    """One delayed result of many, by a tree of merges that keeps their order."""
    while len(level) > 1:
        groups = (level[at : at + _MERGED_AT_ONCE] for at in range(0, len(level), _MERGED_AT_ONCE))
        level = [task(merge)(group) if len(group) > 1 else group[0] for group in groups]
    return level[0]


@dataclass
class Few:
    """Some `points` out of `count`, with their `rows` ascending; or the first row that is not finite."""

    count: int
    rows: Indices
    points: Array
    bad_row: int | None = None

    @staticmethod
    def of(points: Array, choose: Callable[[Array], Indices]) -> "Few":
        """The rows of one partition that `choose` picks."""
        return Few(len(points), np.arange(len(points)), points).narrowed(choose)

    @staticmethod
    def joined(parts: Sequence["Few"]) -> "Few":
        """What stands for consecutive partitions together."""
        firsts = np.cumsum([0, *(part.count for part in parts)]).tolist()
        placed = list(zip(firsts, parts, strict=False))
        bad_row = next(
            (first + part.bad_row for first, part in placed if part.bad_row is not None), None
        )
        rows = np.concatenate([first + part.rows for first, part in placed])
        return Few(firsts[-1], rows, stacked([part.points for part in parts]), bad_row)

    def narrowed(self, choose: Callable[[Array], Indices]) -> "Few":
        try:
            kept = np.unique(choose(self.points))
        except ValueError:
            # Only the last merge knows the row's number among all partitions.
            bad = np.flatnonzero(~np.isfinite(self.points).all(axis=1))
            if not len(bad):
                raise
            return Few(
                self.count, self.rows[:0].copy(), self.points[:0].copy(), int(self.rows[bad[0]])
            )
        return replace(self, rows=self.rows[kept], points=self.points[kept])

    def checked(self) -> "Few":
        if self.bad_row is not None:
            raise ValueError(f"row {self.bad_row} has a coordinate that is NaN or infinite")
        return self

    def renumbered(self, result: Result) -> Result:
        """A result on these points, with their rows among all."""
        question = cast(partial[Any], result._question)
        numbered = question.args[0], self.rows.tolist()
        result._question = partial(question.func, numbered, *question.args[1:])
        result.indices = self.rows[result.indices]
        return result
