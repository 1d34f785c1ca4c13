"""Triangulations, Voronoi cells, spanning trees and concave hulls."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from . import _core, _shapes
from ._geometries import Geometries
from ._input import as_column, as_rows, brought, together
from ._numbers import Array, Data, Indices, plain_rows, stacked, thread_limit
from ._picture import Drawable, Question, kept
from ._points import Hull
from ._shapely import POLYGON


@dataclass(eq=False)
class Triangulation(Drawable):
    """Counter-clockwise `triangles`, as `(t, 3)` rows of `points`: the input's vertices, then `added` ones.

    Of equal points the lowest row stands for all. `polygons` has the input's row for each triangle, if that
    has polygons. `bad` lists the triangles that are still too sharp or too large.
    """

    points: Array
    triangles: Indices
    added: int
    polygons: Indices | None
    bad: Indices
    _mesh: _core.Mesh | None = field(repr=False)
    _crs: str | None = field(repr=False)
    _question: Question = field(repr=False)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "neighbours": self.neighbours, "edges": self.edges, "_mesh": None}

    @cached_property
    def neighbours(self) -> Indices:
        """The triangle across from each corner of each, or -1 on the border."""
        assert self._mesh
        return self._mesh.neighbours()

    @cached_property
    def edges(self) -> Indices:
        """Each edge once, as two rows of `points`, the lower first."""
        assert self._mesh
        return self._mesh.edges()

    def to_geometries(self) -> Geometries:
        """A polygon for each triangle."""
        corners = self.points[self.triangles[:, [0, 1, 2, 0]]].reshape(-1, 2)
        column = _shapes.alike(corners, POLYGON, len(self.triangles))
        return Geometries._of(column if self._crs is None else column.stated(self._crs), {})


@dataclass(slots=True, eq=False)
class SpanningTree(Drawable):
    """The `edges`, as `(n - 1, 2)` rows from the shortest, and their total `length`."""

    edges: Indices
    length: float
    _question: Question = field(repr=False)


def delaunay(points: Data, *, earth: bool = False, threads: int | None = None) -> Triangulation:
    """The Delaunay triangulation of points, or of the vertices of shapes. Points on one line have no triangles.

    >>> mesh = delaunay([(0, 0), (4, 0), (5, 3), (0, 3)])
    >>> sorted(mesh.edges.tolist())
    [[0, 1], [0, 3], [1, 2], [1, 3], [2, 3]]
    """
    shapes = as_column(points, flat="points", rings="holes")
    return _mesh(shapes, True, getattr(points, "_graph", None), (None, None, None), earth, threads)


def triangulate(
    shapes: Data,
    *,
    min_angle: float | None = None,
    max_area: float | None = None,
    max_added: int | None = None,
    segments: Data = None,
    holes: Data = (),
    earth: bool = False,
    threads: int | None = None,
) -> Triangulation:
    """Constrained Delaunay triangles, with points added until none is too sharp or too large.

    `shapes` is a ring, a list of rings, or any shapes. Polygons are filled by the even-odd rule; without one, the
    hull is. Lines are edges, and are split where they cross. With `segments`, which are pairs of rows, `shapes` are
    points, and what the segments enclose is filled, but for the faces that hold one of the points in `holes`. A
    `.poly` file that was `read` brings its own.

    `min_angle` is in degrees, up to 30. What stays `bad`, at a sharp corner or for want of `max_added`, is a warning.

    >>> len(triangulate([(0, 0), (9, 0), (9, 1), (0, 1)]).triangles)
    2
    >>> triangulate([(0, 0), (9, 0), (9, 1), (0, 1)], min_angle=25).added > 0
    True
    """
    column = as_column(shapes, flat="ring" if segments is None else "points", rings="holes")
    graph = getattr(shapes, "_graph", None)
    if segments is not None:
        ends = plain_rows(segments)
        if ends.size and (ends.dtype.kind != "i" or ends.min() < 0):
            raise ValueError("segments must be pairs of rows, counted from 0")
        graph = (int(column.sizes().sum()), ends.tolist(), plain_rows(holes).tolist())
    elif len(holes):
        raise ValueError("holes are points that go with segments; a polygon has its holes as rings")
    if max_added is not None and max_added < 0:
        raise ValueError(f"max_added must be 0 or more, not {max_added}")
    return _mesh(column, False, graph, (min_angle, max_area, max_added), earth, threads)


def _mesh(
    shapes: _core.Column,
    only_points: bool,
    graph: Any,
    quality: Any,
    earth: bool,
    threads: int | None,
) -> Triangulation:
    shapes = brought(shapes, earth)
    question = partial(
        _core.mesh, shapes, only_points, graph, quality, bool(earth), thread_limit(threads)
    )
    added, (corners, rows, bad), mesh = question(False)
    points = shapes.vertices()[: graph and graph[0]]
    points = stacked([points, added]) if len(added) else points
    polygons = rows if len(rows) else None
    return Triangulation(
        points, corners.reshape(-1, 3), len(added), polygons, bad, mesh, shapes.crs(), question
    )


def voronoi(
    points: Data,
    bounds: Sequence[float] | None = None,
    *,
    within: Data = None,
    earth: bool = False,
    threads: int | None = None,
) -> Geometries:
    """The cell of each point, with its attributes. A repeat of an earlier point has none, and so a null row.

    The cells tile `bounds`, which is `(x1, y1, x2, y2)`, or the polygons of `within`, or else the box of the points
    with a tenth more on each side.

    >>> voronoi([(1, 1), (3, 1)], bounds=(0, 0, 4, 2)).to_wkt()[0]
    'POLYGON ((0.0 0.0, 2.0 0.0, 2.0 2.0, 0.0 2.0, 0.0 0.0))'
    """
    if bounds is not None and (within is not None or np.size(bounds) != 4):
        raise ValueError("bounds are (x1, y1, x2, y2), and do not go with within")
    given, region = Geometries(points), None
    sites = brought(given._column, earth)
    if within is not None:
        sites, region = together(sites, as_column(within, flat="ring", rings="holes"), earth)
    corners = None if bounds is None else np.ravel(bounds).tolist()
    cells, rows = _core.voronoi(sites, corners, region, earth, thread_limit(threads))
    return Geometries._of(cells, {name: values[rows] for name, values in given.attributes.items()})


def spanning_tree(points: Data, *, earth: bool = False, threads: int | None = None) -> SpanningTree:
    """The shortest edges that join all the points. A repeated point is joined to its first, at length 0.

    >>> tree = spanning_tree([(0, 0), (3, 4), (3, 0)])
    >>> tree.edges.tolist(), tree.length
    ([[0, 2], [1, 2]], 7.0)
    """
    question = partial(
        _core.spanning_tree, kept(as_rows(points, 2, earth)), earth, thread_limit(threads)
    )
    edges, length = question(False)
    return SpanningTree(edges, length, question)


def concave_hull(
    points: Data, ratio: float, *, earth: bool = False, threads: int | None = None
) -> Hull:
    """A simple polygon that holds every point: the tightest at `ratio` 0, and the convex hull at 1.

    >>> concave_hull([(0, 0), (4, 3), (8, 0), (4, 6)], 0.9).indices.tolist()
    [0, 1, 2, 3]
    """
    return Hull._ask(_core.concave_hull, points, ratio, earth=earth, threads=threads)
