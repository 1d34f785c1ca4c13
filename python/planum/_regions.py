"""Overlays, dissolving, repair, clipping, buffers and simplification. Every result has the system of its input."""

from typing import Any, Literal, TypeAlias

import numpy as np

from . import _core
from ._geometries import Geometries
from ._input import as_column, brought, together
from ._numbers import Array, Data, thread_limit

Operation: TypeAlias = Literal["union", "intersection", "difference", "xor"]


def _areas(shapes: Data) -> Geometries:
    """Where polygons are wanted, a list of points is a ring."""
    return (
        shapes
        if isinstance(shapes, Geometries)
        else Geometries._of(as_column(shapes, flat="ring", rings="polygons"), {})
    )


def make(
    kind: str,
    detail: Any,
    first: Geometries,
    second: Geometries | None,
    grid: float | None,
    earth: bool,
    threads: int | None,
) -> tuple[Geometries, list[tuple[int, str]]]:
    """The shapes, with the attributes of the rows that they come from; and the rows that were repaired."""
    a, b = (
        (brought(first._column, earth), None)
        if second is None
        else together(first._column, second._column, earth)
    )
    made, rows, zones, changed = _core.regions(
        kind, detail, a, b, grid, bool(earth), thread_limit(threads)
    )
    attributes = {
        name: values[rows] for name, values in first.attributes.items() if len(rows) == len(made)
    }
    if second is not None and (kind, detail) == ("clip", "split"):
        for name, values in second.attributes.items():
            _add(attributes, name, values[zones])
        _add(attributes, "row", rows)
        _add(attributes, "mask_row", zones)
    return Geometries._of(made, attributes), changed


def _add(attributes: dict[str, Array], wanted: str, values: Array) -> None:
    """Under the first of `wanted`, `wanted_2` and so on that is free."""
    names = [wanted, *(f"{wanted}_{copy}" for copy in range(2, len(attributes) + 2))]
    attributes[next(name for name in names if name not in attributes)] = values


def overlay(
    a: Data,
    b: Data,
    op: Operation,
    *,
    grid: float | None = None,
    earth: bool = False,
    threads: int | None = None,
) -> Geometries:
    """One row: the union, intersection, difference or xor of all the polygons of `a` and all those of `b`.

    Each polygon is read by the even-odd rule, so none is invalid. Each vertex of the result is one of the input, or
    the nearest float to a crossing. `grid` rounds the input and the result to its multiples.

    >>> overlay([(0, 0), (4, 0), (0, 4)], [(1, 1), (5, 1), (1, 5)], "intersection").to_wkt()[0]
    'POLYGON ((1 1, 3 1, 1 3, 1 1))'
    """
    return make("overlay", op, _areas(a), _areas(b), grid, earth, threads)[0]


def dissolve(
    shapes: Data,
    by: Any = None,
    *,
    grid: float | None = None,
    earth: bool = False,
    threads: int | None = None,
) -> Geometries:
    """The union of all the shapes, or of each group, with its `count`. Lines are cut where they meet, and merged.

    `by` is the name of an attribute or of a frame's column, or a value for each row. Groups come in the order of
    their first rows, and missing values make one.

    >>> plots = [[(0, 0), (2, 0), (0, 2)], [(2, 0), (2, 2), (0, 2)], [(5, 0), (6, 0), (5, 1)]]
    >>> farms = dissolve(plots, ["Ann", "Ann", "Bo"])
    >>> farms.to_wkt()[0], farms.attributes["count"].tolist()
    ('POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))', [2, 1])
    """
    given = Geometries(shapes)
    groups, keys = (None, {}) if by is None else groups_of(shapes, given, by)
    made = make("dissolve", groups, given, None, grid, earth, threads)[0]
    made.attributes = keys
    _add(
        keys,
        "count",
        np.array([len(given)] if groups is None else [len(rows) for rows in groups], np.int64),
    )
    return made


def groups_of(
    source: Data, shapes: Geometries, by: Any
) -> tuple[list[list[int]], dict[str, Array]]:
    name = by if isinstance(by, str) else "group"
    if isinstance(by, str):
        table = source if hasattr(source, "columns") else shapes.attributes
        names = list(getattr(table, "column_names", getattr(table, "columns", table)))
        if by not in names:
            raise ValueError(f"there is no column {by!r} to group by, among {names}")
        by = table[by]
    values = np.array(by, object) if isinstance(by, list | tuple) else np.asarray(by)
    if values.shape != (len(shapes),):
        raise ValueError(f"by must be a name, or one value for each of the {len(shapes)} rows")
    groups: dict[Any, list[int]] = {}
    for row, value in enumerate(values.tolist()):
        is_missing = isinstance(value, float) and np.isnan(value)
        groups.setdefault(None if is_missing else value, []).append(row)
    return list(groups.values()), {name: values[[rows[0] for rows in groups.values()]]}


def repair(
    shapes: Data,
    *,
    fill: Literal["even-odd", "non-zero"] = "even-odd",
    grid: float | None = None,
    earth: bool = False,
    threads: int | None = None,
) -> Geometries:
    """Each row with valid polygons. The attribute `repaired` has the fault of each that was invalid, or else `None`.

    A valid polygon keeps its vertices, but that a ring which runs the wrong way is reversed. Points and lines stay.

    >>> repair([(0, 0), (2, 2), (2, 0), (0, 2)]).to_wkt()[0]
    'MULTIPOLYGON (((0 0, 1 1, 0 2, 0 0)), ((1 1, 2 0, 2 2, 1 1)))'
    """
    made, changed = make("repair", fill, _areas(shapes), None, grid, earth, threads)
    faults = np.full(len(made), None, object)
    for row, fault in changed:
        faults[row] = fault
    _add(made.attributes, "repaired", faults)
    return made


def clip(
    shapes: Data,
    mask: Data,
    *,
    outside: bool = False,
    split: bool = False,
    grid: float | None = None,
    earth: bool = False,
    threads: int | None = None,
) -> Geometries:
    """The part of each row that is in the polygons of `mask` or on their boundary, or else `outside`; or an empty one.

    `split` gives instead a piece for each pair of rows that overlap, with the attributes of both, and their numbers
    as `row` and `mask_row`.

    >>> clip(["LINESTRING (0 1, 9 1)", "POINT (8 8)"], [(2, 0), (5, 0), (5, 3), (2, 3)]).to_wkt().tolist()
    ['LINESTRING (2 1, 5 1)', 'POINT EMPTY']
    """
    if outside and split:
        raise ValueError("outside and split do not go together")
    kept = "split" if split else "outside" if outside else "inside"
    return make("clip", kept, Geometries(shapes), _areas(mask), grid, earth, threads)[0]


def buffer(
    shapes: Data,
    distance: float,
    *,
    tolerance: float | None = None,
    join: Literal["round", "mitre", "bevel"] = "round",
    cap: Literal["round", "flat", "square"] = "round",
    dissolve: bool = False,
    earth: bool = False,
    threads: int | None = None,
) -> Geometries:
    """All that is within `distance` of each row, or with `dissolve` of any. A negative one shrinks polygons.

    A round buffer holds every point within `distance - tolerance`, and none beyond `distance`. The tolerance is a
    two-hundredth of the distance by default, which is 32 chords to a circle.

    >>> buffer("LINESTRING (0 0, 9 0)", 1, cap="flat").to_wkt()[0]
    'POLYGON ((0 -1, 9 -1, 9 1, 0 1, 0 -1))'
    """
    if np.ndim(distance):
        raise ValueError("the distance must be one number for all rows")
    detail = (distance, tolerance, "mitre" if str(join) == "miter" else join, cap, bool(dissolve))
    return make("buffer", detail, Geometries(shapes), None, None, earth, threads)[0]


def simplify(
    shapes: Data, tolerance: float, *, earth: bool = False, threads: int | None = None
) -> Geometries:
    """Each row with fewer of its vertices, and within `tolerance` of what it was, by Douglas and Peucker's method.

    Valid polygons stay valid, shared borders stay shared, nothing comes to cross, and no hole, island or point changes
    sides. Edges that cross already stay as they are, so for rows that overlap freely use `each.simplify`.

    >>> simplify(["LINESTRING (0 0, 4 1, 8 0, 12 3, 16 0)", "POINT (12 2)"], 3).to_wkt()[0]
    'LINESTRING (0 0, 12 3, 16 0)'
    """
    return make("simplify", (tolerance, False), Geometries(shapes), None, None, earth, threads)[0]
