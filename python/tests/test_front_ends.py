"""Python and the command read the same columns, and give the same fields."""

import dataclasses
import json
import pickle
import subprocess
import sys
from pathlib import Path

import dask.dataframe as dd
import networkx as nx
import numpy as np
import pandas as pd
import planum
import planum.dask
import polars as pl
import pyarrow as pa
import pytest
import shapely

FRAMES = pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])
pytestmark = pytest.mark.filterwarnings("error")


def command(*words, text=""):
    line = [Path(sys.executable).with_name("planum"), *words]
    return subprocess.run(line, input=text, capture_output=True, text=True, check=False)


def test_the_package_carries_the_command():
    assert command("orient", "0,0", "2,1", "3,3").stdout == "left\n"
    assert [command(*words).returncode for words in (["--help"], ["hull", "no.csv"], ["hul"])] == [
        0,
        1,
        2,
    ]


def plain(value):
    if dataclasses.is_dataclass(value):
        return {name: plain(getattr(value, name)) for name in value.__dataclass_fields__}
    if hasattr(value, "_asdict"):
        return value._asdict()
    return (
        [plain(item) for item in value] if isinstance(value, tuple) else np.asarray(value).tolist()
    )


BOW = "POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))"
POINTS = "MULTIPOINT (0 0, 4 1, 3 5, 1 1)"


@pytest.mark.parametrize(
    ("words", "text", "ask"),
    [
        ("hull -", POINTS, planum.hull),
        ("closest -", POINTS, planum.closest_pair),
        ("enclose -", POINTS, planum.enclosing_rectangle),
        ("enclose - --shape strip", POINTS, planum.enclosing_strip),
        ("enclose - --shape circle", POINTS, planum.enclosing_circle),
        ("measure -", BOW, planum.measure),
        ("measure -", "POLYGON ((0 0, 4 0, 0 4, 0 0))", planum.measure),
        (
            "distance - examples/yard.wkt --hulls",
            "POINT (40 3)",
            lambda text: planum.distance(text, planum.read("examples/yard.wkt"), hulls=True),
        ),
        (
            "route - --from 0,1 --to 5,1",
            "LINESTRING (2 0, 2 4)",
            lambda text: planum.route(text, (0, 1), (5, 1)),
        ),
        (
            "collide -",
            "0,0,1,0,0,0,0,0\n5,0,6,0,-1,0,-1,0",
            lambda text: planum.collide(np.loadtxt(text.splitlines(), delimiter=",")),
        ),
    ],
)
def test_results_have_the_fields_of_the_json(words, text, ask):
    found, want = ask(text), json.loads(command(*words.split(), "--json", text=text).stdout)
    want = want.get("polygons", [want])[0]
    # These only say again what the call was given.
    for name in want.keys() - {"sources", "count", "metric", "shape"}:
        assert plain(getattr(found, name)) == want[name], name


@FRAMES
def test_coordinates_are_found_by_name(frame):
    stops = frame(
        {
            "name": ["a", "b", "c"],
            "stop_lat": [1, 2, 9],
            "id": [5, 6, 7],
            "stop_lon": [0.5, 3.0, 4.0],
        }
    )
    with pytest.warns(match="took the columns stop_lon,stop_lat"):
        assert planum.hull(stops).points.tolist() == [[0.5, 1], [3, 2], [4, 9]]
    sticks = frame({"x1": [0, 0], "x2": [2, 2], "y1": [0, 2], "y2": [2, 0]})
    assert planum.intersections(sticks).at.tolist() == [[1, 1]]
    assert planum.hull(frame({"id": [1, 2], "size": [7, 8]})).points.tolist() == [[1, 7], [2, 8]]
    with pytest.warns(UserWarning, match="took the columns a,b") as caught:
        planum.hull(frame({"a": [1, 2], "note": ["p", "q"], "b": [3, 4]}))
    assert caught[0].filename == __file__
    with pytest.raises(ValueError, match=r"3 columns hold numbers \(a,b,c\)"):
        planum.hull(frame({"a": [1, 2], "b": [3, 4], "c": [5, 6]}))
    with pytest.raises(ValueError, match="row 1"):
        planum.hull(frame({"x": [1.0, None], "y": [3, 4]}))
    with pytest.raises(ValueError, match="row 1 .* rounded"):
        planum.hull(frame({"x": [0, 2**53 + 1], "y": [0.5, 1.0]}))


@FRAMES
def test_edges_are_found_by_name(frame):
    ring = {"source": [2, 3, 1], "target": [3, 1, 2]}
    assert planum.Graph(frame({"id": [7, 8, 9], **ring})).path(1, 2).cost == 1
    roads = frame(
        {"length": [1.0, 2.0, 4.5], "name": list("abc"), **ring, "oneway": [True, True, False]}
    )
    assert [path.cost for path in planum.Graph(roads).paths([(1, 2), (2, 1)])] == [4.5, 3]
    assert planum.Graph(frame({"p": ["s"], "q": ["t"], "minutes": [3]})).path("s", "t").cost == 3


def test_the_key_of_a_multigraph_is_no_weight():
    graph = nx.MultiDiGraph([("A", "B", {"km": 5}), ("B", "C", {"km": 2})])
    views = graph.edges, graph.edges(), graph.edges(data="km"), graph.edges(data="km", keys=True)
    assert [planum.Graph(view).path("A", "C").cost for view in views] == [2, 2, 7, 7]
    with pytest.raises(ValueError, match="weight is not a number"):
        planum.Graph(graph.edges(data=True))


def test_what_a_search_would_misread_is_told():
    planum.Grid([[255, 0], [255, 255]])
    with pytest.warns(UserWarning, match="not costs"):
        planum.Grid([[1, 9], [1, 0]])
    with pytest.raises(ValueError, match="needs degrees"):
        planum.Graph([(0, 1)], places=[(5e5, 4e6), (6e5, 4e6)], great_circle=True)


def test_columns_that_are_not_used_do_no_harm():
    corners = {"x": [0, 4, 0], "y": [0, 0, 3]}
    for frame in (
        pl.DataFrame(corners).with_columns(note=None, big=pl.lit(1, pl.Int128)),
        pd.DataFrame({**corners, "blob": [b"", b"\1", b"\0"]}),
    ):
        assert planum.hull(frame).area == 6


def test_a_column_of_shapes_is_taken_by_name_or_with_a_warning():
    near, far = shapely.points([(0, 0), (1, 1)]), shapely.points([(0, 0), (9, 9)])
    assert planum.hull(pd.DataFrame({"a": near, "geometry": far})).points.max() == 9
    late = pd.DataFrame({"geometry": [None] * 150 + [far[1]]})
    assert len(planum.Geometries(late)) == 151
    with pytest.warns(UserWarning, match="column zone for the geometry"):
        planum.hull(pd.DataFrame({"x": [0, 1], "y": [0, 1], "zone": far}))


def test_rows_never_shift():
    with pytest.raises(ValueError, match="row 0 has no geometry"):
        planum.locate([(0, 0), (4, 0), (0, 4)], [None])
    with pytest.raises(ValueError, match="shape"):
        planum.Router().routes([shapely.LineString([(0, 0), (1, 1), (2, 0)])])


def test_dask_takes_the_same_columns_in_every_partition():
    nan = float("nan")
    frame = pd.DataFrame({"a": [1, 1, 1, 1], "b": [1, 1, nan, nan], "c": [nan, nan, 9, 9]})
    with pytest.raises(ValueError, match="3 columns"):
        planum.dask.hull(dd.from_pandas(frame, 2))
    named = frame.set_axis(["lat", "size", "lon"], axis=1).fillna(0)
    assert planum.dask.hull(dd.from_pandas(named, 2)).points.tolist() == [[0, 1], [9, 1]]


def test_a_picture_outlives_a_buffer_that_is_used_again():
    points = np.array([(0.0, 0), (4, 0), (0, 3)])
    found = planum.hull(points)
    points[:] = np.nan
    assert "area 6" in found.to_svg()


class Tagged(planum.PreparedPolygons):
    pass


def test_a_subclass_keeps_its_state_in_a_pickle():
    fields = Tagged([(0, 0), (4, 0), (0, 4)])
    fields.tag = "north"
    assert pickle.loads(pickle.dumps(fields)).tag == "north"
