"""Exact and fast computational geometry in the plane.

Points are `(n, 2)` arrays and segments `(n, 4)`. Contiguous float64, float32, int64 and int32 arrays
are used as they are, without the GIL; lists, data frames and Shapely geometry are converted. A table
of shapes is a `Geometries`, and `planum.each` answers for it row by row. Every decision is exact, and
ties go to the lowest row. With `earth=True`, places are longitude and latitude, and lengths are metres.

>>> import planum
>>> planum.convex_hull([(0, 0), (2, 0), (1, 1), (2, 2), (0, 2)]).tolist()
[0, 1, 3, 4]
"""

from . import each
from ._core import VERSION
from ._enclose import (
    Circle,
    Rectangle,
    Strip,
    enclosing_circle,
    enclosing_rectangle,
    enclosing_strip,
)
from ._explain import Explanation, explain, explainable
from ._geometries import Geometries, read
from ._grids import Grid
from ._locate import Locations, PreparedPolygons, locate
from ._meshes import (
    SpanningTree,
    Triangulation,
    concave_hull,
    delaunay,
    spanning_tree,
    triangulate,
    voronoi,
)
from ._nearest import Neighbours, PreparedTargets, nearest
from ._paths import Graph, Path
from ._points import Hull, Pair, closest_pair, connect, convex_hull, farthest_pair, hull, orient
from ._polygons import Distance, Lattice, Measures, Problem, Separator, distance, is_simple, measure
from ._regions import buffer, clip, dissolve, overlay, repair, simplify
from ._relations import Relation, join, relate
from ._routes import Route, Router, route
from ._segments import (
    Collision,
    Intersections,
    any_intersection,
    collide,
    count_intersections,
    intersections,
)

__version__ = VERSION

__all__ = [
    "Circle",
    "Collision",
    "Distance",
    "Explanation",
    "Geometries",
    "Graph",
    "Grid",
    "Hull",
    "Intersections",
    "Lattice",
    "Locations",
    "Measures",
    "Neighbours",
    "Pair",
    "Path",
    "PreparedPolygons",
    "PreparedTargets",
    "Problem",
    "Rectangle",
    "Relation",
    "Route",
    "Router",
    "Separator",
    "SpanningTree",
    "Strip",
    "Triangulation",
    "any_intersection",
    "buffer",
    "clip",
    "closest_pair",
    "collide",
    "concave_hull",
    "connect",
    "convex_hull",
    "count_intersections",
    "delaunay",
    "dissolve",
    "distance",
    "each",
    "enclosing_circle",
    "enclosing_rectangle",
    "enclosing_strip",
    "explain",
    "explainable",
    "farthest_pair",
    "hull",
    "intersections",
    "is_simple",
    "join",
    "locate",
    "measure",
    "nearest",
    "orient",
    "overlay",
    "read",
    "relate",
    "repair",
    "route",
    "simplify",
    "spanning_tree",
    "triangulate",
    "voronoi",
]
