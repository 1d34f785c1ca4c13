"""Columns of shapes: in and out of Shapely, Arrow and files, and row by row."""

import json
import pickle
import sys

import geopandas
import numpy as np
import planum
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely
from planum import Geometries, each

WKT = [
    "POINT (1 2)",
    "POINT EMPTY",
    None,
    "LINESTRING (0 0, 3 4)",
    "LINESTRING EMPTY",
    "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (2 2, 2 5, 5 2, 2 2))",
    "POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))",
    "POLYGON EMPTY",
    "MULTIPOINT ((0 0), (4 0), (0.5 3))",
    "MULTIPOINT EMPTY",
    "MULTILINESTRING ((0 0, 1 1), (2 2, 3 5, 7 7))",
    "MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), ((5 5, 9 5, 9 9, 5 5), (7 6, 8 6, 8 7, 7 6)))",
    "MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)))",
    "MULTIPOLYGON EMPTY",
    "GEOMETRYCOLLECTION (MULTIPOINT ((1 1), (2 2)), POINT EMPTY, POLYGON ((0 0, 1 0, 0 1, 0 0)))",
    "GEOMETRYCOLLECTION EMPTY",
]
SHAPES = shapely.from_wkt(WKT)


def texts(column):
    return shapely.to_wkt(column.to_shapely()).tolist()


def of_type(name):
    return [text for text in WKT if text is None or text.split()[0] == name]


def test_every_source_keeps_types_empties_nulls_and_collections():
    wkb = shapely.to_wkb(SHAPES)
    frame = geopandas.GeoDataFrame({"x": range(len(WKT))}, geometry=SHAPES)
    for source in (
        SHAPES,
        list(SHAPES),
        WKT,
        wkb,
        frame,
        frame.geometry,
        frame.geometry.values,
        frame.to_arrow(),
        frame.to_wkb(),
        frame.to_wkt()["geometry"],
        pa.array(wkb),
        pa.chunked_array([wkb[:5], wkb[5:]], pa.large_binary()),
        pa.table({"name": ["a"] * len(WKT), "geom": wkb}),
        pa.array(WKT).dictionary_encode(),
        list(Geometries(WKT)),
        [Geometries(WKT[:4]), *SHAPES[4:]],
        pickle.loads(pickle.dumps(Geometries(SHAPES), 0)),
        pl.Series(WKT),
        pl.DataFrame({"name": ["a"] * len(WKT), "geometry": list(wkb)}),
        pl.DataFrame({"wkt": WKT}),
        Geometries(WKT),
        pickle.loads(pickle.dumps(Geometries(SHAPES))),
    ):
        assert texts(Geometries(source)) == WKT, type(source)
    assert Geometries(SHAPES).to_wkt()[2] is None
    assert shapely.to_wkt(geopandas.GeoSeries.from_arrow(Geometries(WKT)).values).tolist() == WKT


def test_rings_and_nested_collections_from_shapely():
    rings = ["LINEARRING (0 0, 1 0, 0 1, 0 0)", "POINT (1 1)", "LINEARRING EMPTY"]
    assert texts(Geometries(shapely.from_wkt(rings))) == rings
    nested = "GEOMETRYCOLLECTION (POINT (1 1), GEOMETRYCOLLECTION (POINT (2 2)), POINT (3 3))"
    flat = "GEOMETRYCOLLECTION (POINT (1 1), POINT (2 2), POINT (3 3))"
    assert texts(Geometries(shapely.from_wkt(nested))) == texts(Geometries(nested)) == [flat]


TYPES = ["POINT", "LINESTRING", "POLYGON", "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON"]


@pytest.mark.parametrize("name", TYPES)
@pytest.mark.parametrize("interleaved", [True, False])
def test_native_geoarrow_both_ways(name, interleaved, tmp_path):
    want = of_type(name) * 2
    frame = geopandas.GeoDataFrame(geometry=shapely.from_wkt(want))
    table = pa.table(frame.to_arrow(geometry_encoding="geoarrow", interleaved=interleaved))
    column = Geometries(table)
    assert texts(column) == texts(Geometries(pl.from_arrow(table))) == want
    assert texts(Geometries(table.slice(1))) == want[1:]
    assert texts(Geometries(pa.concat_tables([table, table.slice(2)]))) == want + want[2:]
    assert shapely.to_wkt(geopandas.GeoSeries.from_arrow(column).values).tolist() == want
    pa.array(column).validate(full=True)
    frame.to_parquet(tmp_path / "a.parquet", geometry_encoding="geoarrow")
    assert texts(Geometries(pq.read_table(tmp_path / "a.parquet"))) == want


def test_interleaved_coordinates_are_shared_with_arrow():
    series = geopandas.GeoSeries(shapely.buffer(shapely.points(np.eye(9)[:, :2]), 1))
    given = pa.array(series.to_arrow(geometry_encoding="geoarrow"))
    address = given.values.values.values.buffers()[1].address
    for source in given, pl.Series(given):
        column = (
            Geometries(source) if source is given else pytest.warns(UserWarning, Geometries, source)
        )
        back = pa.array(column)
        assert back.values.values.values.buffers()[1].address == address
    del given, source, column
    assert texts(Geometries(back)) == shapely.to_wkt(series.values).tolist()


@pytest.mark.parametrize("text", ["MULTIPOLYGON (EMPTY, ((0 0, 1 0, 0 1, 0 0)))", "POLYGON EMPTY"])
def test_what_readers_of_the_native_encodings_cannot_take_goes_as_wkb(text):
    assert geopandas.GeoSeries.from_arrow(Geometries(text))[0].wkt == text


def test_a_union_of_types_from_arrow():
    position = pa.list_(pa.field("xy", pa.float64()), 2)
    children = [
        pa.array([[1, 2], None], position),
        pa.array([[[0, 0], [3, 4]]], pa.list_(position)),
    ]
    kinds, offsets = pa.array([2, 1, 1], pa.int8()), pa.array([0, 0, 1], pa.int32())
    union = pa.UnionArray.from_dense(kinds, offsets, children, type_codes=[1, 2])

    def named(array, name):
        field = pa.field("g", array.type, metadata={"ARROW:extension:name": f"geoarrow.{name}"})
        return pa.table([array], pa.schema([field]))

    assert texts(Geometries(named(union, "geometry"))) == [WKT[3], WKT[0], None]
    collections = named(pa.ListArray.from_arrays([0, 2], union), "geometrycollection")
    assert texts(Geometries(collections)) == [f"GEOMETRYCOLLECTION ({WKT[3]}, {WKT[0]})"]


def test_lists_and_arrays():
    ring, hole = [(0, 0), (9, 0), (0, 9)], [(1, 1), (2, 1), (1, 2)]
    mixed = [ring, [ring, hole], None, [[ring], ring], shapely.box(0, 0, 1, 1), []]
    assert np.array_equal(each.area(mixed), [40.5, 40, np.nan, 81, 1, 0], equal_nan=True)
    assert planum.measure([ring, [ring, hole]]).area == 80.5
    contour = np.array(ring, "i4")[:, None]
    assert each.area(contour).tolist() == [40.5] == [planum.measure(contour).area]
    assert each.area((contour, contour * 2)).tolist() == [40.5, 162]
    assert planum.convex_hull(contour).tolist() == [0, 1, 2] and planum.is_simple(contour)
    assert texts(Geometries(np.array(ring))) == ["POINT (0 0)", "POINT (9 0)", "POINT (0 9)"]
    assert (
        each.length(np.array([(0, 0, 3, 4)])).tolist()
        == each.length([(0, 0, 3, 4)]).tolist()
        == [5]
    )
    assert each.area(np.array([ring, hole])).tolist() == [40.5, 0.5]
    assert len(Geometries([])) == len(each.area(np.empty(0, object))) == 0


def test_integers_stay_whole_and_are_never_rounded():
    big = Geometries([[(0, 0), (2**53 + 1, 0), (0, 1)]])
    assert str(2**53 + 1) in pickle.loads(pickle.dumps(each.convex_hull(big))).to_wkt()[0]
    beside_null = Geometries([f"POINT ({2**53 + 1} 1)", None])
    for call in (
        big.to_shapely,
        lambda: np.asarray(beside_null),
        lambda: pa.array(big),
        lambda: each.distance(big, [(0.5, 0)]),
    ):
        with pytest.raises(ValueError, match="rounded"):
            call()


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (["POINT (1 2)", "POINT (1"], "row 1"),
        ([shapely.to_wkb(SHAPES[0]), b"\1\2"], "row 1"),
        (["POINT (1 2)", 7], "row 1"),
        (np.array([SHAPES[0], "a"]), "row 1"),
        ([SHAPES[0], shapely.Point(np.inf, 0)], "row 1 .* infinite"),
        (
            pa.array(
                [[[0, 0], [1, 1]], [[0, None]]],
                pa.list_(pa.field("vertices", pa.list_(pa.float64(), 2))),
            ),
            "row 1 has a null",
        ),
        (pa.array([1, 2]), "shape"),
    ],
)
def test_bad_shapes_name_their_row(source, cause):
    with pytest.raises(ValueError, match=cause):
        Geometries(source)


def test_indexing():
    column = Geometries(WKT)
    mask = np.arange(len(WKT)) % 3 == 0
    for rows in slice(2, None, 3), slice(None, None, -1), [5, 0, -1], mask, [], np.int8([3]):
        assert texts(column[rows]) == np.array(WKT, object)[rows].tolist()
    assert [texts(row)[0] for row in column] == WKT and texts(column[-1]) == WKT[-1:]
    with pytest.raises(IndexError):
        column[len(WKT)]
    assert repr(column).startswith("Geometries: 16 rows\n  POINT (1")


def test_row_by_row_answers_agree_with_shapely():
    rng = np.random.default_rng(3)
    random = shapely.polygons(rng.random((300, 5, 2)) + rng.random((300, 1, 2)) * 9)
    shapes = np.concatenate([SHAPES, random])
    column, valid = Geometries(shapes), shapely.is_valid(shapes)
    is_filled = shapely.get_num_coordinates(shapes) > 0
    assert each.is_valid(column).tolist() == valid.tolist() and 20 < valid.sum() < 290
    circles, rectangles = each.enclosing_circle(column), each.enclosing_rectangle(column)
    for got, want in (
        (each.area(column, threads=1), shapely.area(shapes)),
        (each.length(column), shapely.length(shapes)),
        (each.distance(column, column[::-1]), shapely.distance(shapes, shapes[::-1])),
        (each.distance("POINT (4 4)", column), shapely.distance(shapely.Point(4, 4), shapes)),
        (circles[is_filled, 2], shapely.minimum_bounding_radius(shapes[is_filled])),
        (each.area(rectangles), shapely.area(shapely.oriented_envelope(shapes))),
        (
            np.asarray(each.centroid(column[valid & is_filled])),
            shapely.get_coordinates(shapely.centroid(shapes[valid])),
        ),
    ):
        np.testing.assert_allclose(got, want, rtol=1e-9, atol=1e-12)
    hulls = each.convex_hull(column).to_shapely()
    assert shapely.equals(hulls, shapely.convex_hull(shapes))[is_filled].all() and hulls[2] is None
    with pytest.raises(ValueError, match="row"):
        each.distance(column, column[:2])


def test_every_function_takes_a_column():
    ring = shapely.Polygon([(0, 0), (4, 0), (4, 4), (0, 4)])
    points, lines = (
        shapely.points([(1, 1), (9, 2), (5, 7)]),
        shapely.linestrings([[(0, 0), (4, 4)], [(0, 4), (4, 0)]]),
    )
    for ask in (
        lambda form: planum.hull(form(points)).area,
        lambda form: planum.closest_pair(form(points)).distance,
        lambda form: planum.enclosing_circle(form(points)).radius,
        lambda form: planum.connect(form(points)).tolist(),
        lambda form: planum.orient(*map(form, points)),
        lambda form: planum.measure(form(ring)).centroid,
        lambda form: planum.is_simple(form(ring)),
        lambda form: planum.locate(form(ring), form(points)).tolist(),
        lambda form: planum.distance(form(lines), form(points[1:])).on,
        lambda form: planum.intersections(form(lines)).at.tolist(),
        lambda form: planum.route(form(ring), (-1, 2), form(points[1])).length,
        lambda form: planum.Graph.from_lines(form(lines)).path(0, 1).cost,
        lambda form: planum.explain("graham", form(points)).answer,
    ):
        assert ask(Geometries) == ask(lambda shapes: shapes) == ask(shapely.to_wkt)


def test_shapely_is_unpacked_with_no_python_loop():
    def calls(rows):
        shapes, seen = np.tile(SHAPES, rows), []
        sys.setprofile(lambda *_: seen.append(1))
        Geometries(shapes).to_shapely()
        sys.setprofile(None)
        return len(seen)

    calls(1)
    assert calls(300) < 2 * calls(1)


def test_read_keeps_every_row_with_its_attributes(tmp_path):
    features = [
        {"type": "Feature", "properties": own, "geometry": geometry}
        for own, geometry in [
            ({"n": 1, "tags": ["a"]}, {"type": "Point", "coordinates": [1, 2]}),
            ({"n": 2, "name": "007"}, None),
        ]
    ]
    path = tmp_path / "a.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    found = planum.read(path)
    assert found.to_wkt().tolist() == ["POINT (1 2)", None] and found.attributes["n"].dtype == "i8"
    want = {"n": [1, 2], "tags": [["a"], None], "name": [None, "007"]}
    assert {name: values.tolist() for name, values in found.attributes.items()} == want
    assert each.centroid(found)[1:].attributes["name"].tolist() == ["007"]

    path = tmp_path / "b.csv"
    path.write_text("a;b;c\n1;2;x\n3;4;y\n")
    with pytest.warns(UserWarning, match="b.csv: took the columns a,b"):
        planum.read(path)
    assert np.asarray(planum.read(path, columns=["b", "a"])).tolist() == [[2, 1], [4, 3]]
    with pytest.raises(ValueError, match="no column"):
        planum.read(path, columns=["b", "z"])
    with pytest.raises(FileNotFoundError):
        planum.read(tmp_path / "none.csv")


def test_pickles_open_from_misaligned_buffers():
    def sent(value):
        buffers = []
        head = pickle.dumps(value, 5, buffer_callback=buffers.append)
        shifted = [memoryview(bytearray(b" " + bytes(one.raw())))[1:] for one in buffers]
        return pickle.loads(head, buffers=shifted)

    ring = np.array([(0.5, 0), (4, 0), (0, 3)])
    column = planum.Geometries([ring])
    assert sent(column).to_wkt().tolist() == column.to_wkt().tolist()
    assert sent(planum.PreparedPolygons([ring])).locate([(1, 1)]).polygons.tolist() == [0]
    pair = planum.closest_pair(ring)
    assert sent(pair).to_svg() == pair.to_svg()
