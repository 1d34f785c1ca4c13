"""What can be passed in, and what is refused."""

import sys
import threading
import time
import tracemalloc

import geopandas
import numpy as np
import pandas as pd
import planum
import pytest
import shapely

POINTS = np.array([(2, 2), (0, 0), (1, 1), (4, 0), (0, 3)])
HULL = [1, 3, 0, 4]
BIG = 2**53 + 1


@pytest.mark.parametrize(
    "dtype", ["f8", "f4", "f2", "i8", "i4", "i1", "u2", "u8", ">f8", ">i4", "O", "g"]
)
def test_every_numeric_type_and_layout(dtype):
    points = POINTS.astype(dtype)
    strided = np.repeat(points, 2, axis=1)[:, ::2]
    for data in points, np.asfortranarray(points), strided, points.tolist():
        assert planum.convex_hull(data).tolist() == HULL


def test_frames_and_geometry():
    x, y = POINTS.T
    series = geopandas.GeoSeries.from_xy(x, y)
    for data in (
        pd.DataFrame({"a": x, "b": y.astype(float)}),
        pd.DataFrame({"Lat": y, "Lon": x}).astype("Int64"),
        shapely.MultiPoint(POINTS),
        shapely.LineString(POINTS),
        shapely.points(POINTS),
        list(shapely.points(POINTS)),
        series,
        geopandas.GeoDataFrame({"name": list("abcde")}, geometry=series),
    ):
        assert planum.convex_hull(data).tolist() == HULL


@pytest.mark.parametrize("dtype", ["f8", "f4", "i8", "i4"])
def test_contiguous_arrays_are_not_copied(dtype):
    points = (np.random.default_rng(1).random((500_000, 2)) * 1e6).astype(dtype)
    points.flags.writeable = False
    tracemalloc.start()
    planum.convex_hull(points), planum.closest_pair(points), planum.enclosing_circle(points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < points.nbytes / 20


def test_other_threads_run_during_a_call():
    points, order = np.random.default_rng(1).random((6_000, 2)), []

    def search():
        planum.closest_pair(points, algorithm="brute")
        order.append("search")

    # With this interval, the main thread runs again only if the search lets go of the GIL.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)
    try:
        thread = threading.Thread(target=search)
        thread.start()
        order.append("main")
        time.sleep(0)
        thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert order == ["main", "search"]


def test_integers_are_exact_or_refused():
    assert planum.orient((0, 0), (1, 1), (BIG, BIG - 1)) == "right"
    assert planum.locate([(0, 0), (BIG, 0), (BIG, BIG)], [(BIG, 1), (BIG + 1, 1)]).tolist() == [
        0,
        -1,
    ]
    assert planum.convex_hull([(0.5, 0), (2**60, 1)]).tolist() == [0, 1]
    for call in (
        lambda: planum.convex_hull([(0.5, 0), (BIG, 1)]),
        lambda: planum.convex_hull([(0, 0), (2**64 - 1, 1)]),
        lambda: planum.convex_hull(np.array([(0, 0), (2**64 - 1, 1)], np.uint64)),
        lambda: planum.convex_hull(pd.DataFrame({"x": [0, BIG], "y": [0.5, 1.0]})),
        lambda: planum.locate([(0.5, 0), (9, 0), (9, 9)], [(0, 0), (BIG, 1)]),
        lambda: planum.locate([(0, 0), (BIG, 0), (9, 9)], [(0.5, 0.5)]),
    ):
        with pytest.raises(ValueError, match="row 1 .* rounded"):
            call()


ON_POINTS = [
    planum.convex_hull,
    planum.hull,
    planum.closest_pair,
    planum.farthest_pair,
    planum.connect,
    planum.is_simple,
    planum.enclosing_circle,
    planum.enclosing_rectangle,
    planum.enclosing_strip,
    planum.measure,
    lambda points: planum.locate(POINTS, points),
    lambda points: planum.distance(POINTS, points),
]


@pytest.mark.parametrize("function", ON_POINTS)
def test_bad_rows_are_value_errors_that_name_them(function):
    for bad in (np.nan, 0), (0, -np.inf), (1, 2, 3), (1,), (None, 1):
        with pytest.raises(ValueError, match="row 2"):
            function([(0, 0), (1, 0), bad, (0, 1)])
    with pytest.raises(ValueError, match="row 2"):
        function(np.array([(0, 0), (1, 0), (np.nan, 0)], np.float32))
    for bad in np.zeros((3, 3)), np.zeros(4), [("a", "b")], np.zeros((2, 2), complex), 7, "text":
        with pytest.raises(ValueError, match="shape|numbers"):
            function(bad)


@pytest.mark.parametrize("function", ON_POINTS)
def test_too_little_is_an_answer_or_a_value_error(function):
    for points in (
        [],
        np.empty((0, 2)),
        [(1, 1)],
        [(1, 1)] * 3,
        [(-1e308, 0), (1e308, 0), (0, 5e-324)],
    ):
        try:
            result = function(points)
        except ValueError as error:
            assert any(word in str(error) for word in ("at least", "one line", "empty"))
        else:
            assert not hasattr(result, "to_svg") or result.to_svg().startswith("<")


def test_bad_options_and_missing_values():
    with pytest.raises(ValueError, match="auto, andrew"):
        planum.convex_hull(POINTS, algorithm="quick")
    with pytest.raises(ValueError, match="threads"):
        planum.convex_hull(POINTS, threads=0)
    with pytest.raises(ValueError, match="row 1 is masked"):
        planum.convex_hull(np.ma.masked_equal(POINTS, 0))
    with pytest.raises(ValueError, match="row 1 has no geometry"):
        planum.convex_hull([shapely.Point(0, 0), None, shapely.Point(1, 1)])
