"""Points in polygons, partition by partition."""

import math
from typing import Any

import dask.array as da
import numpy as np
from dask.delayed import delayed

from .._locate import PreparedPolygons
from .._numbers import Array, Data, borrowable
from ._partitions import Columns, partitions, task


def _find(prepared: PreparedPolygons, points: Array, partition: int, with_polygons: bool) -> Array:
    try:
        found: Array = prepared._find(borrowable(points), with_polygons, 1)[with_polygons]
    except ValueError as error:
        raise ValueError(f"partition {partition}: {error}") from None
    return found


def _map(prepared: PreparedPolygons, points: Data, columns: Columns, with_polygons: bool) -> Any:
    # One task holds the polygons, so each worker receives them once, and indexes them once.
    shared = delayed(prepared, traverse=False)
    parts = partitions(points, columns)
    lengths = points.chunks[0] if hasattr(points, "rechunk") else [math.nan] * len(parts)
    dtype = np.int64 if with_polygons else np.int8
    blocks = [task(_find)(shared, part, number, with_polygons) for number, part in enumerate(parts)]
    arrays = [
        da.from_delayed(block, (length,), dtype)
        for block, length in zip(blocks, lengths, strict=True)
    ]
    return da.concatenate(arrays, allow_unknown_chunksizes=True)


def locate(polygon: Data, points: Data, *, columns: Columns = None) -> Any:
    """As `planum.locate`, as a lazy Dask array: 1 inside, 0 boundary, -1 outside."""
    return _map(
        polygon if isinstance(polygon, PreparedPolygons) else PreparedPolygons._of_one(polygon),
        points,
        columns,
        False,
    )


def locate_polygons(polygons: Data, points: Data, *, columns: Columns = None) -> Any:
    """The polygon of each point or -1, as `PreparedPolygons.locate` gives it, as a lazy Dask array."""
    return _map(
        polygons if isinstance(polygons, PreparedPolygons) else PreparedPolygons(polygons),
        points,
        columns,
        True,
    )
