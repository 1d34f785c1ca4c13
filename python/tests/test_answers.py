"""Every operation, beside Shapely or a worked value."""

import pickle
from xml.etree import ElementTree

import geopandas
import numpy as np
import planum
import pytest
import shapely

RING = [(0, 0), (9, 0), (9, 9), (0, 9)]
HOLE = [(2, 2), (2, 5), (5, 2)]


def test_points_agree_with_shapely():
    points = np.random.default_rng(1).normal(size=(300, 2))
    cloud = shapely.MultiPoint(points)
    assert shapely.Polygon(planum.hull(points).points).equals(cloud.convex_hull)
    assert planum.enclosing_rectangle(points).area == pytest.approx(
        shapely.oriented_envelope(cloud).area
    )
    assert planum.enclosing_circle(points).radius == pytest.approx(
        shapely.minimum_bounding_radius(cloud)
    )
    assert shapely.Polygon(points[planum.connect(points)]).is_valid
    lengths = np.hypot(*(points[:, None] - points).T)
    assert planum.farthest_pair(points).distance == pytest.approx(lengths.max())
    assert planum.closest_pair(points, threads=2).distance == pytest.approx(
        lengths[lengths > 0].min()
    )


def test_segments_agree_with_shapely():
    segments = np.random.default_rng(2).integers(0, 12, (60, 4))
    segments = segments[(segments[:, :2] != segments[:, 2:]).any(axis=1)]
    lines = shapely.linestrings(segments.reshape(-1, 2, 2))
    found = planum.intersections(segments)
    assert (
        found.indices.tolist()
        == np.argwhere(np.triu(shapely.intersects(lines[:, None], lines), 1)).tolist()
    )
    assert set(found.kinds) == {"cross", "touch", "overlap"}
    common = shapely.intersection(*lines[found.indices.T])
    assert (
        max(shapely.distance(common, shapely.points(at)).max() for at in (found.at, found.end))
        < 1e-9
    )
    assert (
        planum.count_intersections(lines)
        == planum.intersections(segments.reshape(-1, 2, 2)).count
        == len(found)
    )
    assert len(planum.any_intersection(segments, algorithm="sweep")) == 1
    assert not planum.intersections(shapely.Polygon(RING), ignore_joints=True)


@pytest.mark.parametrize("dtype", ["f8", "f4", "i8", "i4"])
def test_location_agrees_with_shapely_for_every_mix_of_types(dtype):
    polygon, points = shapely.Polygon(RING, [HOLE]), np.indices((12, 12)).reshape(2, -1).T - 1
    want = shapely.contains_xy(polygon, points).astype(int) - ~shapely.intersects_xy(
        polygon, points
    )
    for form in polygon, [RING, HOLE], [[RING, HOLE]], geopandas.GeoSeries([polygon]):
        got = planum.locate(form, points.astype(dtype))
        assert got.dtype == np.int8 and got.tolist() == want.tolist()


def test_prepared_things_survive_pickling():
    fields = planum.PreparedPolygons(
        [None, shapely.box(0, 0, 1, 1), shapely.box(1, 0, 2, 1) | shapely.box(5, 5, 6, 6)]
    )
    things = (
        fields,
        planum.Router([RING]),
        planum.Graph([(0, 1, 2.5)]),
        planum.Grid(np.ones((2, 2), bool)),
    )
    fields, router, graph, grid = pickle.loads(pickle.dumps(things))
    assert fields.locate([(1, 0.5), (5.5, 5.5), (3, 3)]).polygons.tolist() == [1, 2, -1]
    assert (
        router.route((0, 0), (9, 9)).length,
        graph.path(1, 0).cost,
        grid.path((0, 0), (1, 0)).cost,
    ) == (18, 2.5, 1)


def test_measures_and_distances():
    found = planum.measure(shapely.Polygon(RING, [HOLE]))
    assert (found.area, found.valid, found.convex, found.lattice) == (76.5, True, False, None)
    assert planum.measure([(0, 0), (2, 2), (2, 0), (0, 2)]).problem == planum.Problem(
        "a ring intersects itself", (1, 1)
    )
    assert planum.is_simple(shapely.Polygon(RING, [HOLE])) is True
    assert planum.distance([RING, HOLE], [(3, 3)]).distance == pytest.approx(0.5**0.5)
    assert planum.distance([RING], [(3, 3)]).meet
    apart = planum.distance(shapely.LineString([(12, 0), (12, 5)]), RING, hulls=True)
    assert (apart.distance, apart.separator.points.shape) == (3, (2, 2))


def test_routes_and_paths():
    wall = shapely.LineString([(0, 5), (9, 5)])
    assert planum.route(wall, (1, 1), (1, 8), within=RING).length is None
    assert (
        planum.route(wall, (3, 1), (3, 9), algorithm="hull").length
        == planum.route(wall, (3, 1), (3, 9)).length
        == 10
    )
    with pytest.raises(ValueError, match="row 1: the goal is inside obstacle 0"):
        planum.Router(RING).routes([(0, 0, 9, 0), (0, 0, 4.5, 4)])

    edges = [("s", "a", 3), ("s", "b", 5), ("a", "b", 1), ("b", "t", 4)]
    graph = planum.Graph(
        edges, places={"s": (0, 0), "a": (0, 3), "b": (1, 3), "t": (1, 7)}, one_way=True
    )
    assert [found.cost for found in graph.paths([("s", "t"), ("t", "s")] * 60)] == [8, None] * 60
    greedy = graph.path(graph.nearest((-0.5, 0)), "t", algorithm="greedy")
    assert (greedy.cost, greedy.shortest) == (9, False)
    assert graph.path("s", "t", max_cost=7).outcome == "gave-up"
    assert planum.Graph(edges, ends_only="a").path("s", "t").cost == 9
    assert planum.Graph(np.array([(0, 1), (1, 2)]), places=[(0, 0), (3, 4), (3, 0)]).path(
        2, 0
    ).path.tolist() == [2, 1, 0]
    for call, cause in [
        (lambda: graph.path("s", "x"), "no node 'x'"),
        (lambda: planum.Graph([(0, 1, 1), (1, 2, -1)]), "row 1 has the weight -1"),
        (lambda: planum.Grid([[1, 1]]).path((0, 0), (0, 1)), "not a cell"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_every_result_draws_itself():
    moving = [(0, 0, 1, 0, 0, 0, 0, 0), (5, 0, 6, 0, -1, 0, -1, 0)]
    on_points = (
        planum.hull,
        planum.closest_pair,
        planum.enclosing_rectangle,
        planum.enclosing_strip,
        planum.enclosing_circle,
        planum.measure,
    )
    for result in (
        *(function(RING + HOLE) for function in on_points),
        planum.intersections([(0, 0, 4, 4), (0, 4, 4, 0), (1, 1, 6, 6)]),
        planum.collide(moving),
        planum.collide(moving, until=1),
        planum.distance([RING], [(12, 3)]),
        planum.PreparedPolygons([RING]).locate(HOLE),
        planum.route([HOLE], (1, 1), (6, 6), within=RING),
        planum.Graph.from_lines([RING]).path(0, 3),
        planum.Grid([[1, 0], [1, 1]]).path((0, 0), (1, 1)),
    ):
        assert len(list(ElementTree.fromstring(result._repr_svg_()).iter())) > 20


def test_the_player_runs_on_examples_and_on_given_input():
    assert all(planum.explain(name).steps for name in planum.explainable())
    graph = planum.Graph([("<b>", "t", 1)], places={"<b>": (0, 0), "t": (1, 0)})
    for run in (
        planum.explain("astar", graph, start="<b>", goal="t"),
        planum.explain("dijkstra", planum.Grid(np.ones((3, 3), bool)), start=(0, 0), goal=(2, 1)),
        planum.explain("point-in-polygon", [RING, HOLE], point=(3.5, 3)),
    ):
        frame = run._repr_html_()
        assert run.steps and frame.count("<") == 2 and "sandbox" in frame
    with pytest.raises(ValueError, match="graham"):
        planum.explain("bogosort")
