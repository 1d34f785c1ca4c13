"""Nested lists and Shapely geometry as points, lines and polygons."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._arrays import Array, Data, as_rows, geometries, is_whole, stacked, widened


@dataclass
class Shape:
    """One feature. A polygon is a list of rings, the shell first."""

    points: list[Array] = field(default_factory=list)
    lines: list[Array] = field(default_factory=list)
    polygons: list[list[Array]] = field(default_factory=list)

    def arrays(self) -> Iterator[Array]:
        yield from self.points
        yield from self.lines
        for rings in self.polygons:
            yield from rings

    def widened(self, whole: bool) -> "Shape":
        return Shape(
            [widened(points, whole) for points in self.points],
            [widened(line, whole) for line in self.lines],
            [[widened(ring, whole) for ring in rings] for rings in self.polygons],
        )


def as_shapes(data: Data, *, flat_is_ring: bool = True) -> list[Shape]:
    """The features of `data`. Nesting tells a ring, a polygon, polygons and multipolygons apart."""
    found = geometries(data)
    if found is not None:
        return [_add(Shape(), geometry, flat_is_ring) for geometry in found]
    depth = _depth(data)
    if depth == 1 and len(data) == 0:
        return []
    if depth <= 2:
        return [
            Shape(polygons=[[as_rows(data)]]) if flat_is_ring else Shape(points=[as_rows(data)])
        ]
    features = [[data]] if depth == 3 else [[rings] for rings in data] if depth == 4 else data
    return [
        Shape(polygons=[[as_rows(ring) for ring in rings] for rings in parts]) for parts in features
    ]


def as_separate_shapes(data: Data) -> list[Shape]:
    """As `as_shapes`, but a list of rings is that many polygons, not one with holes."""
    if geometries(data) is None and _depth(data) == 3:
        return [Shape(polygons=[[as_rows(ring)]]) for ring in data]
    return as_shapes(data)


def merged(shapes: Iterable[Shape]) -> Shape:
    whole = Shape()
    for shape in shapes:
        whole.points += shape.points
        whole.lines += shape.lines
        whole.polygons += shape.polygons
    return whole


def are_whole(shapes: Iterable[Shape]) -> bool:
    return is_whole(array for shape in shapes for array in shape.arrays())


def as_segments(data: Data) -> Array:
    """Rows of `x1, y1, x2, y2`. Lines and polygons give their edges, in order."""
    if type(data) is np.ndarray and data.ndim == 2 or geometries(data) is None:
        return as_rows(data, 4)
    shapes = as_shapes(data, flat_is_ring=False)
    chains = [
        chain for shape in shapes for chain in Shape([], shape.lines, shape.polygons).arrays()
    ]
    return stacked([np.hstack((chain[:-1], chain[1:])) for chain in chains]).reshape(-1, 4)


def _depth(data: Data) -> int:
    """How many lists deep the numbers are, judged by the first that are not empty."""
    if hasattr(data, "ndim") and getattr(data, "dtype", None) != object:
        return int(data.ndim)
    if isinstance(data, str) or not hasattr(data, "__len__"):
        return 0
    return 1 + next(
        (_depth(item) for item in data if not hasattr(item, "__len__") or len(item)),
        int(len(data) > 0),
    )


def _add(shape: Shape, geometry: Any, closed_is_ring: bool) -> Shape:
    if geometry is None or geometry.is_empty:
        return shape
    if hasattr(geometry, "geoms"):
        for part in geometry.geoms:
            _add(shape, part, closed_is_ring)
    elif geometry.geom_type == "Polygon":
        shape.polygons.append([as_rows(ring) for ring in (geometry.exterior, *geometry.interiors)])
    elif geometry.geom_type == "Point":
        shape.points.append(as_rows(geometry))
    elif closed_is_ring and geometry.is_closed:
        shape.polygons.append([as_rows(geometry)])
    else:
        shape.lines.append(as_rows(geometry))
    return shape
