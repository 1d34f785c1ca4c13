"""Whatever a user passes, as the rows of numbers or the column of shapes that the core takes."""

import contextlib
from typing import Any, Literal, TypeAlias

import numpy as np

from . import _core, _frames, _shapely, _shapes
from ._numbers import NATIVE, Array, Data, is_contour, plain_rows, stacked, warn

#: Whether shapes that declare a system are brought to the Earth's degrees; or shapes whose system they get.
Into: TypeAlias = bool | _core.Column


def brought(shapes: _core.Column, into: Into) -> _core.Column:
    if isinstance(into, _core.Column):
        return shapes.beside(into) if shapes.has_crs() else shapes
    return shapes.on_earth() if into and shapes.has_crs() else shapes


def together(
    first: _core.Column, second: _core.Column, earth: bool
) -> tuple[_core.Column, _core.Column]:
    """Two inputs in one system: the first's, or on the Earth degrees."""
    return brought(first, earth), brought(second, bool(earth) or first)


def as_rows(data: Data, width: int = 2, into: Into = False) -> Array:
    """`data` as a contiguous `(n, width)` array. Shapes give their vertices."""
    if type(data) is np.ndarray and data.dtype in NATIVE and data.shape[1:] == (width,):
        flags = data.flags
        if flags.c_contiguous and flags.aligned:
            return data
    found = _recognised(data, width)
    if not isinstance(found, _core.Column):
        return plain_rows(found, width)
    if width != 2:
        raise ValueError(f"expected an array of shape (n, {width}), but these are shapes")
    vertices = brought(found, into).vertices()
    # Among points, a missing one would shift the rows of all that follow.
    is_short = len(vertices) < len(found) and found.sizes().max() <= 1
    if is_short and (len(found) > 1 or found.types()[0] == _shapely.NULL):
        raise ValueError(f"row {found.sizes().argmin()} has no geometry")
    return vertices


def as_segments(data: Data, into: Into = False) -> Array:
    """Rows of `x1, y1, x2, y2`. Lines and polygons give their edges, in order."""
    found = _recognised(data, 4)
    return brought(found, into).edges() if isinstance(found, _core.Column) else as_rows(found, 4)


def as_point(point: Data, into: Into = False) -> Array:
    """One point, as an array of one row."""
    is_shape = _shapes.is_shape(point) or isinstance(point, str)
    rows = as_rows(point, 2, into) if is_shape else plain_rows([point])
    if len(rows) != 1:
        raise ValueError(f"expected one point, but got {len(rows)}")
    return rows


def query(start: Data, goal: Data, into: Into = False) -> Array:
    """Two points, as one row of `x1, y1, x2, y2`."""
    return stacked([as_point(start, into), as_point(goal, into)]).reshape(1, 4)


def as_column(
    data: Data, *, flat: Literal["ring", "points"], rings: Literal["holes", "polygons"]
) -> _core.Column:
    """`data` as shapes, given what a `flat` list of points means, and what a list of `rings` does."""
    found = _recognised(data, 2)
    if isinstance(found, _core.Column):
        return found
    depth = _shapes.depth(found)
    if depth > 3 or (depth == 3 and rings == "polygons"):
        return _shapes.polygons(found)
    if depth == 3:
        return _lone(lambda: _shapes.polygons([found]), found)
    if depth == 1 and len(found) == 0:
        return _shapes.polygons([])
    vertices = plain_rows(found)
    if flat == "ring" or is_contour(found):
        return _lone(lambda: _shapes.alike(vertices, _shapely.POLYGON, 1), [vertices])
    return _shapes.alike(vertices, _shapely.POINT, len(vertices))


def _lone(make: Any, rings: Data) -> _core.Column:
    """One polygon, whose faults are named by the row of a vertex."""
    try:
        column: _core.Column = make()
    except ValueError:
        vertices = np.concatenate([plain_rows(ring) for ring in rings])
        for row in np.flatnonzero(~np.isfinite(vertices).all(axis=1))[:1]:
            raise ValueError(f"row {row} has a coordinate that is NaN or infinite") from None
        raise
    return column


def crs_text(crs: Any) -> str:
    """A code, a path or one of pyproj's systems, as the core reads it."""
    if not hasattr(crs, "to_wkt"):
        return str(crs)
    # pyproj keeps the text from which it was made.
    given = str(getattr(crs, "srs", ""))
    return given if given.upper().startswith(("EPSG:", "+PROJ=")) else str(crs.to_wkt())


def shapes_in(data: Data) -> _core.Column | None:
    """The column of `data`, if it holds shapes and not plain numbers."""
    found = _recognised(data, 2)
    return found if isinstance(found, _core.Column) else None


def _recognised(data: Data, width: int) -> Any:
    """The column of shapes that `data` holds; or a frame's coordinates; or else `data` itself."""
    if isinstance(getattr(data, "_column", None), _core.Column):
        return data._column
    if hasattr(data, "total_bounds"):
        shapes = data.geometry if hasattr(data, "geometry") else data
        crs = getattr(shapes, "crs", None)
        return _core.Column(*_shapely.unpack(np.asarray(shapes)), crs and crs_text(crs))
    if isinstance(data, str | bytes | bytearray) or hasattr(data, "geom_type"):
        return _from_cells([data])
    is_frame, is_pandas = _frames.is_frame(data), hasattr(data, "iloc")
    # pandas offers Arrow only through PyArrow, and by a copy unless it holds Arrow data.
    is_arrow = hasattr(getattr(data, "dtype", None), "pyarrow_dtype") or (
        not is_pandas
        and (hasattr(data, "__arrow_c_array__") or hasattr(data, "__arrow_c_stream__"))
    )
    if is_arrow:
        # A column of a type that Arrow's interface cannot carry need not be one that is used.
        with contextlib.suppress(TypeError):
            if found := _core.Column.from_arrow(data, is_frame):
                if found[1]:
                    warn(found[1])
                return found[0]
        # Anything else goes value by value, but for Polars' arrays, which NumPy takes whole.
        if not is_frame and not hasattr(getattr(data, "dtype", None), "shape"):
            listed = getattr(data, "to_pylist", None) or getattr(data, "to_list", None)
            data = listed() if listed else data
    if is_frame:
        return _from_frame(data, width)
    if isinstance(data, list | tuple) or (
        getattr(data, "ndim", None) == 1 and getattr(data.dtype, "kind", None) in ("O", "U", "T")
    ):
        shapes = _from_cells(data)
        return data if shapes is None else shapes
    return data


def _from_frame(frame: Any, width: int) -> Any:
    at = _frames.geometry_column(frame)
    if at is not None:
        return _recognised(_frames.column(frame, at), width)
    return _frames.read(frame, _frames.coordinate_columns(frame, width), width)


def _from_cells(cells: Any) -> _core.Column | None:
    """Shapes, WKT or WKB, as the first cell that is not missing shows."""
    first = next((cell for cell in cells if not _shapes.is_missing(cell)), None)
    if isinstance(first, str | bytes | bytearray):
        return _from_text(list(cells), str if isinstance(first, str) else bytes | bytearray)
    if not hasattr(first, "geom_type"):
        is_all_null = len(cells) > 0 and all(cell is None for cell in cells)
        return _shapes.polygons(cells) if is_all_null or _shapes.is_shape(first) else None
    if not isinstance(cells, list | tuple):
        shapes = cells.to_numpy(object, na_value=None) if hasattr(cells, "iloc") else cells
        return _from_shapely(np.asarray(shapes))
    import shapely

    shapes = np.fromiter(cells, dtype=object, count=len(cells))
    is_mixed = not shapely.is_valid_input(shapes).all()
    return _shapes.polygons(cells) if is_mixed else _from_shapely(shapes)


def _from_shapely(shapes: Array) -> _core.Column:
    return _core.Column(*_shapely.unpack(shapes))


def _from_text(cells: list[Any], kind: Any) -> _core.Column:
    cells = [None if _shapes.is_missing(cell) else cell for cell in cells]
    for row, cell in enumerate(cells):
        if cell is not None and not isinstance(cell, kind):
            raise ValueError(f"row {row} is {cell!r}, unlike the shapes before it")
    try:
        return _core.Column.from_wkt(cells) if kind is str else _core.Column.from_wkb(cells)
    except ValueError as error:
        raise ValueError(f"expected numbers or shapes, and cannot read this as {error}") from None
