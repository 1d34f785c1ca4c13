"""Data frames of pandas, Polars and PyArrow, whose columns are found by the rules for files."""

import math
from typing import Any

import numpy as np

from . import _core
from ._numbers import Array, Data, warn

_SAMPLE = 100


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


def numbers(frame: Any, at: int) -> Array:
    cells = column(frame, at)
    return np.asarray(cells.to_numpy() if hasattr(frame, "iloc") else cells)


def coordinate_columns(frame: Any, width: int) -> list[int]:
    """The `width` columns of coordinates, x first, or one column of WKT."""
    header, sample = _head(frame)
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
    header, sample = _head(frame)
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


def _head(frame: Any) -> tuple[list[str], list[list[str]]]:
    """The names and the first rows, as a file would have them."""
    names = frame.column_names if hasattr(frame, "column_names") else frame.columns
    head = frame.head(_SAMPLE) if hasattr(frame, "head") else frame.slice(0, _SAMPLE)
    columns = [[_text(cell) for cell in values(head, at)] for at in range(len(names))]
    return [str(name) for name in names], [list(row) for row in zip(*columns, strict=True)]


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return "" if math.isnan(cell) else repr(float(cell)).removesuffix(".0")
    return "" if cell is None or type(cell).__name__ in ("NAType", "NaTType") else str(cell)


def _advice(message: str) -> str:
    """A reader's message, less what it says of the command's options."""
    kept = [clause for clause in message.split("; ") if "--" not in clause]
    return "; ".join([*kept, "to choose otherwise, pass a frame of just those columns"])
