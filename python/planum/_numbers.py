"""Nested lists and arrays of any type, as arrays that the compiled code can borrow."""

import sys
import warnings
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core

Array: TypeAlias = NDArray[Any]
Indices: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
#: An array, nested lists, a data frame, or shapes in any form that `Geometries` takes.
Data: TypeAlias = Any

NATIVE = frozenset(map(np.dtype, ["f8", "f4", "i8", "i4"]))
_EXACT_IN_FLOATS = 2**53


def thread_limit(threads: int | None) -> int:
    if threads is None:
        return 0
    if threads < 1:
        raise ValueError(f"threads must be 1 or more, not {threads}")
    return threads


def warn(message: str) -> None:
    """Tells what was assumed, at the caller's line outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "planum":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def is_contour(data: Data) -> bool:
    """Whether this is a ring as OpenCV gives it."""
    return isinstance(data, np.ndarray) and data.shape[1:] == (1, 2)


def plain_rows(data: Data, width: int = 2) -> Array:
    """Numbers as a contiguous `(n, width)` array of a supported type, with no value changed."""
    if np.ma.is_masked(data):
        raise ValueError(f"row {np.argwhere(np.ma.getmaskarray(data))[0][0]} is masked")
    array = _from_nested(data, width)
    if array.shape == (0,) or (
        array.shape[1:] == (width // 2, 2) and (width > 2 or is_contour(data))
    ):
        array = array.reshape(-1, width)
    if array.shape[1:] != (width,):
        raise ValueError(f"expected an array of shape (n, {width}), but its shape is {array.shape}")
    return borrowable(_supported(array))


def side_by_side(columns: list[Array]) -> Array:
    """Columns of numbers as rows, in the one type that holds them."""
    columns = [_supported(column[:, None]) for column in columns]
    if len({column.dtype for column in columns}) == 1:
        return borrowable(np.hstack(columns))
    return borrowable(stacked(columns).reshape(len(columns), -1).T)


def stacked(arrays: list[Array]) -> Array:
    """The rows of all the arrays, as int64 or float64. An integer is never rounded."""
    return _core.stack([borrowable(array) for array in arrays])


def borrowable(array: Array) -> Array:
    """The array, copied only if it is strided or misaligned, as one may be after unpickling."""
    if type(array) is np.ndarray and array.flags.c_contiguous and array.flags.aligned:
        return array
    return np.require(np.asarray(array), requirements=("C", "A"))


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
