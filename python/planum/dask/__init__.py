"""Planum on Dask arrays and data frames, for more points than one machine holds.

It needs the `dask` extra, and runs on whichever scheduler is current. Results equal those of the
functions of the same name in `planum`, with rows counted through all partitions. `columns` picks
the x and y of a data frame that has others too.

>>> import dask.array as da
>>> from planum import dask as planum_dask
>>> points = da.from_array([(0, 0), (2, 0), (1, 1), (2, 2), (0, 2)], chunks=(2, 2))
>>> planum_dask.convex_hull(points).tolist()
[0, 1, 3, 4]
"""

from ._closest import closest_pair
from ._hull import (
    convex_hull,
    enclosing_circle,
    enclosing_rectangle,
    enclosing_strip,
    farthest_pair,
    hull,
)
from ._locate import locate, locate_polygons

__all__ = [
    "closest_pair",
    "convex_hull",
    "enclosing_circle",
    "enclosing_rectangle",
    "enclosing_strip",
    "farthest_pair",
    "hull",
    "locate",
    "locate_polygons",
]
