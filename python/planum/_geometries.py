"""A column of shapes, and files as such."""

import operator
import os
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from . import _core, _shapely, _shapes
from ._input import as_column, crs_text
from ._numbers import Array, Data, plain_rows, stacked, warn

_SHOWN = 5
_WIDEST = 90


class Geometries:
    """A column of points, lines, polygons and collections, with its empty and null rows.

    `source` is Shapely or GeoPandas geometry; a GeoArrow or WKB array, or a table with one, from
    PyArrow, Polars or any other Arrow library; WKT or WKB, alone or in a list; or a data frame, read
    as a file would be. An `(n, 2)` array is `n` points and an `(n, 4)` array `n` segments. In a list,
    each item is a ring, a list of rings (the shell, then holes), a list of such parts, or `None`.
    A list of `Geometries` is joined.

    Every function of points, segments or shapes takes one, and `planum.each` answers row by row. It can
    be shared between threads and pickled. Memory that it shares with Arrow must not change. Z and M
    are dropped, and nested collections flattened. It keeps the coordinate system that `source` declares;
    `crs` states one, as for `to_crs`, and moves nothing.

    >>> plots = Geometries(["POLYGON ((0 0, 4 0, 0 3, 0 0))", None, "POINT (1 2)"])
    >>> len(plots), plots[1:].to_wkt().tolist()
    (3, [None, 'POINT (1 2)'])
    """

    _column: _core.Column
    #: The vertices, segments and holes of a `.poly` file.
    _graph: Any = None
    #: An array for each attribute of a file that was `read`, with one value a row.
    attributes: dict[str, Array]

    def __init__(self, source: Data, *, crs: Any = None) -> None:
        is_listed = isinstance(source, list | tuple) or (
            isinstance(source, np.ndarray) and source.ndim
        )
        first = source[0] if is_listed and len(source) else None
        if (
            isinstance(first, Sequence | np.ndarray)
            and len(first) == 4
            and _shapes.depth(source) == 2
        ):
            ends = plain_rows(source, 4).reshape(-1, 2)
            self._column = _shapes.alike(ends, _shapely.LINE, len(source))
        else:
            self._column = as_column(source, flat="points", rings="polygons")
        if crs is not None:
            self._column = self._column.stated(crs_text(crs))
        self.attributes = {}
        if isinstance(source, Geometries):
            self.attributes, self._graph = dict(source.attributes), source._graph

    @classmethod
    def _of(cls, column: _core.Column, attributes: dict[str, Array]) -> "Geometries":
        made = cls.__new__(cls)
        made._column, made.attributes = column, dict(attributes)
        return made

    @property
    def crs(self) -> str | None:
        """The coordinate system, as `EPSG:25832` or else as its definition. pyproj reads both."""
        return self._column.crs()

    def to_crs(self, crs: Any) -> "Geometries":
        """The shapes in another system: an EPSG code, a PROJ string, WKT, a `.prj` file or pyproj's.

        An approximate shift between datums is a warning.

        >>> np.asarray(Geometries([(9, 0)], crs=4326).to_crs(32632)).round().tolist()
        [[500000.0, 0.0]]
        """
        return self._of(self._column.to_crs(crs_text(crs)), self.attributes)

    def __len__(self) -> int:
        return len(self._column)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_column": _shapes.packed(self._column)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _column=_shapes.restored(*state["_column"]))

    def __sizeof__(self) -> int:
        """About the bytes that it holds, by which Dask decides what to keep in memory."""
        shapes = 16 * (int(self._column.sizes().sum()) + len(self))
        return shapes + sum(
            values.nbytes * (8 if values.dtype == object else 1)
            for values in self.attributes.values()
        )

    def __getitem__(self, rows: Any) -> "Geometries":
        """The rows of a number, a slice, a list of numbers or a mask, with their attributes."""
        if isinstance(rows, slice):
            taken = np.arange(*rows.indices(len(self)), dtype=np.int64)
        else:
            taken = self._numbered(
                np.array(operator.index(rows), ndmin=1) if np.ndim(rows) == 0 else np.asarray(rows)
            )
        attributes = {name: values[taken] for name, values in self.attributes.items()}
        some = self._of(self._column.take(taken), attributes)
        if self._graph and np.array_equal(taken, np.arange(len(self))):
            some._graph = self._graph
        return some

    def _numbered(self, rows: Array) -> Array:
        if rows.dtype == bool and rows.shape == (len(self),):
            return np.flatnonzero(rows).astype(np.int64)
        if rows.ndim != 1 or (rows.size and rows.dtype.kind not in "iu"):
            raise IndexError(f"expected numbers of rows, or a mask of {len(self)}")
        for row in rows[(rows < -len(self)) | (rows >= len(self))][:1]:
            raise IndexError(f"there is no row {row} among {len(self)}")
        return rows.astype(np.int64) % max(len(self), 1)

    def __iter__(self) -> Iterator["Geometries"]:
        return (self[row] for row in range(len(self)))

    def __repr__(self) -> str:
        texts = [str(text) for text in self[:_SHOWN].to_wkt()]
        lines = [text if len(text) <= _WIDEST else text[: _WIDEST - 3] + "..." for text in texts]
        names = f", with {', '.join(self.attributes)}" if self.attributes else ""
        title = f"Geometries: {len(self):,} row{'' if len(self) == 1 else 's'}{names}"
        return "\n  ".join([title, *lines, *["..."] * (len(self) > _SHOWN)])

    def to_shapely(self) -> Array:
        """An array of Shapely geometries, with `None` for a null row. Open rings are closed."""
        return _shapely.pack(self._column)

    def to_wkt(self) -> Array:
        """An array of WKT with all digits, and `None` for a null row."""
        return np.array(self._column.to_wkt(), dtype=object)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        """A column of points as an `(n, 2)` array, with NaN for a null or empty row."""
        if copy is False or (self._column.types() > _shapely.POINT).any():
            raise ValueError("only points make an array, by a copy; to_shapely() takes any shapes")
        points = self._column.vertices()
        if len(points) < len(self):
            points, vertices = np.full((len(self), 2), np.nan), points
            points[self._column.sizes() > 0] = stacked([vertices, points[:1]])[:-1]
        return np.asarray(points, dtype)

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        """The column as GeoArrow: of its one type with no copy of the coordinates, or else as WKB."""
        return self._column.to_arrow()


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    columns: Sequence[str] | str = (),
    delimiter: str | None = None,
    decimal_mark: str | None = None,
    header: bool | None = None,
    totals: bool | None = None,
    layer: str | None = None,
    encoding: str | None = None,
    max_unpacked: int | None = None,
    skip_invalid: bool = False,
) -> Geometries:
    """The points, lines or polygons of a file in any of the command's formats, with `attributes` and `crs`.

    The options are the command's, `columns` are names, and `layer` is also a sheet. Each feature or
    table row keeps its place, as a null or empty row if it has no geometry. What the reader assumed is
    a warning. The fields of a text table stay text.

    >>> capitals = read("examples/capitals.csv")
    >>> capitals.attributes["name"][0], capitals[0].to_wkt()[0]
    ('Amsterdam', 'POINT (4.9 52.37)')
    """
    if delimiter is not None and (len(delimiter) != 1 or not delimiter.isascii()):
        raise ValueError(f"delimiter must be one ASCII character, not {delimiter!r}")
    reading = {
        "format": format,
        "columns": [columns] if isinstance(columns, str) else list(columns),
        "delimiter": None if delimiter is None else ord(delimiter),
        "decimal_mark": decimal_mark,
        "header": header,
        "totals": totals,
        "layer": layer,
        "encoding": encoding,
        "max_unpacked": max_unpacked,
        "skip_invalid": skip_invalid,
    }
    try:
        column, attributes, notes, graph = _core.read(os.fspath(path), reading)
    except ValueError as error:
        raise ValueError(_in_python(str(error))) from None
    for note in notes:
        warn(f"{os.path.basename(path)}: {_in_python(note)}")
    shapes = Geometries._of(column, {name: _typed(values) for name, values in attributes})
    shapes._graph = graph
    return shapes


def _in_python(message: str) -> str:
    """A reader's message, with the command's options as those of `read`."""
    names = "columns|delimiter|format|header|decimal-mark|skip-invalid|totals|layer|encoding|max-unpacked"
    message = message.replace(" --sheet", " --layer")
    return re.sub(rf"(?<= )--({names})\b", lambda found: found[1].replace("-", "_") + "=", message)


def _typed(values: list[Any]) -> Array:
    """Booleans, integers or floats if all the values are, and otherwise objects."""
    kinds = set(map(type, values))
    if kinds in ({bool}, {float}) or (kinds == {int} and max(map(abs, values)) < 2**63):
        return np.array(values)
    return np.fromiter(values, dtype=object, count=len(values))
