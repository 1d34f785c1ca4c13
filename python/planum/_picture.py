"""How results draw themselves."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from . import _core
from ._arrays import Array, Data, borrowable
from ._shapes import Shape


class Picture:
    def __init__(self, title: str, subtitle: str) -> None:
        self.title, self.subtitle = title, subtitle
        self.layers: list[tuple[str, str, str, list[list[Array]]]] = []
        self.labels: list[tuple[Sequence[float], str]] = []

    def add(self, kind: str, role: str, legend: str, *arrays: Data) -> Self:
        """Adds points, segments, lines, circles or cells, or one polygon of these rings."""
        return self._add(kind, role, legend, [arrays])

    def add_shape(self, role: str, legend: str, shape: Shape) -> Self:
        self._add("polygons", role, legend, shape.polygons)
        return self.add("lines", role, legend, *shape.lines).add(
            "points", role, legend, *shape.points
        )

    def mark(self, legend: str, points: Array, indices: Array) -> Self:
        """Highlights points, with their row numbers."""
        self.labels += [
            (at, f"#{row}")
            for at, row in zip(points[:100].astype(float).tolist(), indices[:100], strict=True)
        ]
        return self.add("points", "answer", legend, points)

    def _add(self, kind: str, role: str, legend: str, groups: Sequence[Sequence[Data]]) -> Self:
        floats = [
            [borrowable(np.asarray(array, np.float64)).reshape(-1, 2) for array in group]
            for group in groups
        ]
        if any(array.size for group in floats for array in group):
            self.layers.append((kind, role, legend, floats))
        return self


class Drawable:
    """A result that shows itself in a notebook."""

    __slots__ = ()

    def to_svg(self) -> str:
        """The input and the answer, as an SVG document."""
        picture = self._picture()
        return _core.draw(picture.title, picture.subtitle, picture.layers, picture.labels)

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def _picture(self) -> Picture:
        raise NotImplementedError
