"""Data frames of pandas, Polars and PyArrow, whose columns are found by the rules for files."""

import csv
import io
import json
import re
from typing import Any

import numpy as np

from . import _core
from ._numbers import Array, Data, side_by_side, warn
from ._shapes import is_missing, is_shape

_SAMPLE = 100
#: A byte order, and then a type whose middle is small.
_WKB = re.compile(rb"(\x00.\x00..|\x01..\x00.).{4}", re.DOTALL)
#: WKT, GeoJSON or WKB in hexadecimal, and not a pair of coordinates.
_SHAPE = re.compile(r"[A-Za-z]{2}|A$|\{|(\\x|0x)?0[01][0-9a-fA-F]{16}")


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


def read(frame: Any, chosen: list[int], width: int) -> Array | _core.Column:
    """The rows of `width` numbers, or the shapes, that some columns hold."""
    is_pandas = hasattr(frame, "iloc")
    columns = [column(frame, at) for at in chosen]
    arrays = [np.asarray(one.to_numpy() if is_pandas else one) for one in columns]
    is_text = any(isinstance(cell, str) for one in arrays for cell in one[:_SAMPLE])
    if len(chosen) == width and not is_text:
        return side_by_side(arrays)
    header, text = _names(frame), io.StringIO()
    cells = [[header[at], *(" ".join(cell.split()) for cell in _texts(frame, at))] for at in chosen]
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(zip(*cells, strict=True))
    first = next((cell for cell in cells[0][1:] if cell), "A")
    count = 0 if len(chosen) == 1 and _SHAPE.match(first) else width
    try:
        found = _core.read_cells(text.getvalue(), count)
    except ValueError as error:
        raise ValueError(_without_options(str(error))) from None
    rows: Array | _core.Column = found.reshape(-1, width) if count else found
    return rows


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
    """The columns that hold `width` coordinates, x first, or shapes."""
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


def edge_rows(frame: Any, as_written: bool) -> tuple[list[tuple[Any, ...]], bool]:
    """Rows of `from, to` or `from, to, weight`, and whether each is one way of an edge."""
    # OSMnx keeps the ends in the index.
    if {"u", "v"} <= set(getattr(getattr(frame, "index", None), "names", ())) - set(_names(frame)):
        frame = frame.reset_index(["u", "v"])
    header, sample = _as_text(frame)
    if len(header) < 2:
        raise ValueError("expected a data frame with two columns that name the ends of each edge")
    try:
        columns = _core.find_edge_columns(header, sample)
        ways = columns.ways(lambda at: _texts(frame, at))
    except ValueError as error:
        raise ValueError(_advice(str(error))) from None
    ends, weight, notes = columns.found()
    for note in notes if len(header) > 3 else []:
        warn(_advice(note))
    chosen = ends if weight is None else [*ends, weight]
    rows = list(zip(*(values(frame, at) for at in chosen), strict=True))
    if ways is None:
        return rows, False
    arcs = []
    for (start, end, *_), (there, back) in zip(rows, ways, strict=True):
        forward = back if as_written and there is None else there
        both = [(start, end, forward), (end, start, None if as_written else back)]
        arcs += [arc[: len(chosen)] for arc in both if arc[2] is not None]
    return arcs, True


def velocities(frame: Any) -> Data:
    """Its columns `vx` and `vy`, or if it lacks them all of it."""
    names = [name.lower() for name in _names(frame)]
    if "vx" not in names or "vy" not in names:
        return frame
    return read(frame, [names.index("vx"), names.index("vy")], 2)


def open_ways(lines: Any) -> Array | None:
    """Whether each line of a table is open forwards and backwards, if its attributes say."""
    attributes = getattr(lines, "attributes", {})
    header = _names(lines) if is_frame(lines) else list(attributes)
    # Lines need no ends and no weight, so these stand in for them.
    own = ["from", "to", "weight"]

    def cells(at: int) -> list[str]:
        if at < len(own):
            return ["1"] * len(lines)
        if is_frame(lines):
            return _texts(lines, at - len(own))
        return [_text(cell) for cell in attributes[header[at - len(own)]].tolist()]

    try:
        ways = _core.find_edge_columns([*own, *header], []).ways(cells)
    except ValueError as error:
        raise ValueError(_without_options(str(error))) from None
    return None if ways is None else np.array([[way is not None for way in one] for one in ways])


def _names(frame: Any) -> list[str]:
    names = frame.column_names if hasattr(frame, "column_names") else frame.columns
    return [str(name) for name in names]


def _head(frame: Any) -> tuple[list[str], list[list[Any]]]:
    """The names, and the first values of each column."""
    header = _names(frame)
    head = frame.head(_SAMPLE) if hasattr(frame, "head") else frame.slice(0, _SAMPLE)
    return header, [values(head, at) for at in range(len(header))]


def _texts(frame: Any, at: int) -> list[str]:
    return [_text(cell) for cell in values(frame, at)]


def _as_text(frame: Any) -> tuple[list[str], list[list[str]]]:
    """The names and the first rows, as a file would have them."""
    header, columns = _head(frame)
    return header, [[_text(cell) for cell in row] for row in zip(*columns, strict=True)]


def _text(cell: Any) -> str:
    if is_missing(cell):
        return ""
    if isinstance(cell, dict):
        return json.dumps(cell, default=str)
    return repr(float(cell)).removesuffix(".0") if isinstance(cell, float) else str(cell)


def _without_options(message: str) -> str:
    """A reader's message, less what it says of the command's options."""
    return "; ".join(clause for clause in message.split("; ") if "--" not in clause)


def _advice(message: str) -> str:
    advice = "to choose otherwise, pass a frame of just those columns"
    return f"{_without_options(message)}; {advice}".removeprefix("; ")
