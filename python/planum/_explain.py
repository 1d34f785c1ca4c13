"""The step player."""

import html
import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from . import _core
from ._arrays import Data, as_point, as_rows, is_whole, widened
from ._paths import Graph, Grid
from ._shapes import as_segments, as_shapes, merged


@dataclass(slots=True, eq=False)
class Explanation:
    """A run of an `algorithm`: its `steps`, its `answer`, and the `html` page that plays them."""

    algorithm: str
    steps: list[dict[str, Any]] = field(repr=False)
    answer: Any
    html: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the page, which works offline."""
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles, keys and script apart from the notebook's.
        style = "width: 100%; height: 760px; border: 0"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'


def explainable() -> dict[str, str]:
    """The names that `explain` takes, each with its title.

    >>> "graham" in explainable()
    True
    """
    return dict(_core.algorithms())


def explain(
    algorithm: str, data: Data = None, *, point: Data = None, start: Any = None, goal: Any = None
) -> Explanation:
    """Runs a textbook algorithm step by step. In a notebook, the result is the player.

    With no `data` it uses a built-in example. Point in polygon takes a polygon and a `point`; the
    searches take a `Graph` or a `Grid`, a `start` and a `goal`.

    >>> explain("graham", [(0, 0), (4, 0), (2, 1), (2, 4)]).steps[-1]["why"]
    'The hull has 3 corners: #0, #1, #3.'
    """

    def convert(kind: str) -> tuple[str, bool, Any, list[str]] | None:
        if data is None:
            return None
        if kind == "search":
            return _search(data, start, goal)
        if kind != "polygon":
            arrays = [
                as_segments(data)
                if kind == "segments"
                else as_rows(data, 8 if kind == "moving" else 2)
            ]
        elif point is None:
            raise ValueError(f"{algorithm} needs a point")
        else:
            arrays = [as_point(point), *merged(as_shapes(data)).arrays()]
        whole = is_whole(arrays)
        arrays = [widened(array, whole) for array in arrays]
        return kind, whole, arrays if kind == "polygon" else arrays[0], []

    page, text = _core.explain(algorithm, convert)
    run = json.loads(text)
    return Explanation(run["algorithm"], run["steps"], run["answer"], page)


def _search(data: Data, start: Any, goal: Any) -> tuple[str, bool, Any, list[str]]:
    if start is None or goal is None or not isinstance(data, Graph | Grid):
        raise ValueError("a search needs a Graph or a Grid, a start and a goal")
    if isinstance(data, Grid):
        data.path(start, goal, max_expansions=0)  # Checks the ends.
        return (
            "grid",
            True,
            (data._free, [as_point(end)[0].astype(int).tolist() for end in (start, goal)]),
            [],
        )
    places = np.empty((0, 2)) if data._places is None else data._places.astype(np.float64)
    graph = (len(data._names), *data._arcs, places, [data._number(start), data._number(goal)])
    return "graph", False, graph, [str(name) for name in data._names]
