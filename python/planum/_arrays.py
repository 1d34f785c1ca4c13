"""Whatever holds rows of numbers, as an array that the compiled code can borrow."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Indices: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
#: An array, nested lists, a data frame, or Shapely or GeoPandas geometry.
Data: TypeAlias = Any

_NATIVE = frozenset(map(np.dtype, ["f8", "f4", "i8", "i4"]))
_EXACT_IN_FLOATS = 2**53
_AXES = [{"x", "lon", "long", "lng", "longitude", "easting"}, {"y", "lat", "latitude", "northing"}]


def thread_limit(threads: int | None) -> int:
    if threads is None:
        return 0
    if threads < 1:
        raise ValueError(f"threads must be 1 or more, not {threads}")
    return threads


def geometries(data: Data) -> list[Any] | None:
    """The Shapely geometries in `data`, if that is what it holds."""
    if hasattr(data, "total_bounds"):
        return list(data.geometry if hasattr(data, "geometry") else data)
    if hasattr(data, "geom_type"):
        return [data]
    if isinstance(data, list | tuple) or (
        getattr(data, "dtype", None) == object and data.ndim == 1
    ):
        first = next((item for item in data if item is not None), None)
        return list(data) if hasattr(first, "geom_type") else None
    return None


def as_rows(data: Data, width: int = 2) -> Array:
    """`data` as a contiguous `(n, width)` array of a supported type, with no value changed."""
    if type(data) is np.ndarray and data.dtype in _NATIVE and data.shape[1:] == (width,):
        flags = data.flags
        if flags.c_contiguous and flags.aligned:
            return data
    shapes = geometries(data)
    if shapes is not None and width == 2:
        return _vertices(shapes)
    if np.ma.is_masked(data):
        raise ValueError(f"row {np.argwhere(np.ma.getmaskarray(data))[0][0]} is masked")
    array = (
        _from_frame(data, width)
        if hasattr(data, "iloc") and data.ndim == 2
        else _from_nested(data, width)
    )
    if array.shape == (0,) or (
        array.ndim == 3 and array.shape[1:] == (width // 2, 2) and width > 2
    ):
        array = array.reshape(-1, width)
    if array.shape[1:] != (width,):
        raise ValueError(f"expected an array of shape (n, {width}), but its shape is {array.shape}")
    return borrowable(_supported(array))


def borrowable(array: Array) -> Array:
    """The array, copied only if it is strided or misaligned, as one may be after unpickling."""
    return np.require(np.asarray(array), requirements=("C", "A"))


def as_point(point: Data) -> Array:
    """One point, as an array of one row."""
    rows = as_rows(point if hasattr(point, "geom_type") else [point])
    if len(rows) != 1:
        raise ValueError(f"expected one point, but got {len(rows)}")
    return rows


def is_whole(arrays: Iterable[Array]) -> bool:
    return all(array.dtype.kind == "i" or array.size == 0 for array in arrays)


def widened(array: Array, whole: bool) -> Array:
    """The array as int64 or float64. An integer that a float cannot hold is an error."""
    if whole:
        return borrowable(array.astype(np.int64, copy=False))
    if (
        array.dtype == np.int64
        and array.size
        and max(-int(array.min()), int(array.max())) > _EXACT_IN_FLOATS
    ):
        return _exact_floats(array.astype(object))
    return borrowable(array.astype(np.float64, copy=False))


def stacked(arrays: list[Array]) -> Array:
    """The rows of all the arrays, in the one type that holds them."""
    whole = is_whole(arrays)
    return np.concatenate([widened(array, whole) for array in arrays] or [np.empty((0, 2))])


def _vertices(shapes: list[Any]) -> Array:
    import shapely

    vertices: Array = shapely.get_coordinates(shapes)
    counts = shapely.get_num_coordinates(shapes)
    # Among points, a missing one would shift the rows of all that follow.
    if len(vertices) < len(shapes) > 1 and counts.max() <= 1:
        raise ValueError(f"row {counts.argmin()} has no geometry")
    return vertices


def _from_frame(frame: Any, width: int) -> Array:
    if frame.shape[1] != width:
        raise ValueError(f"expected a data frame of {width} columns, but it has {frame.shape[1]}")
    names = [str(name).strip().lower() for name in frame.columns]
    order = [1, 0] if width == 2 and names[0] in _AXES[1] and names[1] in _AXES[0] else range(width)
    columns = [_supported(frame.iloc[:, at].to_numpy()[:, None]) for at in order]
    if len({column.dtype for column in columns}) > 1:
        whole = is_whole(columns)
        columns = [widened(column, whole) for column in columns]
    return np.hstack(columns)


def _from_nested(data: Data, width: int) -> Array:
    try:
        array = np.asarray(data)
    except ValueError:
        row = next(
            (
                row
                for row, item in enumerate(data)
                if np.shape(np.array(item, dtype=object)) != (width,)
            ),
            0,
        )
        raise ValueError(f"row {row} does not have {width} numbers") from None
    # NumPy has already rounded any large integer that shared a list with a float.
    if (
        isinstance(data, list | tuple)
        and array.dtype.kind == "f"
        and (abs(array) >= _EXACT_IN_FLOATS).any()
    ):
        return np.array(data, dtype=object)
    return array


def _supported(array: Array) -> Array:
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind == "f" and size <= 8:
        return array.astype(np.float64 if size == 8 else np.float32, copy=False)
    if kind == "i" or (kind == "u" and size < 8):
        return array.astype(
            np.int32 if size < 4 or (kind, size) == ("i", 4) else np.int64, copy=False
        )
    if kind not in "ufO":
        raise ValueError(f"coordinates must be numbers, not {array.dtype}")
    if kind != "f" and all(
        isinstance(value, int | np.integer) and -(2**63) <= value < 2**63 for value in array.flat
    ):
        return array.astype(np.int64)
    return _exact_floats(array)


def _exact_floats(array: Array) -> Array:
    floats = np.empty(array.shape)
    for place, item in np.ndenumerate(array):
        value = int(item) if isinstance(item, np.integer) else item
        try:
            rounded = floats[place] = float(value + 0)
        except (TypeError, OverflowError):
            raise ValueError(
                f"row {place[0]} has {value!r}, which is not a number that fits"
            ) from None
        if rounded != value and not np.isnan(rounded):
            raise ValueError(
                f"row {place[0]} has {value}, which would be rounded as a float; convert it yourself if that is fine"
            )
    return floats
