"""The step player."""

import html
import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _core
from ._grids import Grid
from ._input import as_column, as_point, as_rows, as_segments, query
from ._numbers import Data
from ._paths import Graph
from ._regions import Operation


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
    algorithm: str,
    data: Data = None,
    *,
    point: Data = None,
    start: Any = None,
    goal: Any = None,
    op: Operation = "intersection",
    tolerance: float | None = None,
) -> Explanation:
    """Runs a textbook algorithm step by step. In a notebook, the result is the player.

    With no `data` it uses a built-in example. Point in polygon takes a polygon and a `point`; the
    searches take a `Graph` or a `Grid`, a `start` and a `goal`; overlay takes two polygons and an `op`; and
    simplify takes shapes and a `tolerance`.

    >>> explain("graham", [(0, 0), (4, 0), (2, 1), (2, 4)]).steps[-1]["why"]
    'The hull has 3 corners: #0, #1, #3.'
    """
    kind = _core.explain_input(algorithm)
    if data is None:
        page, text = _core.explain(algorithm)
    elif kind == "search":
        if start is None or goal is None or not isinstance(data, Graph | Grid):
            raise ValueError("a search needs a Graph or a Grid, a start and a goal")
        if isinstance(data, Grid):
            page, text = _core.explain(algorithm, query(start, goal), world=data._grid)
        else:
            page, text = _core.explain(
                algorithm, data._pairs([(start, goal)]), world=data._world(True)
            )
    elif kind == "polygons":
        page, text = _core.explain(
            algorithm, polygon=as_column(data, flat="ring", rings="polygons"), op=op
        )
    elif kind == "shapes":
        page, text = _core.explain(
            algorithm, polygon=as_column(data, flat="points", rings="polygons"), tolerance=tolerance
        )
    elif kind == "segments":
        page, text = _core.explain(algorithm, as_segments(data))
    elif kind != "polygon":
        page, text = _core.explain(algorithm, as_rows(data, 8 if kind == "moving" else 2))
    elif point is None:
        raise ValueError(f"{algorithm} needs a point")
    else:
        page, text = _core.explain(
            algorithm, as_point(point), as_column(data, flat="ring", rings="holes")
        )
    run = json.loads(text)
    return Explanation(run["algorithm"], run["steps"], run["answer"], page)
