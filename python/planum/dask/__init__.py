"""Planum on Dask arrays, data frames and partitioned files, for more than one machine holds.

It needs the `dask` extra, and runs on whichever scheduler is current. Results equal those of the
functions of the same name in `planum`, with rows counted through all partitions. `columns` picks
the x and y of a data frame that has others too. Functions of shapes take a lazy `Geometries`, or
anything that makes one, and `planum.dask.each` answers row by row.

>>> import dask.array as da
>>> from planum import dask as planum_dask
>>> points = da.from_array([(0, 0), (2, 0), (1, 1), (2, 2), (0, 2)], chunks=(2, 2))
>>> planum_dask.convex_hull(points).tolist()
[0, 1, 3, 4]
"""

from . import each
from ._closest import closest_pair
from ._dissolve import dissolve
from ._hull import (
    convex_hull,
    enclosing_circle,
    enclosing_rectangle,
    enclosing_strip,
    farthest_pair,
    hull,
)
from ._join import join
from ._locate import locate, locate_polygons
from ._nearest import Neighbours, nearest
from ._shapes import Geometries

__all__ = [
    "Geometries",
    "Neighbours",
    "closest_pair",
    "convex_hull",
    "dissolve",
    "each",
    "enclosing_circle",
    "enclosing_rectangle",
    "enclosing_strip",
    "farthest_pair",
    "hull",
    "join",
    "locate",
    "locate_polygons",
    "nearest",
]
