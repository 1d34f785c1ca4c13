"""Nested lists and arrays as a column of shapes."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from . import _core
from ._numbers import Array, Data, is_contour, plain_rows, stacked
from ._shapely import LINE, MULTIPOLYGON, NULL, POLYGON, Counts, unpack


def is_shape(data: Data) -> bool:
    """Whether this is one of Shapely's geometries, or `Geometries`."""
    return hasattr(data, "geom_type") or isinstance(getattr(data, "_column", None), _core.Column)


def is_missing(cell: Data) -> bool:
    return (
        cell is None
        or type(cell).__name__ == "NAType"
        or (isinstance(cell, float) and math.isnan(cell))
    )


def alike(vertices: Array, geometry_type: int, rows: int) -> _core.Column:
    """So many rows of one chain each, which share the vertices equally."""
    types, ones = np.full(rows, geometry_type, np.int64), np.ones(rows, np.int64)
    sizes = ones * (len(vertices) // max(rows, 1))
    return _core.Column(vertices, Counts(types, ones, types, ones, ones, sizes))


def depth(data: Data) -> int:
    """How many lists deep the numbers are, at the deepest: 1 for a point, and 2 for a ring."""
    if is_shape(data):
        return 3
    if hasattr(data, "ndim") and getattr(data, "dtype", None) != object:
        return 2 if is_contour(data) else int(data.ndim)
    if isinstance(data, str | bytes) or not hasattr(data, "__len__"):
        return 0
    deepest = 0
    for item in data:
        if item is not None and (not hasattr(item, "__len__") or len(item)):
            deepest = max(deepest, depth(item))
            # The rest of a point or a ring is checked when it is converted.
            if deepest < 2:
                return 1 + deepest
    return 1 + deepest if deepest else 1 + int(len(data) > 0)


def polygons(items: Iterable[Data]) -> _core.Column:
    """A row for each item: a ring, a list of rings, a list of such parts, Shapely's, or `None`.

    `Geometries` give all their rows, in the system of the first that declares one.
    """
    if isinstance(items, np.ndarray) and items.ndim == 3 and items.shape[2] == 2:
        return alike(plain_rows(items.reshape(-1, 2)), POLYGON, len(items))
    chains: list[Array] = []
    declaring: _core.Column | None = None
    runs: list[Counts] = []
    counts: list[list[int]] = [[] for _ in Counts._fields]
    row_types, row_members, member_types, member_parts, part_chains, chain_vertices = counts
    for item in items:
        if is_missing(item):
            row_types.append(NULL)
            row_members.append(0)
        elif is_shape(item):
            shapes = getattr(item, "_column", None)
            if shapes is not None and shapes.has_crs():
                declaring = shapes if declaring is None else declaring
                shapes = shapes.beside(declaring)
            vertices, own = (
                unpack(np.array([item], object)) if shapes is None else shapes.unpacked()
            )
            chains.append(vertices)
            runs += [_drained(counts), Counts(*own)]
        else:
            is_multi = depth(item) > 3
            parts = item if is_multi else [item]
            row_types.append(MULTIPOLYGON if is_multi else POLYGON)
            row_members.append(1)
            member_types.append(row_types[-1])
            member_parts.append(len(parts))
            for part in parts:
                rings = [plain_rows(ring) for ring in (part if depth(part) > 2 else [part])]
                chains += rings
                part_chains.append(len(rings))
                chain_vertices += map(len, rings)
    crs = None if declaring is None else declaring.crs()
    return _core.Column(
        stacked(chains),
        [np.concatenate(some) for some in zip(*runs, _drained(counts), strict=True)],
        crs,
    )


def _drained(counts: list[list[int]]) -> Counts:
    arrays = Counts(*(np.array(some, np.int64) for some in counts))
    for some in counts:
        some.clear()
    return arrays


def packed(column: _core.Column) -> tuple[Any, ...]:
    """The arguments of `restored`. Counts that are all alike, as most are, take no room."""
    reduced: Any = column.__reduce__()
    vertices, counts, *rest = reduced[1]
    short = [
        (len(own), own[:1].copy() if own.min(initial=2**62) == own.max(initial=-1) else own)
        for own in counts
    ]
    return vertices, short, *rest


def restored(vertices: Array, counts: list[tuple[int, Array]], *rest: Any) -> _core.Column:
    return _core.Column(
        vertices, [np.broadcast_to(own, length).copy() for length, own in counts], *rest
    )


def lines(items: Iterable[Array]) -> _core.Column:
    """A line for each array of vertices."""
    chains = list(items)
    ones, sizes = np.ones(len(chains), np.int64), np.array([len(one) for one in chains], np.int64)
    return _core.Column(stacked(chains), Counts(ones * LINE, ones, ones * LINE, ones, ones, sizes))
