"""A column of shapes in partitions, from whatever holds one."""

import glob
import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import dask.array as da
import numpy as np
from dask.base import compute
from dask.delayed import delayed

import planum

from .._frames import coordinate_columns, read
from .._input import brought
from .._numbers import Array, Data, Indices
from ._partitions import Columns, partitions, task

_NAMES = ("geometry", "geom", "wkb", "wkt")


class Geometries:
    """A lazy column of shapes with their attributes: a delayed `planum.Geometries` for each of its `partitions`.

    `source` is a Dask array of points; a Dask series or data frame, dask-geopandas's too; a folder of GeoParquet
    files, or a pattern or a list of any that `planum.read` takes, one a partition; or anything that makes a
    `planum.Geometries`, as one partition. A frame has its shapes in a column named `geometry`, `geom`, `wkb` or `wkt`,
    or else has coordinates; `columns` names others.

    >>> import dask.array as da
    >>> wells = Geometries(da.from_array([(0, 0), (5, 0), (9, 9)], chunks=(2, 2)))
    >>> len(wells.partitions), len(wells.map(planum.buffer, 1).compute())
    (2, 3)
    """

    partitions: list[Any]

    def __init__(self, source: Data, *, columns: Columns = None) -> None:
        if isinstance(source, Geometries):
            self.partitions = list(source.partitions)
        elif hasattr(source, "rechunk"):
            self.partitions = [
                task(planum.Geometries)(part) for part in partitions(source, columns)
            ]
        elif hasattr(source, "map_partitions"):
            frame = source if hasattr(source, "columns") else source.to_frame("geometry")
            chosen = _shape_columns(frame, columns)
            self.partitions = [
                task(_numbered)(_of_frame, at, part, chosen)
                for at, part in enumerate(frame.to_delayed())
            ]
        elif files := _files(source):
            self.partitions = [task(_of_file)(file, columns) for file in files]
        elif hasattr(source, "iloc") and hasattr(source, "columns"):
            self.partitions = [shared(_of_frame(source, _shape_columns(source, columns)))]
        else:
            self.partitions = [shared(planum.Geometries(source))]

    @classmethod
    def _of(cls, parts: list[Any]) -> "Geometries":
        made = cls.__new__(cls)
        made.partitions = parts
        return made

    def __repr__(self) -> str:
        return f"Lazy Geometries: {len(self.partitions)} partitions"

    def map(self, function: Callable[..., Any], *arguments: Any, **options: Any) -> "Geometries":
        """The shapes that a function such as `planum.buffer`, `repair` or `clip` makes of each partition."""
        return self._of(self._each(function, [shared(arguments)] * len(self.partitions), options))

    def _each(
        self, function: Callable[..., Any], arguments: list[Any], options: dict[str, Any]
    ) -> list[Any]:
        both = enumerate(zip(self.partitions, arguments, strict=True))
        return [task(_call)(function, at, part, own, shared(options)) for at, (part, own) in both]

    def compute(self) -> planum.Geometries:
        """All the rows, in this process."""
        return joined(compute(*self.partitions))

    def to_parquet(self, folder: str | os.PathLike[str]) -> None:
        """Computes the partitions, and writes each as GeoParquet in a new or empty folder. It needs GeoPandas."""
        os.makedirs(folder, exist_ok=True)
        if os.listdir(folder):
            raise FileExistsError(f"{folder} is not empty")
        files = (
            os.path.join(os.path.abspath(folder), f"part.{at}.parquet")
            for at in range(len(self.partitions))
        )
        compute(*map(task(_write), self.partitions, files))


def is_lazy(source: Data) -> bool:
    return isinstance(source, Geometries) or hasattr(source, "dask") or bool(_files(source))


def shared(value: Any) -> Any:
    """One task that holds a value, so that each worker receives it once."""
    return delayed(value, traverse=False)


def _numbered(function: Callable[..., Any], partition: int, *arguments: Any, **options: Any) -> Any:
    try:
        return function(*arguments, **options)
    except ValueError as error:
        raise ValueError(f"partition {partition}: {error}") from None


def _call(
    function: Callable[..., Any], at: int, part: Any, arguments: Any, options: dict[str, Any]
) -> Any:
    return _numbered(function, at, part, *arguments, **options)


def _files(source: Data) -> list[str]:
    """Those of a folder come in the order of the numbers in their names, as Dask wrote them."""
    if isinstance(source, list | tuple) and source and all(map(_is_file, source)):
        return [os.path.abspath(one) for one in source]
    # Any other text is WKT.
    if not isinstance(source, os.PathLike) and not (isinstance(source, str) and _is_path(source)):
        return []
    path = os.path.abspath(source)
    if os.path.isdir(path):
        kept = (
            one
            for one in Path(path).rglob("*.*parquet")
            if one.is_file() and one.name[0] not in "._"
        )
        found = list(map(str, kept))
    else:
        found = [path] if os.path.exists(path) else glob.glob(path)
    if not found:
        raise FileNotFoundError(f"there are no files at {source}")
    return sorted(
        found,
        key=lambda name: [
            int(part) if at % 2 else part for at, part in enumerate(re.split(r"(\d+)", name))
        ],
    )


def _is_file(name: Data) -> bool:
    return isinstance(name, os.PathLike) or (isinstance(name, str) and os.path.isfile(name))


def _of_file(file: str, columns: Columns) -> planum.Geometries:
    """A folder named as `key=value` gives an attribute, as text."""
    shapes = planum.read(file, columns=columns or ())
    for key, _, value in (
        folder.partition("=") for folder in Path(file).parent.parts if "=" in folder
    ):
        known = None if value == "__HIVE_DEFAULT_PARTITION__" else unquote(value)
        shapes.attributes.setdefault(key, np.full(len(shapes), known, object))
    return shapes


def _is_path(text: str) -> bool:
    return os.path.exists(text) or not re.search(r"\(|EMPTY\s*$", text, re.IGNORECASE)


def _shape_columns(frame: Any, columns: Columns) -> list[int]:
    """Chosen once, from names and types, since the values of partitions could disagree."""
    names, blank = list(frame.columns), getattr(frame, "_meta", frame)
    if hasattr(blank, "total_bounds") and columns is None:
        columns = [blank.geometry.name]
    if columns is not None:
        wanted = [columns] if isinstance(columns, str) else columns
        for name in set(wanted) - set(names):
            raise ValueError(f"there is no column {name!r}, among {names}")
        return [names.index(name) for name in wanted]
    named = [
        at for wanted in _NAMES for at, name in enumerate(names) if str(name).lower() == wanted
    ]
    return named[:1] or coordinate_columns(getattr(frame, "_meta_nonempty", frame), 2)


def _of_frame(frame: Any, chosen: list[int]) -> planum.Geometries:
    cells = frame.iloc[:, chosen[0]]
    if len(chosen) > 1:
        source = read(frame, chosen, 2)
    elif hasattr(cells.array, "total_bounds"):
        source = cells.array
    else:
        source = _values(cells).tolist()
        if isinstance(next((cell for cell in source if cell is not None), None), dict | np.ndarray):
            raise ValueError(
                "the frame has lost the type of its GeoArrow column; pass the path of the files instead"
            )
    others = (at for at in range(frame.shape[1]) if len(chosen) > 1 or at != chosen[0])
    column = (
        source if isinstance(source, planum._core.Column) else planum.Geometries(source)._column
    )
    return planum.Geometries._of(
        column, {str(frame.columns[at]): _values(frame.iloc[:, at]) for at in others}
    )


def _values(cells: Any) -> Array:
    """Where NumPy has no type for them, as for integers with gaps, they are objects."""
    is_plain = isinstance(cells.dtype, np.dtype) and cells.dtype != object
    values: Array = (
        cells.to_numpy() if is_plain else cells.astype(object).where(cells.notna(), None).to_numpy()
    )
    return values


def _write(shapes: planum.Geometries, file: str) -> None:
    import geopandas
    import pandas

    # Integers with gaps would become floats.
    table = pandas.DataFrame(
        {
            name: pandas.array(own) if own.dtype == object else own
            for name, own in shapes.attributes.items()
        }
    )
    geopandas.GeoDataFrame(table, geometry=shapes.to_shapely(), crs=shapes.crs).to_parquet(file)


def bare(shapes: planum.Geometries, beside: planum.Geometries | None = None) -> planum.Geometries:
    """With no attributes, and in the coordinate system of some others."""
    return planum.Geometries._of(
        brought(shapes._column, False if beside is None else beside._column), {}
    )


def joined(parts: Sequence[planum.Geometries]) -> planum.Geometries:
    """One column, with the attributes that any of the parts has."""
    filled = [part for part in parts if len(part)] or parts[:1]
    whole = planum.Geometries(list(filled)) if len(filled) > 1 else planum.Geometries(filled[0])

    def values(name: str) -> Array:
        own = [part.attributes.get(name, np.full(len(part), None)) for part in filled]
        is_mixed = len({one.dtype for one in own}) > 1
        return np.concatenate([one.astype(object) for one in own] if is_mixed else own)

    whole.attributes = {name: values(name) for part in filled for name in part.attributes}
    return whole


def first_rows(lengths: Sequence[int]) -> Indices:
    """That of each partition, and then the number of all."""
    return np.cumsum([0, *lengths], dtype=np.int64)


def stacked_lazily(
    blocks: Sequence[Any], dtype: Any, width: int | None = None, lengths: Any = None
) -> Any:
    """Delayed arrays, as one Dask array."""
    rest = () if width is None else (width,)
    sizes = [np.nan] * len(blocks) if lengths is None else [int(length) for length in lengths]
    arrays = [
        da.from_delayed(block, (size, *rest), dtype)
        for block, size in zip(blocks, sizes, strict=True)
    ]
    return da.concatenate(arrays, allow_unknown_chunksizes=True)
