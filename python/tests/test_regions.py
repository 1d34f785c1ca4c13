"""Overlays and buffers beside Shapely, and the attributes that they carry."""

import pickle

import geopandas
import numpy as np
import planum
import pytest
import shapely
from planum import each

RNG = np.random.default_rng(14)


def blobs(count, seed):
    rng = np.random.default_rng(seed)
    angles = np.linspace(0, 2 * np.pi, 9, endpoint=False)
    spokes = np.column_stack([np.cos(angles), np.sin(angles)]) * rng.uniform(0.3, 1, (count, 9, 1))
    return shapely.polygons(rng.uniform(0, 3, (count, 1, 2)) + spokes)


@pytest.mark.parametrize("op", ["union", "intersection", "difference", "xor"])
def test_overlays_have_the_areas_of_shapely(op):
    a, b, theirs = (
        blobs(60, 1),
        blobs(60, 2),
        getattr(shapely, op.replace("xor", "symmetric_difference")),
    )
    rows = each.overlay(a, b, op).to_shapely()
    assert shapely.is_valid(rows).all() and shapely.area(rows) == pytest.approx(
        shapely.area(theirs(a, b))
    )
    assert each.area(each.overlay(a[0], b, op)) == pytest.approx(shapely.area(theirs(a[0], b)))
    whole = theirs(shapely.union_all(a), shapely.union_all(b))
    assert each.area(planum.overlay(a, b, op, threads=1)) == pytest.approx([whole.area])


@pytest.mark.parametrize("join", ["round", "mitre", "bevel"])
def test_buffers_have_about_the_areas_of_shapely(join):
    for distance in (0.05, -0.05):
        ours = each.area(planum.buffer(blobs(40, 3), distance, join=join))
        assert ours == pytest.approx(
            shapely.area(shapely.buffer(blobs(40, 3), distance, join_style=join)), rel=3e-3
        )


def test_frames_keep_their_system_and_dissolve_by_a_column():
    frame = geopandas.GeoDataFrame(
        {"kind": ["a", None, "a", None]}, geometry=blobs(4, 4), crs=32632
    )
    groups = planum.dissolve(frame, "kind")
    assert groups.crs == "EPSG:32632" and groups.attributes["count"].tolist() == [2, 2]
    assert each.area(groups) == pytest.approx(
        [shapely.union_all(blobs(4, 4)[k::2]).area for k in (0, 1)]
    )
    with pytest.warns(UserWarning, match="32632"):
        assert each.area(planum.clip(frame, frame.to_crs(32633))) == pytest.approx(
            frame.area, rel=1e-6
        )
    with pytest.raises(ValueError, match="no column 'size'"):
        planum.dissolve(frame, "size")


def test_a_split_has_the_attributes_and_rows_of_both():
    capitals, halves = planum.read("examples/capitals.csv"), planum.read("examples/halves.csv")
    pieces = planum.clip(capitals, halves, split=True)
    assert (
        pieces.attributes["mask_row"] == planum.PreparedPolygons(halves).locate(capitals).polygons
    ).all()
    assert (
        pieces.attributes["name"] == capitals.attributes["name"][pieces.attributes["row"]]
    ).all()
    assert (
        planum.buffer(capitals, 1000, earth=True).attributes["name"] == capitals.attributes["name"]
    ).all()


def test_repair_names_faults_and_leaves_the_rest():
    given = [
        "POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))",
        "POLYGON ((4 0, 0 3, 0 0, 4 0))",
        None,
        "LINESTRING (0 0, 1 1)",
    ]
    repaired = planum.repair(given)
    assert repaired.attributes["repaired"].tolist() == [
        "a ring intersects itself",
        None,
        None,
        None,
    ]
    assert repaired.to_wkt()[1:].tolist() == given[1:]


def test_bad_arguments_are_named():
    square = [(0, 0), (1, 0), (1, 1), (0, 1)]
    for call, cause in [
        (lambda: planum.overlay(square, square, "sum"), "op must be one of union"),
        (lambda: planum.buffer(square, float("inf")), "distance must be finite"),
        (lambda: planum.buffer(square, 1, cap="butt"), "cap must be one of"),
        (lambda: planum.dissolve(square, grid=-1), "grid must be positive"),
        (lambda: each.overlay(blobs(2, 1), blobs(3, 1), "xor"), "of one length"),
        (
            lambda: each.overlay(["LINESTRING (0 0, 1 1)"], [square], "xor"),
            "row 0 of the first input has points or lines",
        ),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_a_disc_keeps_clear_of_every_obstacle():
    obstacles = shapely.transform(blobs(25, 5), lambda points: points * 0.2)
    obstacles = [shapely.affinity.translate(one, *RNG.uniform(0, 3, 2)) for one in obstacles]
    router = pickle.loads(pickle.dumps(planum.Router(obstacles, radius=0.1)))
    for start, goal in RNG.uniform(0, 3, (10, 2)):
        line = shapely.LineString(router.route((-1, start), (5, goal)).points)
        assert shapely.distance(line, obstacles).min() >= 0.1 - 1e-14


def test_the_step_player_ends_with_the_overlay():
    both = blobs(2, 6)
    assert (
        planum.explain("overlay", both, op="union").answer["area"]
        == each.area(planum.dissolve(both))[0]
    )
