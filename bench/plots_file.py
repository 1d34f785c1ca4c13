"""Writes the workload of plots as GeoPandas does: plots_file.py PLOTS parquet|geojson FILE"""

import sys

import geopandas
import numpy as np
import shapely

CORNERS = 12

source, extension, target = sys.argv[1:]
plots = shapely.polygons(np.fromfile(source).reshape(-1, CORNERS, 2))
rows = range(len(plots))
attributes = {"id": rows, "name": [f"plot {row}" for row in rows]}
frame = geopandas.GeoDataFrame(attributes, geometry=plots, crs=32633)
if extension == "parquet":
    frame.to_parquet(target)
else:
    frame.to_file(target, driver="GeoJSON")
