"""Tables of shapes in `planum.dask`, on a real cluster of two worker processes, against one machine."""

import os

import dask
import dask.array as da
import dask.dataframe as dd
import geopandas
import numpy as np
import pandas as pd
import planum
import planum.dask
import pytest
import shapely
from planum import Geometries
from planum.dask._cells import Plan, _deal, surveyed


def mixture(rng, count):
    """Points, lines and boxes on a lattice, so that many lie on the borders of cells; and a few of every other kind."""
    corner = rng.integers(0, 30, (count, 2))
    other = corner + rng.integers(0, 4, (count, 2))
    kinds = [
        shapely.points(corner),
        shapely.linestrings(np.stack([corner, other], 1)),
        shapely.box(*corner.T, *other.T),
    ]
    shapes = np.choose(rng.integers(0, 3, count), kinds)
    shapes[[3, 7, 11]] = None, shapely.Polygon(), shapely.box(-5, -5, 99, 99)
    return shapes


FAMILIES = {
    "mixture": mixture,
    "pile": lambda rng, count: np.where(
        rng.random(count) < 0.7, shapely.Point(5, 5), mixture(rng, count)
    ),
    "all large": lambda rng, count: shapely.box(
        *rng.integers(0, 3, (2, count)), *rng.integers(30, 33, (2, count))
    ),
    "huge": lambda rng, count: shapely.points(rng.integers(-4, 5, (count, 2)) * 4e307),
}


def spread(shapes, cuts=(0, 30, 31, 31, 70, 100)):
    whole = Geometries(shapes)
    parts = [whole[start:end] for start, end in zip(cuts, [*cuts[1:], len(whole)], strict=True)]
    return planum.dask.Geometries._of([dask.delayed(part, traverse=False) for part in parts])


@pytest.fixture(params=FAMILIES)
def family(request, client):
    """The first runs on the cluster. The others differ only in how they are dealt out, and are quicker without it."""
    with dask.config.set(scheduler=client if request.param == "mixture" else "synchronous"):
        yield request.param


def test_a_join_equals_that_of_one_machine(family):
    a, b = (FAMILIES[family](np.random.default_rng(seed), 140) for seed in (1, 2))
    for options in {}, {"predicate": "touches", "left": True}, {"max_distance": 2}:
        for second, lazy in (b, spread(b, (0, 20, 50, 80, 110))), (b, b), (None, None):
            got = planum.dask.join(spread(a), lazy, **options).compute()
            assert got.tolist() == planum.join(a, second, **options).tolist(), options


def test_neighbours_equal_those_of_one_machine(family):
    a, b = (FAMILIES[family](np.random.default_rng(seed), 140) for seed in (3, 4))
    a, b = np.delete(a, 11), np.delete(b, 11)
    for options in (
        {},
        {"k": 3, "metric": "manhattan"},
        {"ties": True},
        {"max_distance": 1},
        {"k": 200},
    ):
        for second, lazy in (b, spread(b)), (b, b), (None, None):
            got, want = (
                planum.dask.nearest(spread(a), lazy, **options),
                planum.nearest(a, second, **options),
            )
            arrays = dask.compute(got.neighbours, got.distances, got.counts)
            for own, theirs in zip(
                arrays, (want.neighbours, want.distances, want.counts), strict=True
            ):
                assert own.tolist() == theirs.tolist(), options


@pytest.mark.parametrize("share_on_one_spot", [0, 0.5, 1])
def test_no_slice_gathers_the_data_however_it_clusters(share_on_one_spot):
    rng = np.random.default_rng(5)
    points = rng.normal(size=(40_000, 2)) ** 5
    points[: int(share_on_one_spot * len(points))] = 1
    with dask.config.set(scheduler="synchronous"):
        surveys = surveyed(planum.dask.Geometries(da.from_array(points, (2000, 2)))) * 2
    plan = Plan([survey.boxes for survey in surveys], surveys)
    sizes = [len(rows) for rows, _ in _deal(Geometries(points), 0, plan, 0, None)]
    assert sum(sizes) == len(points)
    assert max(sizes) < 2.5 * 2000
    assert len(sizes) < 60


def test_each_row_gets_the_answer_of_one_machine(client):
    a, b = (mixture(np.random.default_rng(seed), 140) for seed in (6, 7))
    boxes = [shapely.envelope(shapely.buffer(own, 1)) for own in (a, b)]
    arguments = {
        "simplify": [1],
        "distance": [b],
        "relate": [b],
        "holds": [b, "touches"],
        "overlay": [boxes[1], "union"],
    }
    assert planum.dask.each.__all__ == planum.each.__all__
    for name in planum.each.__all__:
        first, rest = boxes[0] if name == "overlay" else a, arguments.get(name, [])
        lazy = [spread(own, (0, 45, 139)) if isinstance(own, np.ndarray) else own for own in rest]
        got, want = (
            getattr(planum.dask.each, name)(spread(first), *lazy).compute(),
            getattr(planum.each, name)(first, *rest),
        )
        np.testing.assert_array_equal(
            *(own.to_wkt() if isinstance(own, Geometries) else own for own in (got, want)), name
        )
    for first, second in (spread(a), b[0]), (a[0], spread(b)):
        want = planum.each.relate(
            *(own.compute() if hasattr(own, "compute") else own for own in (first, second))
        )
        assert planum.dask.each.relate(first, second).compute().tolist() == want.tolist()
    with pytest.raises(ValueError, match="140 and 139 rows"):
        planum.dask.each.distance(spread(a), b[1:])


@pytest.fixture
def farms():
    corner = np.indices((12, 12)).reshape(2, -1)[:, np.random.default_rng(8).permutation(144)]
    owners = np.where(corner[0] < 5, "Ann", np.where(corner[1] < 7, "Bo", None))
    return geopandas.GeoDataFrame(
        {"owner": owners}, geometry=shapely.box(*corner, *corner + 1), crs=32632
    )


def test_geoparquet_files_and_frames_are_read_in_order(client, tmp_path, farms):
    for number in range(11):
        farms[15 * number : 15 * number + 15].to_parquet(tmp_path / f"part.{number}.parquet")
    as_text = pd.DataFrame({"owner": farms.owner, "WKT": farms.geometry.to_wkt()})
    sources = [
        tmp_path,
        str(tmp_path / "*.parquet"),
        dd.from_pandas(as_text, 3),
        dd.read_parquet(tmp_path),
        dd.from_delayed([dask.delayed(as_text[:70]), dask.delayed(as_text[70:])]),
        dd.from_pandas(farms, 2),
        farms,
    ]
    want = planum.dissolve(
        Geometries(farms), [None if pd.isna(own) else own for own in farms.owner]
    )
    for source in sources:
        assert (
            planum.dask.join(source, source, "touches").compute().tolist()
            == planum.join(farms, farms, "touches").tolist()
        )
        got = planum.dask.dissolve(source, "owner")
        assert shapely.equals_exact(got.to_shapely(), want.to_shapely()).all()
        assert got.attributes["count"].tolist() == want.attributes["count"].tolist()
    assert planum.dask.dissolve(tmp_path).attributes["count"].tolist() == [144]
    assert planum.dask.each.centroid(tmp_path).compute().crs == "EPSG:32632"
    with pytest.raises(FileNotFoundError):
        planum.dask.join(tmp_path / "none")


def test_attributes_keep_their_values_from_a_frame_to_files(tmp_path):
    cells = pd.array([2**60 + 1, 2**60 + 2, None, 2**60 + 1], "Int64")
    frame = dd.from_pandas(
        pd.DataFrame({"cell": cells, "wkt": [f"POINT ({x} 0)" for x in range(4)]}), 2
    )
    planum.dask.Geometries(frame).map(planum.buffer, 0.25).to_parquet(tmp_path / "zone=a b")
    for source in frame, tmp_path:
        groups = planum.dask.dissolve(source, "cell").attributes
        assert (groups["cell"].tolist(), groups["count"].tolist()) == (
            [2**60 + 1, 2**60 + 2, None],
            [2, 1, 1],
        )
    assert planum.dask.dissolve(tmp_path, "zone").attributes["zone"].tolist() == ["a b"]
    with pytest.raises(FileExistsError):
        planum.dask.Geometries(frame).to_parquet(tmp_path)


def test_a_second_side_is_brought_into_the_system_of_the_first(client, tmp_path, farms):
    wells = farms.set_geometry(farms.centroid).to_crs(4326)
    farms.to_parquet(tmp_path / "farms.parquet")
    wells.to_parquet(tmp_path / "wells.parquet")
    pairs = planum.dask.join(tmp_path / "farms.parquet", tmp_path / "wells.parquet", "contains")
    assert pairs.compute().tolist() == [[row, row] for row in range(144)]
    in_both_systems = planum.dask.join(tmp_path, None, "contains").compute()
    assert in_both_systems.tolist() == [[row, 144 + row] for row in range(144)]


@pytest.mark.filterwarnings("ignore:the result has")
def test_a_union_of_crossing_shapes_differs_only_by_rounding(client):
    discs = shapely.buffer(shapely.points(np.random.default_rng(9).random((140, 2))), 0.07)
    got, want = planum.dask.dissolve(spread(discs, range(0, 140, 7))), planum.dissolve(discs)
    assert planum.each.is_valid(got).all()
    assert planum.each.area(planum.overlay(got, want, "xor"))[0] < 1e-14


@pytest.mark.parametrize(
    "name, fatal_read", [("join", 1), ("join", 2), ("nearest", 2), ("dissolve", 1)]
)
def test_a_worker_is_lost_in_the_middle(client, tmp_path, name, fatal_read):
    def read(part):
        reads = len(list(tmp_path.iterdir())) + 1
        (tmp_path / str(reads)).touch()
        if reads == fatal_read:
            os._exit(1)
        return part

    client.wait_for_workers(2)
    shapes = shapely.box(
        *(corner := np.random.default_rng(10).integers(0, 30, (2, 140))), *corner + 2
    )
    lazy = spread(shapes)
    lazy.partitions[4] = dask.delayed(read)(lazy.partitions[4])
    got, want = getattr(planum.dask, name)(lazy), getattr(planum, name)(shapes)
    if name == "dissolve":
        assert planum.relate(got, want).equals
    else:
        assert np.array_equal(*(np.asarray(getattr(own, "neighbours", own)) for own in (got, want)))
    assert len(list(tmp_path.iterdir())) > fatal_read
