"""Data frames of pandas, Polars and PyArrow, whose columns are found by the rules for files."""

import re
from typing import Any

import numpy as np

from . import _core
from ._numbers import Array, Data, side_by_side, warn
from ._shapes import is_missing, is_shape

_SAMPLE = 100
#: A byte order, and then a type whose middle is small.
_WKB = re.compile(rb"(\x00.\x00..|\x01..\x00.).{4}", re.DOTALL)


def is_frame(data: Data) -> bool:
    return hasattr(data, "columns") and any(
        hasattr(data, method) for method in ("iloc", "to_series", "column_names")
    )


def column(frame: Any, at: int) -> Any:
    if hasattr(frame, "iloc"):
        return frame.iloc[:, at]
    return frame.to_series(at) if hasattr(frame, "to_series") else frame.column(at)


def values(frame: Any, at: int) -> list[Any]:
    cells = column(frame, at)
    return list(cells.to_pylist() if hasattr(cells, "to_pylist") else cells.to_list())


def rows_of(frame: Any, chosen: list[int]) -> Array:
    columns = (column(frame, at) for at in chosen)
    is_pandas = hasattr(frame, "iloc")
    return side_by_side([np.asarray(one.to_numpy() if is_pandas else one) for one in columns])


def geometry_column(frame: Any) -> int | None:
    """The column of Shapely geometry or WKB, which is taken before any coordinates, as in a file."""
    header, columns = _head(frame)

    def is_named(at: int) -> bool:
        return header[at].lower() in ("geometry", "geom")

    def holds_shapes(at: int) -> bool:
        cells = columns[at]
        if is_named(at) and all(map(is_missing, cells)):
            cells = values(frame, at)
        first = next((cell for cell in cells if not is_missing(cell)), None)
        return is_shape(first) or (isinstance(first, bytes) and _WKB.match(first) is not None)

    found = sorted(filter(holds_shapes, range(len(header))), key=lambda at: not is_named(at))
    if found and not is_named(found[0]) and len(header) > 1:
        warn(_advice(f"took the column {header[found[0]]} for the geometry"))
    return found[0] if found else None


def coordinate_columns(frame: Any, width: int) -> list[int]:
    """The `width` columns of coordinates, x first, or one column of WKT."""
    header, sample = _as_text(frame)
    try:
        found, notes = _core.find_columns(header, sample, width)
    except ValueError as error:
        if len(header) == width:
            return list(range(width))
        raise ValueError(
            f"expected a data frame with {width} columns of coordinates: {_advice(str(error))}"
        ) from None
    # With no column to spare, taking them in order is no guess.
    for note in notes if len(header) > width else []:
        warn(_advice(note))
    return found


def edge_rows(frame: Any) -> tuple[list[tuple[Any, ...]], list[bool] | None]:
    """Rows of `from, to` or `from, to, weight`, and whether each is one-way if a column says."""
    header, sample = _as_text(frame)
    if len(header) < 2:
        raise ValueError("expected a data frame with two columns that name the ends of each edge")
    try:
        ends, weight, one_way, notes = _core.find_edge_columns(header, sample)
    except ValueError as error:
        raise ValueError(_advice(str(error))) from None
    for note in notes if len(header) > 3 else []:
        warn(_advice(note))
    chosen = ends if weight is None else [*ends, weight]
    rows = list(zip(*(values(frame, at) for at in chosen), strict=True))
    if one_way is None:
        return rows, None
    cells = values(frame, one_way)
    flags = [_core.parse_one_way(_text(cell)) for cell in cells]
    if None in flags:
        row = flags.index(None)
        raise ValueError(f"row {row}: {header[one_way]} is {cells[row]!r}, neither yes nor no")
    return rows, [bool(flag) for flag in flags]


def _head(frame: Any) -> tuple[list[str], list[list[Any]]]:
    """The names, and the first values of each column."""
    names = frame.column_names if hasattr(frame, "column_names") else frame.columns
    head = frame.head(_SAMPLE) if hasattr(frame, "head") else frame.slice(0, _SAMPLE)
    return [str(name) for name in names], [values(head, at) for at in range(len(names))]


def _as_text(frame: Any) -> tuple[list[str], list[list[str]]]:
    """The names and the first rows, as a file would have them."""
    header, columns = _head(frame)
    return header, [[_text(cell) for cell in row] for row in zip(*columns, strict=True)]


def _text(cell: Any) -> str:
    if is_missing(cell):
        return ""
    return repr(float(cell)).removesuffix(".0") if isinstance(cell, float) else str(cell)


def _advice(message: str) -> str:
    """A reader's message, less what it says of the command's options."""
    kept = [clause for clause in message.split("; ") if "--" not in clause]
    return "; ".join([*kept, "to choose otherwise, pass a frame of just those columns"])
