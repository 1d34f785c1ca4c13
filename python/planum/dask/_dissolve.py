"""Unions, from a tree of merged partial unions."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import planum

from .._numbers import Data
from .._regions import groups_of
from ._partitions import merged
from ._shapes import Geometries, joined


def dissolve(
    shapes: Data, by: str | None = None, *, grid: float | None = None, earth: bool = False
) -> planum.Geometries:
    """As `planum.dissolve`, where `by` is the name of an attribute. The result is computed, and must fit in memory.

    Each partition is dissolved, and then eight results at a time. So a crossing is rounded, and its edges bent, once
    at each of those levels, and not once in all. The result is always valid, and its boundary strays by at most half
    a step of floats, or of the `grid`, a level. That can move the last digits of a vertex, keep one that lies on a
    straight edge, or open or close a hair-thin gap. Where no edges cross, as in a coverage, the polygons are the same.

    >>> plots = Geometries([[(0, 0), (2, 0), (0, 2)], [(2, 0), (2, 2), (0, 2)]])
    >>> dissolve(plots).to_wkt()[0]
    'POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))'
    """
    if by is not None and not isinstance(by, str):
        raise TypeError("by must be the name of an attribute")
    options: dict[str, Any] = {"grid": grid, "earth": earth, "threads": 1}

    def own(part: planum.Geometries) -> planum.Geometries:
        # A file with no rows has no attributes.
        return planum.dissolve(part, by, **options) if len(part) or by is None else part[:0]

    def merge(parts: Sequence[planum.Geometries]) -> planum.Geometries:
        whole = joined(parts)
        if not len(whole):
            return whole
        made = planum.dissolve(whole, by, **options)
        count, groups = (
            list(made.attributes)[-1],
            [range(len(whole))] if by is None else groups_of(whole, whole, by)[0],
        )
        made.attributes[count] = np.array(
            [whole.attributes[count][rows].sum() for rows in groups], np.int64
        )
        return made

    united: planum.Geometries = merged(Geometries(shapes).map(own).partitions, merge).compute()
    return united
