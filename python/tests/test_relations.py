"""Matrices, joins and simplification beside Shapely, and the published cases of ../shared/data."""

import re
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import planum
import pytest
import shapely
from planum import Geometries, each

DATA = Path(__file__).resolve().parents[3] / "shared/data"
published = pytest.mark.skipif(not DATA.exists(), reason="no ../shared/data")
NAMES = [
    "intersects",
    "contains",
    "within",
    "covers",
    "covered_by",
    "touches",
    "crosses",
    "overlaps",
]


def valid_shapes(seed, count=150):
    """With level and upright edges, so that GEOS rounds no crossing."""
    rng = np.random.default_rng(seed)
    corner = rng.integers(0, 9, (count, 2))
    other = corner + rng.integers(1, 4, (count, 2))
    bend = np.column_stack([corner[:, 0], other[:, 1]])
    kinds = [
        shapely.points(corner),
        shapely.linestrings(np.stack([corner, bend, other], 1)),
        shapely.box(*corner.T, *other.T),
    ]
    return np.choose(rng.integers(0, 3, count), kinds)


def test_matrices_and_joins_are_those_of_shapely():
    a, b = valid_shapes(1), valid_shapes(2)
    a[5] = None
    assert each.relate(a, b).tolist() == shapely.relate(a, b).tolist()
    assert each.relate(b[0], a).tolist() == shapely.relate(b[0], a).tolist()
    for name in [*NAMES, "equals", "disjoint"]:
        assert each.holds(a, b, name).tolist() == getattr(shapely, name)(a, b).tolist()
        assert getattr(planum.relate(a[0], b[:3]), name) == getattr(shapely, name)(
            a[0], shapely.union_all(b[:3])
        )
    tree = shapely.STRtree(b)
    for name in NAMES:
        assert planum.join(a, b, name).tolist() == sorted(tree.query(a, name).T.tolist())
    assert planum.join(a, b, max_distance=1).tolist() == sorted(
        tree.query(a, "dwithin", 1).T.tolist()
    )
    assert planum.join(b).tolist() == [[i, j] for i, j in planum.join(b, b).tolist() if i != j]
    assert planum.join([], b).shape == planum.join(a, []).shape == (0, 2)
    assert planum.relate(a, b).to_svg().startswith("<svg")


@pytest.mark.parametrize(
    "call, why",
    [
        (lambda: planum.join([(0, 0)], [(0, 0)], "disjoint"), "shapes that meet"),
        (lambda: planum.join([(0, 0)], [(0, 0)], "near"), "covered-by"),
        (lambda: planum.join([(0, 0)], max_distance=np.nan), "0 or more"),
        (lambda: each.relate([(0, 0)] * 2, [(0, 0)] * 3), "one length"),
        (lambda: planum.simplify([(0, 0)], -1), "tolerance"),
    ],
)
def test_bad_arguments_are_named(call, why):
    with pytest.raises(ValueError, match=why):
        call()


def test_the_player_shows_a_simplification():
    run = planum.explain("simplify", [(0, 0), (4, 1), (8, 0), (9, 9)], tolerance=2)
    assert run.answer["chains"] == [[[0, 0], [8, 0], [9, 9]]]


def shape(text):
    text = text.strip()
    return Geometries([bytes.fromhex(text) if re.fullmatch(r"[0-9A-Fa-f\s]+", text) else text])


def operations(*folders):
    for path in sorted(path for folder in folders for path in (DATA / folder).rglob("*.xml")):
        for case in ElementTree.parse(path).getroot().iter("case"):
            for op in case.iter("op"):
                yield path.name, {one.tag: one.text for one in case}, op.get("name").lower(), op


#: The answers that differ, by file, with how many do and why.
DIFFERENT = {
    "InvalidRelates.xml": (
        1,
        "on an edge that two parts share, GEOS has a line inside but its ends on the boundary",
    ),
    "TestRobustRelateFloat.xml": (1, "the point is on the edge in decimals, but not in floats"),
}


@published
def test_the_published_relations():
    names = {name.replace("_", ""): name for name in [*NAMES, "disjoint"]} | {
        "equalstopo": "equals"
    }
    ran, different = Counter(), Counter()
    for file, texts, name, op in operations("jts", "regions"):
        if name == "relate" or name in names:
            a, b = (shape(texts[op.get(key).lower()]) for key in ("arg1", "arg2"))
            predicate = names.get(name) or op.get("arg3")
            # A column of one row is prepared when it stands against several.
            answers = {
                planum.relate(a, b).matches(predicate),
                *each.holds(a, b, predicate),
                *each.holds(a, b[[0, 0]], predicate),
                *each.holds(a[[0, 0]], b, predicate),
            }
            assert len(answers) == 1
            ran[name == "relate"] += 1
            different[file] += answers != {op.text.strip().lower() == "true"}
    print(ran)
    assert ran[True] > 400 and ran[False] > 4000
    assert +different == {file: count for file, (count, _) in DIFFERENT.items()}


@published
def test_the_published_simplifications():
    same = []
    for _, texts, name, op in operations("regions/jts/general"):
        if name == "simplifytp":
            given, tolerance = shape(texts["a"]), float(op.get("arg2"))
            made = planum.simplify(given, tolerance)
            assert each.is_valid(made) == each.is_valid(given)
            assert not shapely.hausdorff_distance(made.to_shapely(), given.to_shapely()) > tolerance
            same.append(planum.relate(made, shape(op.text)).equals)
    print(Counter(same))
    assert len(same) == 18


@published
@pytest.mark.parametrize("tolerance", [1e-4, 1e-3, 1e-2, 1])
def test_the_simplified_communes_are_a_valid_coverage(tolerance):
    communes = planum.read(DATA / "regions/coverage/communes-ile-de-france.geojson")
    made = planum.simplify(communes, tolerance)
    shapes = made.to_shapely()
    assert shapely.is_valid(shapes).all() and shapely.coverage_is_valid(shapes)
    assert shapely.get_num_interior_rings(shapely.coverage_union_all(shapes)) == 0
    assert shapely.hausdorff_distance(shapes, communes.to_shapely()).max() <= tolerance
    assert (
        shapely.get_num_coordinates(shapes).sum()
        < shapely.get_num_coordinates(communes.to_shapely()).sum()
    )
    assert np.array_equal(
        planum.join(made, None, "touches"), planum.join(communes, None, "touches")
    )
    assert shapely.contains(shapes, each.interior_point(made).to_shapely()).all()
    assert made.attributes.keys() == communes.attributes.keys()
