"""Answers in metres, against pyproj's GeographicLib."""

import pickle
from pathlib import Path

import geopandas
import numpy as np
import planum
import pyproj
import pytest
import shapely
from planum import Geometries, each

GEOD = pyproj.Geod(ellps="WGS84")
COUNTRIES = Path(__file__).parents[3] / "shared/data/polygons/ne_50m_admin_0_countries.geojson"
OVER_180 = [(178.5, -2), (-178.5, -2), (-178.5, 2), (178.5, 2)]
ROUND_POLE = [(0, -70), (100, -75), (-170, -65), (-80, -80)]


def ring_measures(ring):
    area, length = GEOD.polygon_area_perimeter(*np.transpose(ring))
    return np.array([abs(area), length])


def measures(shape):
    total = np.zeros(2)
    for part in shapely.get_parts(shape):
        total += ring_measures(part.exterior.coords)
        total += sum(ring_measures(hole.coords) * [-1, 1] for hole in part.interiors)
    return total


def between(a, b):
    return GEOD.inv(*np.transpose(a), *np.transpose(b))[2]


def travelled(start, azimuths, distances):
    azimuths, distances = np.broadcast_arrays(np.array(azimuths, float), np.array(distances, float))
    starts = np.tile(np.array(start, float), (len(azimuths), 1)).T
    return np.transpose(GEOD.fwd(*starts, azimuths, distances)[:2])


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("shell", "hole"),
    [
        ([(10, 59), (11, 59), (11, 60), (10, 60)], [(10.2, 59.2), (10.4, 59.2), (10.3, 59.5)]),
        (OVER_180, [(179, 0), (-179, 0), (180, 1)]),
        (ROUND_POLE, [(0, -88), (120, -88), (-120, -88)]),
    ],
)
def test_measures_are_geodesic(shell, hole, step):
    found = planum.measure([shell[::step], hole], earth=True)
    expected = measures(shapely.Polygon(shell, [hole]))
    assert [found.area, found.perimeter] == pytest.approx(expected, rel=1e-8)
    assert found.valid


def test_a_ring_may_hold_most_of_the_earth():
    def band(south, north):
        flat = pyproj.Proj("+proj=cea +ellps=WGS84")
        return np.prod(np.subtract(flat(180, north), flat(-180, south)))

    for south, north in [(-90, 90), (-40, 40), (-90, -60), (10, 20)]:
        found = planum.measure(shapely.box(-180, south, 180, north), earth=True)
        assert found.area == pytest.approx(band(south, north), rel=1e-8)
        assert found.valid
    ocean = (
        shapely.box(-170, -60, 170, 60).difference(shapely.box(-100, -40, 100, 40)).segmentize(0.1)
    )
    expected = (band(-60, 60) * 340 - band(-40, 40) * 200) / 360
    assert each.area([ocean, ocean.reverse()], earth=True) == pytest.approx(expected, rel=1e-6)
    with pytest.warns(UserWarning, match="scale error"):
        assert planum.distance(shapely.box(-180, -90, 180, -60), [(0, -70)], earth=True).meet


def test_a_meridian_and_the_equator_stay_straight():
    steps = np.array([0, 1, 2.5, 3, 4])
    for line in ([steps, 0 * steps], [0 * steps + 10.3, steps + 50]):
        assert planum.convex_hull(np.transpose(line), earth=True).tolist() == [0, 4]


@pytest.mark.skipif(not COUNTRIES.exists(), reason="there is no ../shared/data")
def test_the_countries():
    countries = planum.read(COUNTRIES)
    expected = np.array([measures(shape) for shape in countries.to_shapely()])
    found = np.transpose([each.area(countries, earth=True), each.length(countries, earth=True)])
    assert found == pytest.approx(expected, rel=1e-8)
    points = np.random.default_rng(1).uniform([-180, -90], [180, 90], (20_000, 2))
    planar, on_earth = (planum.PreparedPolygons(countries, earth=earth) for earth in (False, True))
    assert on_earth.locate(points).polygons.tolist() == planar.locate(points).polygons.tolist()


def scenes(random, count=300):
    globe = np.transpose(
        [random.uniform(-180, 180, count), np.degrees(np.arcsin(random.uniform(-1, 1, count)))]
    )
    noise = random.normal(size=(count, 2))
    turns = random.uniform(0, 360, count)
    yield globe
    yield globe * [1, 0]
    yield globe * [1, 0.001]
    yield globe * [1, 0.01] + [0, 89]
    yield noise * 1e-4 + [180, 45]
    yield noise * 0.2 + np.where(globe[:, :1] > 0, [10, 20], [-170, -20])
    yield noise * 0.2 + np.where(globe[:, :1] > 0, [0, 0], [179.6, 0])
    for latitude, spread in [(0, 1e-3), (60, 1e-2), (88, 0.3), (45, 3)]:
        yield noise * spread + np.where(globe[:, :1] > 0, [0, latitude], [180, -latitude])
    yield globe * [1, 0] + [0, 40]
    for radius in (1, 1e3, 1e6, 9e6):
        yield travelled((20, 50), turns, radius)


@pytest.mark.parametrize("seed", range(2))
def test_pairs_are_those_of_brute_force(seed):
    for points in scenes(np.random.default_rng(seed)):
        first, second = np.triu_indices(len(points), 1)
        distances = between(points[first], points[second])
        for find, best in [(planum.closest_pair, np.min), (planum.farthest_pair, np.max)]:
            pair = find(points, earth=True)
            assert pair.distance == pytest.approx(best(distances), abs=1e-7, rel=0)
            assert between(*points[pair.indices]) == pytest.approx(pair.distance, abs=1e-7, rel=0)


def test_many_points_give_one_pair_on_any_number_of_threads():
    for points in scenes(np.random.default_rng(5), 3000):
        for find, best in [(planum.closest_pair, np.min), (planum.farthest_pair, np.max)]:
            pair = find(points, earth=True, threads=1)
            assert find(points, earth=True).indices.tolist() == pair.indices.tolist()
            # Each two of three parts are few enough for one job, and together they hold every pair.
            parts = [np.delete(points, np.s_[part::3], 0) for part in range(3)]
            expected = best([find(part, earth=True).distance for part in parts])
            assert pair.distance == pytest.approx(expected, abs=2e-7, rel=0)


def test_one_place_has_many_names_and_ties_go_to_the_least_pair():
    for same in ([(180, 5), (-180, 5)], [(3, 90), (77, 90)], [(350, 1), (-10, 1)]):
        pair = planum.closest_pair([(0, 0), *same, (0, 0.001)], earth=True)
        assert (pair.indices.tolist(), pair.distance) == ([1, 2], 0)
    equator = [(x, 0) for x in np.random.default_rng(0).permutation(360) - 180]
    assert planum.closest_pair(equator, earth=True).indices[0] == 0
    assert planum.farthest_pair(equator, earth=True).indices[0] == 0


def test_locate_takes_the_short_way():
    points = [(179, 0), (-179, 0), (180, 0), (-180, 0), (181, 0), (-178.5, 1), (0, 0)]
    assert planum.locate(OVER_180, points, earth=True).tolist() == [1, 1, 1, 1, 1, 0, -1]
    cap = pickle.loads(pickle.dumps(planum.PreparedPolygons([ROUND_POLE], earth=True)))
    points = [(0, -90), (180, -85), (-33, -89), (0, -70), (0, -60), (0, 90)]
    assert cap.locate(points).locations.tolist() == [1, 1, 1, 0, -1, -1]


@pytest.mark.parametrize("centre", [(10, 60), (180, -20), (0, 90)])
def test_figures_are_in_metres_anywhere(centre):
    diamond = np.vstack([travelled(centre, [0, 90, 180, 270], 1000), [centre]])
    hull = planum.hull(diamond, earth=True)
    assert sorted(hull.indices) == [0, 1, 2, 3]
    assert [hull.area, hull.perimeter] == pytest.approx(ring_measures(hull.points), rel=1e-8)
    circle = planum.enclosing_circle(diamond, earth=True)
    assert circle.radius == pytest.approx(1000)
    assert between(circle.center, centre) < 1e-3
    assert planum.enclosing_rectangle(diamond, earth=True).area == pytest.approx(2e6)
    assert planum.enclosing_strip(diamond, earth=True).width == pytest.approx(2**0.5 * 1000)
    assert sorted(planum.connect(diamond, earth=True)) == [0, 1, 2, 3, 4]
    diagonals = diamond[[0, 2, 1, 3]].reshape(2, 4)
    assert between(planum.intersections(diagonals, earth=True).at[0], centre) < 1e-3
    assert planum.count_intersections(diagonals, earth=True) == 1
    start, goal = travelled(centre, [0, 180], 2000)
    found = planum.route([diamond[:4]], start, goal, earth=True)
    assert found.length == pytest.approx(2 * 5**0.5 * 1000)
    assert found.points[1].tolist() in diamond.tolist()
    assert planum.distance([diamond[:4]], [start], earth=True).distance == pytest.approx(1000)


def test_each_row_has_its_own_projection():
    centres = [(10, 60), (180, -20), (-100, 0)]
    rows = Geometries([travelled(at, [0, 90, 180, 270], 1000) for at in centres] + [None])
    assert each.enclosing_circle(rows, earth=True)[:3, 2] == pytest.approx(1000)
    assert between(np.asarray(each.centroid(rows, earth=True))[:3], centres).max() < 1e-3
    for wrap in (each.convex_hull, each.enclosing_rectangle):
        areas = each.area(wrap(rows, earth=True), earth=True)
        assert areas.tolist() == pytest.approx([2e6] * 3 + [np.nan], nan_ok=True)
    assert each.is_valid(rows, earth=True).tolist() == [True, True, True, False]
    others = np.vstack([travelled(at, [0], 3000) for at in centres])
    assert each.distance(rows[:3], others, earth=True) == pytest.approx(2000)
    plots, well = [shapely.box(70, 0, 70.1, 0.1), shapely.box(68, 0, 68.1, 0.1)], "POINT (70.05 1)"
    assert each.distance(plots, well, earth=True)[0] == pytest.approx(
        between((70.05, 0.1), (70.05, 1))
    )
    far = each.distance(centres, "POINT (0 0)", earth=True)
    assert far == pytest.approx(between(centres, [(0, 0)] * 3))


def test_paths_and_collisions_cross_the_antimeridian():
    lines = [[(179, 0), (180, 0)], [(-180, 0), (-179, 1)]]
    graph = planum.Graph.from_lines(lines, earth=True)
    cost = graph.path(graph.nearest((179, 0)), graph.nearest((-179, 1))).cost
    assert cost == pytest.approx(between([(179, 0), (180, 0)], [(180, 0), (-179, 1)]).sum())
    still, moving = (-179.9, -1, -179.9, 1, 0, 0, 0, 0), (179.8, 0, 179.9, 0, 0.1, 0, 0.1, 0)
    assert planum.collide([still, moving], earth=True).time == pytest.approx(2, rel=1e-3)


def test_projected_input_is_answered_in_degrees():
    park = geopandas.GeoSeries([shapely.box(10, 59, 11, 60)], crs=4326)
    hull = planum.hull(park.to_crs(32632), earth=True)
    assert sorted(hull.points.round(9).tolist()) == [[10, 59], [10, 60], [11, 59], [11, 60]]
    assert each.area(park.to_crs(32632), earth=True) == pytest.approx(measures(park[0])[0])


def test_scale_errors_are_told_and_bad_places_refused():
    with pytest.warns(UserWarning, match=r"largest scale error is 0\.41%"):
        planum.hull(travelled((0, 0), [0, 120, 240], 1e6), earth=True)
    with pytest.raises(ValueError, match=r"too wide.*to_crs"):
        planum.hull([(0, 0), (120, 0), (-120, 0)], earth=True)
    with pytest.raises(ValueError, match="swapped"):
        planum.closest_pair([(37, -122), (38, -121)], earth=True)
    with pytest.raises(ValueError, match="out of the range of degrees"):
        planum.measure([(5e5, 4e6), (6e5, 4e6), (5e5, 5e6)], earth=True)
    with pytest.raises(ValueError, match="row 1 has a coordinate that is NaN"):
        planum.closest_pair([(0, 0), (np.nan, 0)], earth=True)
