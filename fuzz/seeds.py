"""Writes small files of the binary formats, from which fuzzing starts, into FOLDER/TARGET."""

import sys
import tempfile
from pathlib import Path

import geopandas
import numpy as np
import pyarrow
import pyarrow.feather
import shapely

SHAPES = [
    "POINT (1 2)",
    "MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))",
    "MULTIPOLYGON (((0 0, 0 4, 4 0, 0 0), (1 1, 2 1, 1 2, 1 1)), ((5 5, 6 6, 6 5, 5 5)))",
]


def write(folder: Path, scratch: Path) -> None:
    def path(target: str, name: str) -> Path:
        (folder / target).mkdir(parents=True, exist_ok=True)
        return folder / target / name

    np.save(path("npy", "segments.npy"), np.zeros((2, 2, 2)))
    for number, shape in enumerate(shapely.from_wkt(SHAPES)):
        columns = {"name": ["é", None], "x": [1, 2], "y": [0.5, None], "open": [True, False]}
        frame = geopandas.GeoDataFrame(columns, geometry=[shape, None], crs=3857)
        path("wkb", str(number)).write_bytes(shapely.GeometryCollection([shape]).wkb)
        frame.to_file(path("flatgeobuf", f"{number}.fgb"), SPATIAL_INDEX="NO")
        frame.to_file(scratch / "a.shp")
        both = [(scratch / name).read_bytes() for name in ("a.shp", "a.dbf")]
        path("shapefile", str(number)).write_bytes(b"".join(both))
        tables = [pyarrow.table(frame.to_arrow(geometry_encoding=e)) for e in ("WKB", "geoarrow")]
        for kind, table in enumerate([*tables, pyarrow.table(columns)]):
            bare = table.replace_schema_metadata()
            pyarrow.feather.write_feather(bare, path("arrow", f"{number}{kind}"), "uncompressed")
        for encoding in ("WKB", "geoarrow"):
            file = path("parquet", f"{number}{encoding}")
            options = {"compression": None, "store_schema": True, "write_statistics": False}
            frame.set_crs(None, allow_override=True).to_parquet(
                file, geometry_encoding=encoding, **options
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        write(Path(sys.argv[1]), Path(scratch))
