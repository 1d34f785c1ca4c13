"""Points in polygons, partition by partition."""

from typing import Any

import numpy as np

from .._locate import PreparedPolygons
from .._numbers import Array, Data, borrowable
from ._partitions import Columns, partitions, task
from ._shapes import shared, stacked_lazily


def _find(prepared: PreparedPolygons, points: Array, partition: int, with_polygons: bool) -> Array:
    try:
        found: Array = prepared._find(borrowable(points), with_polygons, 1)[with_polygons]
    except ValueError as error:
        raise ValueError(f"partition {partition}: {error}") from None
    return found


def _map(prepared: PreparedPolygons, points: Data, columns: Columns, with_polygons: bool) -> Any:
    # Each worker indexes the polygons once.
    polygons, parts = shared(prepared), partitions(points, columns)
    blocks = [
        task(_find)(polygons, part, number, with_polygons) for number, part in enumerate(parts)
    ]
    lengths = (
        points.chunks[0] if hasattr(points, "rechunk") and not np.isnan(points.shape[0]) else None
    )
    return stacked_lazily(blocks, np.int64 if with_polygons else np.int8, lengths=lengths)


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
