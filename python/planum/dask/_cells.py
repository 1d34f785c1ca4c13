"""Cutting the plane into cells of about equal work, and dealing rows out to them.

A sample of both sides chooses the cuts, as in a k-d tree. A row goes to each cell that its box meets. Where cuts
cannot part the rows, as where they pile up on one spot or are all large, the cell's rows are cut into slices instead,
and each slice of one side meets each of the other. Boxes are floats that hold their shapes, so no pair is lost.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from dask.base import compute

import planum

from .._numbers import Floats, Indices
from ._partitions import exchanged, task
from ._shapes import Geometries, bare, first_rows, joined

#: How many rows of a partition stand for it.
SAMPLE = 512
#: The bytes of a row, over those of its vertices, counted in vertices.
_ROW = 4
#: No cell is cut below this many vertices, or one and a half times those of a side's average partition.
_LEAST_LOAD = 64
_LARGEST = np.finfo(float).max

#: Some rows, by their numbers among all, and their shapes.
Share: TypeAlias = tuple[Indices, planum.Geometries]
#: How far to look from each of some shapes.
Reach: TypeAlias = Callable[[planum.Geometries], Any]


@dataclass
class Survey:
    """What one pass over a column shows: where its partitions start, and a sample with the weight of each row."""

    firsts: Indices
    #: For each, one vertex.
    vertices: planum.Geometries
    boxes: Floats
    loads: Floats


def _sample(shapes: planum.Geometries, size: int) -> Survey:
    sizes = shapes._column.sizes()
    loads = np.where(sizes > 0, sizes + _ROW, 0)
    # Rows are drawn in proportion to their loads, so each draw stands for an equal share.
    marks = (np.arange(size) + np.random.default_rng(0).random(size)) * (loads.sum() / size)
    drawn = np.searchsorted(loads.cumsum(), marks[marks < loads.sum()], side="right")
    rows, counts = np.unique(drawn, return_counts=True)
    some = bare(shapes)[rows]
    vertices = planum.Geometries(some._column.vertices()[first_rows(sizes[rows])[:-1]])
    return Survey(
        first_rows([len(shapes)]), vertices, planum.each.bounds(some), counts * (loads.sum() / size)
    )


def surveyed(*sides: Geometries, size: int = SAMPLE) -> list[Survey]:
    samples = compute(*([task(_sample)(part, size) for part in side.partitions] for side in sides))
    return [
        Survey(
            first_rows([part.firsts[1] for part in parts]),
            joined([part.vertices for part in parts]),
            np.concatenate([part.boxes for part in parts]),
            np.concatenate([part.loads for part in parts]),
        )
        for parts in samples
    ]


def blank(shapes: Geometries) -> planum.Geometries:
    """No rows, in their coordinate system."""
    none: planum.Geometries = task(bare)(shapes.partitions[0])[:0].compute()
    return none


def in_one_system(a: Geometries, b: Geometries) -> tuple[Geometries, Geometries]:
    """Both, with no attributes, and in the coordinate system of the first partition."""
    system = blank(a)
    return a.map(bare, system), b.map(bare, system)


def grown(boxes: Floats, reach: Any) -> Floats:
    """Boxes that hold all that is within `reach` of what these were rounded from."""
    if reach is None:
        return boxes
    signs = np.array([-1, -1, 1, 1])
    with np.errstate(over="ignore"):
        # The reach and the corner were each rounded once, and so is their sum.
        farther = np.nextafter(boxes, signs * np.inf) + signs * np.nextafter(reach, np.inf).reshape(
            -1, 1
        )
    wider: Floats = np.nextafter(farther, signs * np.inf).clip(-_LARGEST, _LARGEST)
    return wider


class Cell(NamedTuple):
    """It has the points from its `low` corner up to its `high` one, but not those on its top or right side."""

    low: tuple[float, float]
    high: tuple[float, float]
    #: For each side, the numbers of its slices among those of all cells.
    slices: tuple[range, range]


class Cut(NamedTuple):
    axis: int
    at: float
    below: "Cut | Cell"
    above: "Cut | Cell"


class Plan:
    """The cells for two sides, given a sample of the boxes of each."""

    def __init__(self, boxes: Sequence[Floats], surveys: Sequence[Survey]) -> None:
        loads = [survey.loads for survey in surveys]
        self._most = max(
            _LEAST_LOAD, *(1.5 * own.loads.sum() / (len(own.firsts) - 1) for own in surveys)
        )
        self.cells: list[Cell] = []
        self.slice_counts = [0, 0]
        sides = np.repeat([0, 1], [len(own) for own in loads])
        self._root = self._divide(
            np.concatenate(boxes), np.concatenate(loads), sides, (-np.inf,) * 2, (np.inf,) * 2
        )

    def _divide(
        self, boxes: Floats, loads: Floats, sides: Indices, low: Any, high: Any
    ) -> Cut | Cell:
        total = loads.sum()
        if total > self._most:
            shares = math.ceil(total / self._most)
            cuts = [
                _cut(boxes, loads, axis, shares // 2 / shares, low[axis], high[axis])
                for axis in (0, 1)
            ]
            # Of two cuts that double few rows, the one across the longer side makes the fatter cells.
            cost, _, axis, at = min(
                (max(own[0], 1.02), -own[2], axis, own[1]) for axis, own in enumerate(cuts)
            )
            if cost < 1.4:
                top, bottom = (
                    tuple(at if k == axis else corner[k] for k in (0, 1)) for corner in (high, low)
                )
                parts = [(boxes[:, axis] < at, low, top), (boxes[:, 2 + axis] >= at, bottom, high)]
                below, above = (
                    self._divide(boxes[own], loads[own], sides[own], *corners)
                    for own, *corners in parts
                )
                return Cut(axis, at, below, above)
        counts = [max(1, math.ceil(loads[sides == side].sum() / self._most)) for side in (0, 1)]
        first, second = (
            range(start, start + count)
            for start, count in zip(self.slice_counts, counts, strict=True)
        )
        self.slice_counts = [first.stop, second.stop]
        self.cells.append(Cell(low, high, (first, second)))
        return self.cells[-1]

    def assigned(self, boxes: Floats) -> Iterator[tuple[Cell, Indices]]:
        """Each cell, with the rows whose boxes meet it."""
        pending = [(self._root, np.flatnonzero(~np.isnan(boxes[:, 0])))]
        while pending:
            node, rows = pending.pop()
            if isinstance(node, Cell):
                yield node, rows
            else:
                pending.append((node.above, rows[boxes[rows, 2 + node.axis] >= node.at]))
                pending.append((node.below, rows[boxes[rows, node.axis] < node.at]))


def _cut(
    boxes: Floats, loads: Floats, axis: int, share: float, low: float, high: float
) -> tuple[float, float, float]:
    """By what factor a cut at some share of the load multiplies that; where it is; and how far the rows spread."""
    starts, ends = boxes[:, axis], boxes[:, 2 + axis]
    centres = np.maximum(starts, low) / 2 + np.minimum(ends, high) / 2
    order = np.argsort(centres)
    middle = centres[order[np.searchsorted(loads[order].cumsum(), share * loads.sum())]]
    spread = centres.max() / 2 - centres.min() / 2
    # A pile at the middle goes to one side, whichever leaves something on the other.
    for at in float(middle), math.nextafter(middle, math.inf):
        parts = loads[starts < at].sum(), loads[ends >= at].sum()
        if low < at < high and max(parts) < 0.99 * loads.sum():
            return sum(parts) / loads.sum(), at, spread
    return math.inf, 0.0, spread


def _deal(
    shapes: planum.Geometries, first: int, plan: Plan, side: int, reach: Reach | None
) -> tuple[Share, ...]:
    boxes = grown(planum.each.bounds(shapes), reach and reach(shapes))
    return tuple(
        (some + first, shapes[some])
        for cell, rows in plan.assigned(boxes)
        for count in [len(cell.slices[side])]
        for some in (rows[(start + first) % count :: count] for start in range(count))
    )


def dealt(
    shapes: Geometries, survey: Survey, plan: Any, side: int, count: int, reach: Any = None
) -> list[Any]:
    """For each of the `count` slices of a side, its delayed share. `plan` and `reach` are delayed too."""
    deal = task(_deal)
    hands = [
        deal(part, int(first), plan, side, reach)
        for part, first in zip(shapes.partitions, survey.firsts, strict=False)
    ]
    return [task(gathered)(shares) for shares in exchanged(hands, count)]


def gathered(shares: Sequence[Share]) -> Share:
    return np.concatenate([share[0] for share in shares]), joined([share[1] for share in shares])
