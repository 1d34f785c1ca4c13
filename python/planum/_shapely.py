"""Shapely geometry to and from flat arrays, in bulk."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import _core
from ._numbers import Array, Indices, borrowable

NULL, POINT, LINE, RING, POLYGON, MULTIPOINT, _, MULTIPOLYGON, COLLECTION = range(-1, 8)


class Counts(NamedTuple):
    """How a column's vertices divide. Outside a collection, a row is its own one member."""

    row_types: Indices
    row_members: Indices
    member_types: Indices
    member_parts: Indices
    part_chains: Indices
    chain_vertices: Indices


def unpack(shapes: Array) -> tuple[Array, Counts]:
    """The vertices and counts of an array of geometries. Only those with several pieces are split."""
    import shapely

    try:
        row_types = shapely.get_type_id(shapes)
    except TypeError:
        row = np.flatnonzero(~shapely.is_valid_input(shapes))[0]
        raise ValueError(f"row {row} is {shapes[row]!r}, which is not a geometry") from None
    owners = np.flatnonzero(row_types != NULL)
    members, types = shapes[owners], row_types[owners]
    while (types == COLLECTION).any():
        members, counts = _split(members, types == COLLECTION, shapely.get_parts)
        owners, types = np.repeat(owners, counts), shapely.get_type_id(members)
    parts, member_parts = _split(members, types >= MULTIPOINT, shapely.get_parts)
    has_holes = shapely.get_num_interior_rings(parts) > 0
    chains, part_chains = _split(parts, has_holes, shapely.get_rings)
    sizes = shapely.get_num_coordinates(chains)

    # An empty part has no chains, and an empty point, line or polygon no parts.
    is_filled = sizes[np.cumsum(part_chains) - part_chains] > 0
    is_kept = is_filled | np.repeat(types >= MULTIPOINT, member_parts)
    dropped = np.repeat(np.arange(len(members)), member_parts)[~is_kept]
    member_parts[dropped] = 0
    sizes = sizes[np.repeat(is_filled, part_chains)]
    row_members = np.bincount(owners, minlength=len(shapes))
    found = row_types, row_members, types, member_parts, (part_chains * is_filled)[is_kept], sizes
    counts_of_all = Counts(*(np.ascontiguousarray(array, np.int64) for array in found))
    return borrowable(shapely.get_coordinates(shapes)), counts_of_all


def _split(
    shapes: Array, is_split: Array, pieces_of: Callable[..., tuple[Array, Indices]]
) -> tuple[Array, Indices]:
    """The shapes, some of them replaced by their pieces, and how many each has become."""
    counts = np.ones(len(shapes), np.int64)
    if not is_split.any():
        return shapes, counts
    pieces, owners = pieces_of(shapes[is_split], return_index=True)
    counts[is_split] = np.bincount(owners, minlength=np.count_nonzero(is_split))
    replaced = np.repeat(shapes, counts)
    replaced[np.repeat(is_split, counts)] = pieces
    return replaced, counts


def pack(column: _core.Column) -> Array:
    import shapely

    shapes: Array = shapely.from_wkb(np.array(column.to_wkb(), dtype=object))
    # WKB has no type for a ring on its own.
    rings = np.flatnonzero(column.types() == RING)
    if len(rings):
        vertices, owners = shapely.get_coordinates(shapes[rings], return_index=True)
        rebuilt = np.full(len(rings), shapely.LinearRing(), dtype=object)
        if len(vertices):
            shapely.linearrings(vertices, indices=owners, out=rebuilt)
        shapes[rings] = rebuilt
    return shapes
