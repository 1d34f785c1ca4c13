"""Triangles, cells and neighbours beside Shapely and pyproj, and the published files by their defining properties."""

import json
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import numpy as np
import planum
import pyproj
import pytest
import shapely

DATA = Path(__file__).resolve().parents[3] / "shared/data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="there is no ../shared/data")
RNG = np.random.default_rng(5)


def files(*patterns):
    paths = sorted(path for pattern in patterns for path in DATA.glob(pattern))
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def checked(mesh, constraints=()):
    """Every triangle is counter-clockwise, each directed edge comes once, and only constraints are not Delaunay."""
    exact = [Fraction(value) for value in mesh.points.ravel().tolist()]
    scale = max((value.denominator for value in exact), default=1)
    at = np.array([int(value * scale) for value in exact], object).reshape(-1, 2)

    def cross(u, v):
        return u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]

    apex, origin, end = (np.roll(mesh.triangles, -k, 1).ravel() for k in range(3))
    assert (cross(at[origin] - at[apex], at[end] - at[apex]) > 0).all()
    assert len(set(zip(origin, end, strict=True))) == len(apex)
    inner = mesh.neighbours.ravel() >= 0
    apex, origin, end = apex[inner], origin[inner], end[inner]
    across = mesh.triangles[mesh.neighbours.ravel()[inner]].sum(1) - origin - end
    a, b, c = (at[corner] - at[across] for corner in (apex, origin, end))
    lifted = sum((p * p).sum(1) * cross(q, r) for p, q, r in ((a, b, c), (b, c, a), (c, a, b)))
    for ends in mesh.points[np.column_stack([origin, end])[lifted > 0]]:
        size = 1e-9 * abs(mesh.points).max()
        assert shapely.dwithin(constraints, shapely.Point(ends.mean(0)), size).any()
    return planum.each.area(mesh.to_geometries()).sum()


def test_delaunay_has_the_edges_of_geos_in_every_type():
    points = RNG.integers(0, 10_000, (300, 2))
    theirs = shapely.delaunay_triangles(shapely.multipoints(points), only_edges=True)
    for kind in ("f8", "f4", "i8", "i4"):
        mesh = planum.delaunay(points.astype(kind), threads=1)
        assert checked(mesh) == planum.hull(points).area
        assert shapely.multilinestrings(mesh.points[mesh.edges]).equals(theirs)
    assert mesh.to_svg().startswith("<svg")
    assert planum.delaunay([]).triangles.shape == (0, 3)
    with pytest.raises(ValueError, match="row 1"):
        planum.delaunay([(0, 0), (np.nan, 1)])


def test_a_mesh_knows_its_polygons_and_warns_of_bad_triangles():
    plots = [shapely.box(0, 0, 2, 2), None, shapely.Polygon([(3, 0), (30, 0), (30, 1)])]
    with pytest.warns(UserWarning, match="sharp corner"):
        mesh = planum.triangulate(plots, min_angle=25, max_area=0.2)
    assert checked(mesh) == pytest.approx(17.5) and set(mesh.polygons) == {0, 2}
    assert set(mesh.polygons[mesh.bad]) == {2} and mesh.added == len(mesh.points) - 9
    square, sides = [(0, 0), (4, 0), (4, 4), (0, 4)], [(0, 1), (1, 2), (2, 3), (3, 0), (1, 3)]
    assert checked(planum.triangulate(square, segments=sides, holes=[(3.5, 3.5)])) == 8
    with pytest.raises(ValueError, match="names point 9"):
        planum.triangulate(square, segments=[(0, 9)])


def test_crossings_of_huge_integers_are_whole():
    mesh = planum.triangulate(np.array([(0, 0), (9, 9), (9, 0), (0, 8)]) + 2**60)
    assert mesh.points.dtype == np.int64 and (mesh.points[4] - 2**60).tolist() == [4, 4]


def test_cells_are_those_of_geos_and_keep_attributes():
    points, land = (
        RNG.random((60, 2)),
        shapely.Point(0.5, 0.5).buffer(0.5) - shapely.box(0.4, 0, 0.6, 0.7),
    )
    theirs = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(points), ordered=True))
    for region, options in (
        (shapely.box(0, 0, 1, 1), {"bounds": (0, 0, 1, 1)}),
        (land, {"within": land}),
    ):
        ours = np.nan_to_num(planum.each.area(planum.voronoi(points, **options)))
        assert ours == pytest.approx(shapely.area(theirs & region), abs=1e-12)
    capitals = planum.read("examples/capitals.csv")
    assert (planum.voronoi(capitals).attributes["name"] == capitals.attributes["name"]).all()


def test_neighbours_among_shapes_are_those_of_geos():
    targets = shapely.buffer(shapely.points(RNG.random((80, 2))), 0.03, quad_segs=20)
    targets[::2] = shapely.linestrings(RNG.random((40, 3, 2)))
    queries = shapely.buffer(shapely.points(RNG.random((50, 2))), 0.02, quad_segs=20)
    queries[::2] = shapely.centroid(queries[::2])
    distances = shapely.distance(queries[:, None], targets)
    prepared = pickle.loads(pickle.dumps(planum.PreparedTargets(targets)))
    with ThreadPoolExecutor(2) as pool:
        found, near = pool.map(
            lambda options: prepared.nearest(queries, **options), [{"k": 3}, {"max_distance": 0.05}]
        )
    assert (found.neighbours == distances.argsort(1, stable=True)[:, :3]).all()
    assert found.distances == pytest.approx(np.sort(distances)[:, :3])
    assert (near.counts == (distances <= 0.05).sum(1)).all() and near.neighbours.min() == -1
    assert planum.nearest([(0, 0)], [(3, 4)], k=2).distances.tolist() == [[5, np.inf]]
    assert found.to_svg().startswith("<svg")


def test_neighbours_on_the_earth_are_those_of_pyproj():
    globe = np.column_stack(
        [RNG.uniform(-180, 180, 300), np.degrees(np.arcsin(RNG.uniform(-1, 1, 300)))]
    )
    town = np.repeat(RNG.normal((10, 50), 0.01, (150, 2)), 2, axis=0)
    for queries, targets in ((globe[:60], globe[60:]), (globe[:60], town), (town, None)):
        pairs = np.broadcast_arrays(queries[:, None], queries if targets is None else targets)
        distances = pyproj.Geod(ellps="WGS84").inv(*(end[..., k] for end in pairs for k in (0, 1)))[
            2
        ]
        if targets is None:
            np.fill_diagonal(distances, np.inf)
        found = planum.nearest(queries, targets, k=3, earth=True)
        assert (found.neighbours == distances.argsort(1, stable=True)[:, :3]).all()
        assert found.distances == pytest.approx(np.sort(distances)[:, :3], abs=1e-7)


def test_results_pickle():
    square = [(0, 0), (4, 0), (5, 3), (0, 3)]
    mesh, near = pickle.loads(pickle.dumps((planum.delaunay(square), planum.nearest(square))))
    assert (len(mesh.edges), near.neighbours.ravel().tolist()) == (5, [3, 2, 1, 0])
    assert mesh.to_svg().startswith("<svg") and near.to_svg().startswith("<svg")


def test_null_rows_among_points_keep_their_places():
    points = ["POINT (0 0)", None, "POINT (5 0)", "POINT EMPTY", "POINT (1 0)"]
    assert planum.nearest(points).neighbours.ravel().tolist() == [4, -1, 4, -1, 0]
    assert planum.nearest([None, "POINT (4 0)"], points).neighbours.tolist() == [[-1], [2]]
    assert planum.nearest(["LINESTRING (4 1, 6 1)"], points).neighbours.tolist() == [[2]]


@pytest.mark.filterwarnings("ignore:left")
def test_refinement_stops_at_clusters_of_segments_and_at_slivers():
    fan = [
        shapely.LineString([(0, 0), end])
        for end in [(3, 12), (3, 13), (11, 17), (-16, 9), (-6, -3)]
    ]
    sliver = shapely.multipoints([(0.2, 0.6), (0.7, 1.0), (1.0, 1.0), (0.6, 0.8)])
    for angle in (20, 30):
        assert planum.triangulate(fan, min_angle=angle).added < 2000
        assert planum.triangulate(sliver, min_angle=angle).added < 100
    rng = np.random.default_rng(1)
    for ends in rng.integers(-20, 20, (40, 5, 2)):
        assert (
            planum.triangulate(
                [shapely.LineString([(0, 0), end]) for end in ends], min_angle=30
            ).added
            < 3000
        )


@pytest.mark.filterwarnings("ignore:worked")
def test_a_cell_on_the_earth_holds_its_site():
    sites = [(0, 50), (0, 50.1), (20, 50), (-20, 50)]
    assert shapely.contains(
        planum.voronoi(sites, earth=True).to_shapely(), shapely.points(sites)
    ).all()


def test_a_graph_snaps_as_a_scan_would():
    places = RNG.uniform(-80, 80, (500, 2))
    flat, globe = (planum.Graph([(0, 1)], places=places, great_circle=on) for on in (False, True))
    for point in RNG.uniform(-90, 90, (50, 2)):
        assert flat.nearest(point) == np.hypot(*(places - point).T).argmin()
        assert (
            globe.nearest(point)
            == pyproj.Geod(a=1, b=1).inv(*places.T, *np.tile(point, (500, 1)).T)[2].argmin()
        )


@needs_data
@files("points/delaunator/*.json", "meshes/voronoice/*.json")
def test_published_points(path):
    points = np.array(json.loads(path.read_text()), float)
    mesh, cells = planum.delaunay(points), planum.voronoi(points)
    assert checked(mesh) == pytest.approx(planum.hull(points).area)
    assert len(np.unique(mesh.edges)) == len(np.unique(points, axis=0))
    shapes = [cell for cell in cells.to_shapely() if cell]
    assert planum.each.is_valid(shapes).all() and shapely.coverage_is_valid(shapes)
    assert shapely.area(shapes).sum() == pytest.approx(
        shapely.box(*shapely.total_bounds(shapes)).area
    )


@needs_data
@files("meshes/earcut/*.json")
def test_published_polygons(path):
    rings = [np.array(ring, float) for ring in json.loads(path.read_text())]
    lines = [shapely.LineString([*ring, ring[0]]) for ring in rings]
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(lines))))
    samples = shapely.get_coordinates(shapely.point_on_surface(faces))
    inside = planum.locate([ring for ring in rings if len(ring) > 1], samples) == 1
    area = pytest.approx(shapely.area(faces[inside]).sum())
    assert checked(planum.triangulate(rings), lines) == area
    with warnings.catch_warnings(action="ignore"):
        assert checked(planum.triangulate(rings, min_angle=20, max_added=3000), lines) == area


@needs_data
@files("meshes/cdt/*.txt")
def test_published_constraints(path):
    count, edges, *numbers = map(float, path.read_text().split())
    points, ends = np.split(
        np.array(numbers[: 2 * int(count + edges)]).reshape(-1, 2), [int(count)]
    )
    lines = shapely.linestrings(points[ends.astype(int)])
    mesh = planum.triangulate([shapely.multipoints(points), *lines])
    assert checked(mesh, lines) == pytest.approx(planum.hull(points).area)
    along = planum.nearest(points[ends.astype(int)].mean(1), mesh.points[mesh.edges].reshape(-1, 4))
    assert (along.distances < 1e-9 * abs(points).max()).all()


@needs_data
@files("meshes/triangle/*.[np]o[dl][ey]")
def test_triangles_own_files(path):
    shapes = planum.read(path)
    with warnings.catch_warnings(action="ignore"):
        plain, refined = (planum.triangulate(shapes, min_angle=angle) for angle in (0, 28))
    lines = [shape for shape in shapes.to_shapely() if shape.length]
    assert checked(plain, lines) == pytest.approx(checked(refined, lines))
    theirs = path.with_suffix(".1.ele")
    if theirs.exists() and path.with_suffix(".1.node").exists():
        vertices = np.asarray(planum.read(path.with_suffix(".1.node")))
        corners = np.array(
            [
                line.split()[1:4]
                for line in theirs.read_text().splitlines()
                if line.strip() and "#" not in line
            ][1:],
            int,
        )
        assert checked(plain, lines) == pytest.approx(planum.each.area(vertices[corners - 1]).sum())


@needs_data
def test_published_concave_hull_input():
    points = np.array(json.loads((DATA / "meshes/concaveman/points-1k.json").read_text()))
    for ratio in (0, 0.1, 0.5):
        ring = planum.concave_hull(points, ratio).points
        assert planum.is_simple(ring) and (planum.locate(ring, points) >= 0).all()
        assert planum.measure(ring).area < planum.hull(points).area


@needs_data
@pytest.mark.parametrize(
    ("name", "length"),
    [
        ("berlin52", 6081.630542),
        ("ts225", 112000),
        ("pr2392", 342309.237902),
        ("pcb3038", 127408.756559),
        ("fl3795", 25061.917355),
        ("usa13509", 17846481.138917),
        ("d18512", 593669.371651),
        ("pla85900", 139675280.488612),
    ],
)
def test_published_tree_lengths(name, length):
    assert planum.spanning_tree(
        planum.read(DATA / f"points/tsplib/{name}.tsp")
    ).length == pytest.approx(length, abs=1e-5)
