"""Files that other programs write and open, and frames that are read as those files are."""

import json
import subprocess
import sys

import geopandas
import numpy as np
import pandas
import planum
import polars
import pyarrow
import pyarrow.feather
import pyarrow.parquet
import pytest
import shapely

SHAPES = shapely.from_wkt(
    [
        "MULTIPOLYGON (((0 0, 0 4, 4 4, 4 0, 0 0), (1 1, 2 1, 1 2, 1 1)), ((5 5, 6 6, 6 5, 5 5)))",
        None,
        "MULTIPOLYGON (((0.1 9, 7 9.5, 7 9, 0.1 9)), ((8 8, 9 9, 9 8, 8 8)))",
    ]
)
ZONES = geopandas.GeoDataFrame(
    {
        "name": ["Łódź", None, '"B"'],
        "code": ["007", "NA", "1e3"],
        "count": [1, 2**40, -3],
        "share": [0.1, None, 2.0],
        "open": [True, False, True],
    },
    geometry=SHAPES,
    crs=3857,
)
TOWNS = pandas.DataFrame({"town": ["a", "b"], "lat": [60.25, 59.5], "lon": [5.25, 10.5]})
PLACES = [[5.25, 60.25], [10.5, 59.5]]


def command(*words):
    line = [sys.executable, "-m", "planum", *map(str, words), "--json"]
    return json.loads(subprocess.run(line, check=True, stdout=subprocess.PIPE).stdout)


def plain(frame):
    return frame.drop(columns="geometry").astype(object).where(frame.notna(), None).values.tolist()


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("a.gpkg", lambda path: ZONES.to_file(path)),
        ("a.fgb", lambda path: ZONES.to_file(path, SPATIAL_INDEX="NO")),
        ("a.feather", lambda path: ZONES.to_feather(path)),
        ("a.parquet", lambda path: ZONES.to_parquet(path, geometry_encoding="geoarrow")),
        (
            "a.arrow",
            lambda path: pyarrow.feather.write_feather(
                pyarrow.table(ZONES.to_arrow(geometry_encoding="geoarrow")), path, "zstd"
            ),
        ),
    ],
)
def test_a_file_is_read_and_converted_with_its_values(tmp_path, name, write):
    write(tmp_path / name)
    read = planum.read(tmp_path / name)
    assert shapely.to_wkt(read.to_shapely()).tolist() == shapely.to_wkt(SHAPES).tolist()
    assert [list(row) for row in zip(*read.attributes.values(), strict=True)] == plain(ZONES)
    for out, open_ in [("b.gpkg", geopandas.read_file), ("b.parquet", geopandas.read_parquet)]:
        command("inspect", tmp_path / name, "-o", tmp_path / out)
        back = open_(tmp_path / out)[ZONES.columns]
        assert plain(back) == plain(ZONES) and back.dtypes.equals(ZONES.dtypes)
        assert shapely.to_wkb(back.geometry.values).tolist() == shapely.to_wkb(SHAPES).tolist()


def test_an_indexed_flatgeobuf_has_every_feature(tmp_path):
    points = shapely.points(np.arange(600).reshape(-1, 2))
    geopandas.GeoDataFrame({"n": range(300)}, geometry=points, crs=3857).to_file(tmp_path / "a.fgb")
    read = planum.read(tmp_path / "a.fgb")
    assert len(read) == 300 and (np.asarray(read)[:, 0] == 2 * read.attributes["n"]).all()


def test_times_stay_times(tmp_path):
    times = pandas.to_datetime(["2020-01-02 03:04:05.5", None])
    frame = TOWNS.assign(day=times.date, local=times, utc=times.tz_localize("UTC"))
    frame.to_parquet(tmp_path / "a.parquet")
    command("inspect", tmp_path / "a.parquet", "-o", tmp_path / "b.gpkg")
    command("inspect", tmp_path / "b.gpkg", "-o", tmp_path / "c.parquet")
    names = ["day", "local", "utc"]
    before, after = (
        pyarrow.parquet.read_table(tmp_path / f"{n}.parquet", columns=names) for n in "ac"
    )
    assert after.to_pylist() == before.to_pylist()
    assert geopandas.read_file(tmp_path / "b.gpkg")["local"][0] == times[0]


def test_a_layer_is_chosen(tmp_path):
    ZONES.to_file(tmp_path / "a.gpkg", layer="zones")
    ZONES[:1].to_file(tmp_path / "a.gpkg", layer="first")
    with pytest.raises(ValueError, match=r'"zones".*choose one with layer='):
        planum.read(tmp_path / "a.gpkg")
    assert len(planum.read(tmp_path / "a.gpkg", layer="first")) == 1


@pytest.mark.parametrize(
    "write",
    [
        lambda path: polars.from_pandas(TOWNS).write_ipc(path),
        lambda path: polars.from_pandas(TOWNS).write_ipc_stream(path, compression="lz4"),
        lambda path: TOWNS.to_parquet(path, partition_cols=["town"]),
        *(lambda path, o=o: TOWNS.to_json(path, orient=o) for o in ("columns", "index", "split")),
    ],
)
def test_a_table_is_read_by_its_columns(tmp_path, write):
    write(tmp_path / "towns")
    read = planum.read(tmp_path / "towns")
    assert (np.asarray(read).tolist(), read.attributes["town"].tolist()) == (PLACES, ["a", "b"])


def test_segments_may_be_pairs_of_points(tmp_path):
    np.save(tmp_path / "a.npy", [[[0, 0], [2, 2]], [[0, 2], [2, 0]]])
    assert command("intersect", tmp_path / "a.npy")["count"] == 1


@pytest.mark.filterwarnings("ignore:read the")
@pytest.mark.parametrize("make", [pandas.DataFrame, polars.DataFrame, pyarrow.table])
@pytest.mark.parametrize(
    "columns",
    [
        {"lat": ["60°15'N", "59.5 N"], "lon": ["5.25E", "10 30 0 E"]},
        {"n": [1, 2], "lat_lon": ["60.25, 5.25", "59.5, 10.5"]},
        {"lat": [60.25, 59.5], "ns": ["N", "N"], "lon": [5.25, 10.5], "ew": ["E", "E"]},
        {"n": [1, 2], "way": shapely.to_wkb(shapely.points(PLACES), hex=True).tolist()},
        {"n": [1, 2], "json": shapely.to_geojson(shapely.points(PLACES)).tolist()},
    ],
)
def test_a_frame_has_the_values_of_a_file(make, columns):
    assert np.asarray(planum.Geometries(make(columns))).tolist() == PLACES


def test_a_bad_cell_is_named_by_its_row():
    with pytest.raises(ValueError, match=r'row 1: lat: "north" is not a number'):
        planum.convex_hull(pandas.DataFrame({"lat": ["1 N", "north"], "lon": ["2 E", "3 E"]}))


def test_a_frame_has_the_directions_of_a_file():
    def costs(graph, a, b):
        return graph.path(a, b).cost, graph.path(b, a).cost

    edges = pandas.DataFrame({"id": [7], "source": [1], "target": [2], "cost": [3.0]})
    assert costs(planum.Graph(edges.assign(reverse_cost=5)), 1, 2) == (3, 5)
    assert costs(planum.Graph(edges.assign(reverse_cost=-1)), 1, 2) == (3, None)
    assert costs(planum.Graph(edges.assign(oneway=-1)), 1, 2) == (None, 3)
    assert costs(planum.Graph(edges.assign(oneway=-1), one_way=True), 1, 2) == (3, None)
    indexed = pandas.DataFrame({"u": [1], "v": [2], "length": [4.0]}).set_index(["u", "v"])
    assert costs(planum.Graph(indexed), 1, 2) == (4, 4)
    line = shapely.LineString([(0, 0), (3, 0), (3, 4)])
    roads = geopandas.GeoDataFrame({"oneway": ["-1"]}, geometry=[line])
    assert costs(planum.Graph.from_lines(roads), 0, 2) == (None, 7)
