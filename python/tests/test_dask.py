"""`planum.dask` on a real cluster of two worker processes, against one machine."""

import os

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import planum
import planum.dask
import pytest
from planum.dask._closest import _deal

CHUNKS = ((0, 40, 1, 0, 59, 20, 20, 20, 20, 20, 0), (2,))
FAMILIES = {
    "uniform": lambda rng: rng.random((200, 2)),
    "lattice": lambda rng: rng.permutation(np.indices((20, 10)).reshape(2, -1).T).astype(np.int32),
    "repeats": lambda rng: rng.integers(-1, 2, (200, 2)) * rng.choice([1.0, -1.0], (200, 2)),
    "one point": lambda rng: np.ones((200, 2), np.float32),
    "upright": lambda rng: np.column_stack((np.ones(200), rng.random(200))),
    "any size": lambda rng: np.ldexp(
        rng.uniform(-1, 1, (200, 2)), rng.integers(-1070, 1024, (200, 2))
    ),
    "huge": lambda rng: rng.uniform(-1, 1, (200, 2)) * 1.7e308,
    "limits": lambda rng: (
        rng.choice([-(2**63), 2**63 - 99], (200, 2)) + rng.integers(0, 99, (200, 2))
    ),
}


def assert_same(name, points, spread, **options):
    got, want = (
        getattr(planum.dask, name)(spread, **options),
        getattr(planum, name)(points, **options),
    )
    assert (got.indices.tolist(), got.points.tolist()) == (
        want.indices.tolist(),
        want.points.tolist(),
    ), name
    for measure in "area", "distance", "width", "radius":
        assert getattr(got, measure, None) == getattr(want, measure, None)


@pytest.mark.parametrize("family", FAMILIES)
def test_results_equal_those_of_one_machine(client, family):
    points = FAMILIES[family](np.random.default_rng(1))
    spread = da.from_array(points, CHUNKS)
    for name in "hull", "enclosing_rectangle", "enclosing_strip", "enclosing_circle":
        assert_same(name, points, spread)
    for metric in "euclidean", "manhattan":
        assert_same("farthest_pair", points, spread, metric=metric)
        assert_same("closest_pair", points, spread, metric=metric)


def test_the_closest_pair_is_found_across_any_cell_border():
    rng = np.random.default_rng(2)
    for _ in range(150):
        points = rng.integers(-9, 9, (12, 2)) * 64 + rng.integers(-2, 3, (12, 2))
        points = np.vstack((points, points[:4] + rng.integers(-2, 3, (4, 2)))) * rng.choice(
            [1, 2**-1074, 0.1]
        )
        reach = planum.closest_pair(points).distance * 1.01
        shares = _deal(points, 0, reach, 50)
        assert any(set(planum.closest_pair(points).indices) <= set(rows) for rows, _ in shares)


def test_no_task_gathers_the_data():
    # Along a border of cells every point goes to two of them, which is the worst case for a line.
    upright = np.column_stack((np.zeros(80_000), np.arange(80_000.0)))
    assert max(len(rows) for rows, _ in _deal(upright, 0, 1.0, 8)) < 2.5 * 80_000 / 8
    assert sum(len(rows) for rows, _ in _deal(np.ones((8_000, 2)), 0, 0, 8)) == 2


def test_a_folder_of_parquet_files(client, tmp_path):
    points = np.random.default_rng(3).random((900, 2))
    points[850] = points[7] + 1e-9
    frame = pd.DataFrame({"name": "town", "lat": points[:, 1], "lon": points[:, 0]})
    for number, (first, end) in enumerate([(0, 300), (300, 300), (300, 900)]):
        frame[first:end].to_parquet(tmp_path / f"part{number}.parquet")
    spread, columns = dd.read_parquet(tmp_path), ["lon", "lat"]
    assert planum.dask.closest_pair(spread, columns=columns).indices.tolist() == [7, 850]
    assert (
        planum.dask.convex_hull(spread, columns=columns).tolist()
        == planum.convex_hull(points).tolist()
    )
    fields = [[(0, 0), (1, 0), (0, 1)], [(1, 1), (0.7, 1), (1, 0.7)]]
    assert (
        planum.dask.locate(fields[0], spread, columns=columns).compute().tolist()
        == planum.locate(fields[0], points).tolist()
    )
    want = planum.PreparedPolygons(fields).locate(points).polygons
    assert (
        planum.dask.locate_polygons(fields, da.from_array(points, (99, 1))).compute().tolist()
        == want.tolist()
    )


def test_errors_give_the_row_among_all(client):
    points = np.random.default_rng(4).random((200, 2))
    points[[150, 199]] = np.nan
    for function in planum.dask.hull, planum.dask.closest_pair:
        with pytest.raises(ValueError, match="row 150 "):
            function(da.from_array(points, CHUNKS))
    with pytest.raises(ValueError, match="at least 2"):
        planum.dask.closest_pair(da.from_array(points[:1], ((0, 1), (2,))))


@pytest.mark.parametrize("name, fatal_read", [("hull", 1), ("closest_pair", 2)])
def test_a_worker_is_lost_in_the_middle(client, tmp_path, name, fatal_read):
    def read(block, block_id=None):
        if block_id[0] == 6:
            reads = len(list(tmp_path.iterdir())) + 1
            (tmp_path / str(reads)).touch()
            if reads == fatal_read:
                os._exit(1)
        return block

    client.wait_for_workers(2)
    points = np.random.default_rng(5).random((200, 2))
    assert_same(name, points, da.from_array(points, CHUNKS).map_blocks(read, meta=points[:0]))
    assert len(list(tmp_path.iterdir())) > fatal_read
