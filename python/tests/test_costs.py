"""Costs on graphs and grids, and collisions of whole bodies."""

import pickle

import numpy as np
import pandas as pd
import planum
import pytest
import shapely


def floyd_warshall(weights):
    costs = np.where(weights > 0, weights, np.inf)
    np.fill_diagonal(costs, 0)
    for via in range(len(costs)):
        costs = np.minimum(costs, costs[:, [via]] + costs[via])
    return costs


def test_costs_on_a_graph_are_the_least():
    rng = np.random.default_rng(1)
    weights = rng.integers(1, 9, (30, 30)) / 8 * (rng.random((30, 30)) < 0.08)
    edges = [(a, b, weights[a, b]) for a, b in np.argwhere(weights).tolist()]
    graph, want = (
        planum.Graph(edges, places=rng.random((30, 2)), one_way=True),
        floyd_warshall(weights),
    )
    assert np.isinf(want).any()
    assert graph.nodes.tolist() == list(range(30))
    assert np.array_equal(graph.cost_matrix(graph.nodes), want)
    assert np.array_equal(
        graph.cost_matrix([4, 2], [7, 7, 0], threads=2), want[[4, 2]][:, [7, 7, 0]]
    )
    assert np.array_equal(graph.costs_from(3, max_cost=1), np.where(want[3] <= 1, want[3], np.inf))
    assert graph.cost_matrix([], [1]).shape == (0, 1)
    with pytest.raises(ValueError, match="there is no node 30"):
        graph.costs_from(30)


def test_a_grid_of_costs_is_indexed_by_row_and_survives_a_pickle():
    marsh = np.ma.masked_equal([[1, 9, 1], [1, 2, 1], [-1, -1, 4]], -1)
    grid = pickle.loads(pickle.dumps(planum.Grid(costs=marsh, neighbours=4)))
    assert grid.costs_from((0, 0)).tolist() == [[0, 5, 5], [1, 2.5, 4], [np.inf, np.inf, 6.5]]
    assert grid.cost_matrix([(0, 0), (2, 0)]).tolist() == [[0, 5], [5, 0]]
    assert "costs over" in grid.path((0, 0), (2, 0)).to_svg()
    turned = planum.Grid(costs=marsh.filled(0).T.astype(np.float32), neighbours=4)
    assert turned.path((0, 0), (1, 0)).cost == 1
    nullable = pd.DataFrame([[2, None], [2, 2]], dtype="Int64")
    assert planum.Grid(costs=nullable).path((0, 0), (1, 1)).cost == 4
    mask = [[True, False], [False, True]]
    assert planum.Grid(mask, corners="cut").path((0, 0), (1, 1)).cost is None
    assert planum.Grid(mask, corners="squeeze").path((0, 0), (1, 1)).cost == 2**0.5


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "either free or costs"),
        ({"costs": [[1, -2]]}, r"the cell \(1, 0\) costs -2"),
        ({"costs": [[True]]}, "array of numbers"),
        ({"free": [[1.5]]}, "give costs as costs="),
        ({"costs": [[1]], "neighbours": 6}, "4 or 8"),
        ({"costs": [[1]], "corners": "round"}, "avoid, cut, squeeze"),
    ],
)
def test_a_faulty_grid_is_refused(options, cause):
    with pytest.raises(ValueError, match=cause):
        planum.Grid(**options)


def test_bodies_collide_whole():
    bodies = [shapely.box(0, 0, 2, 2), shapely.Point(5, 9), shapely.box(8, 1, 9, 5)]
    speeds = pd.DataFrame({"vy": [0, 0, 0], "mass": [1, 2, 3], "vx": [1, 0, -0.5]})
    found = planum.collide(bodies, speeds)
    assert (found.time, found.indices.tolist()) == (4, [0, 2])
    assert "first contact" in found.to_svg()
    assert not planum.collide(bodies, speeds, until=3).meet
    assert planum.collide([shapely.box(0, 0, 9, 9), bodies[0].centroid], np.zeros((2, 2))).time == 0
    with pytest.raises(ValueError, match="rounded"):
        planum.collide([(0, 0), (5, 0)], pd.DataFrame({"vx": [2**53 + 1, 0], "vy": [0.0, 0.0]}))
    with pytest.raises(ValueError, match="that is 3, not 1"):
        planum.collide(bodies, [(0, 0)])
