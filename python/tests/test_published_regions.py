"""The cases of ../shared/data/regions. Each expected shape is a peer's rounded output, so sizes are compared."""

import json
import re
from collections import Counter
from functools import reduce
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import planum
import pytest
import shapely
from planum import Geometries, each

DATA = Path(__file__).resolve().parents[3] / "shared/data/regions"
pytestmark = [
    pytest.mark.skipif(not DATA.exists(), reason="no ../shared/data"),
    pytest.mark.filterwarnings("ignore"),
]
OPERATIONS = {
    "intersection": "intersection",
    "union": "union",
    "difference": "difference",
    "symdifference": "xor",
}

SNAPPED = "the peer snaps lines together that are ulps apart"
#: The cases whose results differ, by file or folder, with how many do and why.
DIFFERENT = {
    "makevalid.xml": (
        2,
        "parts that overlap are united, where GEOS takes them away from each other",
    ),
    "TestOverlay.xml": (1, "the expected shape was snapped, and GEOS 3.14 has our area"),
    "TestOverlayLAPrec.xml": (1, "a polygon that collapses on the grid leaves no line"),
    "TestOverlay-geos-1034.xml": (4, SNAPPED),
    "TestOverlay-geos-1046-union-lines.xml": (1, SNAPPED),
    "TestOverlay-geos-600-lines.xml": (1, SNAPPED),
    "TestOverlay-pg-list.xml": (1, SNAPPED),
    "issue-86": (1, "the case sets a precision, by which polyclip-ts closes a true gap"),
    "invalid input": (
        27,
        "polyclip-ts reads an invalid polygon by the non-zero rule, less its holes",
    ),
}


def shape(text):
    if not text:
        return None
    text = text.strip().rstrip("'")
    return Geometries([bytes.fromhex(text) if re.fullmatch(r"[0-9A-Fa-f\s]+", text) else text])


def parts(shapes, dimension):
    found = shapely.get_parts(shapely.get_parts(shapely.get_parts(shapes.to_shapely())))
    return found[(shapely.get_dimensions(found) == dimension) & ~shapely.is_empty(found)]


def is_polygonal(shapes):
    return not len(parts(shapes, 0)) and not len(parts(shapes, 1))


def area(shapes):
    return np.nansum(each.area(shapes))


def valid(result):
    assert all(
        is_valid or not text
        for is_valid, text in zip(each.is_valid(result), result.to_wkt(), strict=True)
    )
    return result


def agrees(result, expected, step, lowest=0):
    """Whether the parts of at least some dimension are the same, but for moves of a `step`."""
    if expected is None:
        return bool(valid(result))
    ours, theirs = (
        [parts(shapes, dimension) for dimension in range(3)] for shapes in (valid(result), expected)
    )
    step = max(
        step, 1e-9 * np.abs(shapely.get_coordinates(np.concatenate(ours + theirs))).max(initial=0)
    )
    outline = shapely.length(np.concatenate([ours[2], theirs[2]])).sum()
    if area(planum.overlay(ours[2], theirs[2], "xor")) > step * outline / 2:
        return False
    pairs = [(a[k], b[k]) for k in range(lowest, 2) for a, b in ((ours, theirs), (theirs, ours))]
    return all(
        len(b) and planum.nearest(samples(a), b).distances.max() <= step for a, b in pairs if len(a)
    )


def samples(shapes):
    middles = [
        shapely.line_interpolate_point(line, 0.5, normalized=True) for line in shapes if line.length
    ]
    return shapely.get_coordinates([*shapes, *middles])


def adds_up(a, b):
    sizes = {op: area(valid(planum.overlay(a, b, op))) for op in OPERATIONS.values()}
    own = [area(planum.dissolve(shapes)) for shapes in (a, b)]
    sums = [
        sizes["union"] + sizes["intersection"],
        sizes["xor"] + 2 * sizes["intersection"],
        sizes["difference"] + sizes["intersection"] + own[1],
    ]
    return sums == pytest.approx([sum(own)] * 3, rel=1e-8)


def judge(op, inputs, scale):
    """Whether the result agrees; or if the operation cannot be expressed, why not."""
    name, text = op.get("name").lower(), (op.text or "").strip()
    a, b = (inputs.get(op.get(key, "").lower()) for key in ("arg1", "arg2"))
    scale = float(op.get("arg3")) if name.endswith("sr") and op.get("arg3") else scale
    grid = None if scale is None else 1 / scale if scale > 0 else -scale
    plain = re.sub("(ng|sr|sin)$", "", name)
    if name in ("overlayareatest", "areatest"):
        a, b = inputs["a"], inputs.get("b")
        return adds_up(a, b) if b and is_polygonal(a) and is_polygonal(b) else "lines against lines"
    if name in ("unionarea", "unionlength"):
        union = valid(planum.dissolve(a, grid=grid))
        return (area(union) if name == "unionarea" else each.length(union)[0]) == pytest.approx(
            float(text), rel=1e-3
        )
    if name in ("buffer", "buffermitredjoin"):
        distance = float(op.get("arg2") or op.get("arg3"))
        result = planum.buffer(a, distance, join="round" if name == "buffer" else "mitre")
        return agrees(result, shape(text), max(abs(distance) / 80, grid or 0), lowest=2)
    if name == "makevalid":
        return (
            agrees(planum.repair(a), shape(text), 0, lowest=2)
            if is_polygonal(a)
            else "repair of lines"
        )
    if plain not in OPERATIONS:
        return "buffers on one side" if name == "buffersinglesided" else None
    step = 1.5 * (grid or 0)
    if b is not None and is_polygonal(a) and is_polygonal(b):
        return agrees(
            planum.overlay(a, b, OPERATIONS[plain], grid=grid), shape(text), step, lowest=2
        )
    if plain == "union":
        return agrees(
            planum.dissolve(Geometries([a] if b is None else [a, b]), grid=grid), shape(text), step
        )
    a, b = (b, a) if plain == "intersection" and is_polygonal(a) else (a, b)
    if plain == "symdifference" or not is_polygonal(b):
        return "points or lines as a mask"
    lowest = 1 if len(parts(a, 1)) else 0
    return agrees(
        planum.clip(a, b, outside=plain == "difference", grid=grid), shape(text), step, lowest
    )


def assert_as_listed(outcomes):
    """`outcomes` are pairs of a file and what `judge` says."""
    print(Counter(str(outcome) for _, outcome in outcomes))
    different = Counter(file for file, outcome in outcomes if outcome is not None and not outcome)
    files = {file for file, _ in outcomes}
    assert different == {file: count for file, (count, _) in DIFFERENT.items() if file in files}


def test_the_cases_of_jts_and_geos():
    outcomes = []
    for path in sorted(DATA.glob("*/**/*.xml")):
        run = ElementTree.parse(path).getroot()
        model = run.find("precisionModel")
        scale = (
            float(model.get("scale"))
            if model is not None and model.get("scale") and model.get("type") != "FLOATING"
            else None
        )
        for case in run.iter("case"):
            inputs = {one.tag: shape(one.text) for one in case if one.tag in "ab"}
            for op in case.iter("op"):
                outcome = judge(op, inputs, scale)
                outcomes.append((path.name, outcome))
    assert len(outcomes) > 1000
    assert_as_listed(outcomes)


def test_the_cases_of_polyclip_ts():
    def geometry(feature):
        coordinates = feature["geometry"]["coordinates"]
        # The stated type is not always the true one.
        polygons = coordinates if json.dumps(coordinates).startswith("[[[[") else [coordinates]
        return Geometries(
            [
                [np.array(ring, float)[:, :2] for ring in rings if ring]
                for rings in polygons
                if any(rings)
            ]
            or ["POLYGON EMPTY"]
        )

    outcomes = []
    for path in sorted(DATA.glob("polyclip-ts/*/[diux]*.geojson")) + sorted(
        DATA.glob("polyclip-ts/*/all.geojson")
    ):
        operands = [
            geometry(one)
            for one in json.loads((path.parent / "args.geojson").read_text())["features"]
        ]
        for op in OPERATIONS.values() if path.stem == "all" else [path.stem]:
            result = reduce(
                lambda a, b, op=op: planum.overlay(a, b, op),
                operands[1:],
                planum.dissolve(operands[0]),
            )
            is_same = agrees(result, geometry(json.loads(path.read_text())), 0)
            is_valid = each.is_valid(Geometries(operands)).all()
            outcomes.append((path.parent.name if is_valid else "invalid input", is_same))
    assert len(outcomes) > 150
    assert_as_listed(outcomes)


def test_the_cases_of_clipper2():
    outcomes = []
    for path in sorted(DATA.glob("clipper2/*.txt")):
        for case in path.read_text(encoding="utf-8-sig").split("CAPTION")[1:]:
            fields = dict(re.findall(r"(\w+): (\S+)", case))
            sections = dict(
                re.findall(r"^(SUBJECTS|SUBJECTS_OPEN|CLIPS)\s*\n([-\d,\s]*)", case, re.MULTILINE)
            )
            paths = {
                name: [
                    np.array(re.findall(r"-?\d+", line), float).reshape(-1, 2)
                    for line in text.splitlines()
                    if line.strip()
                ]
                for name, text in sections.items()
            }
            # Where a case has a rule of sign, it has no answer either, and only validity is tested.
            fill = "even-odd" if fields["FILLRULE"] == "EVENODD" else "non-zero"
            a, b = (
                planum.repair(
                    Geometries([paths[name]] if paths.get(name) else ["POLYGON EMPTY"]), fill=fill
                )
                for name in ("SUBJECTS", "CLIPS")
            )
            op = fields["CLIPTYPE"].lower()
            result = valid(planum.buffer(a, 1) if op == "offset" else planum.overlay(a, b, op))
            if lines := [shapely.LineString(line) for line in paths.get("SUBJECTS_OPEN", [])]:
                lengths = [
                    each.length(valid(planum.clip(lines, b, outside=outside)))
                    for outside in (False, True)
                ]
                assert sum(lengths) == pytest.approx(shapely.length(lines))
            expected = float(fields.get("SOL_AREA", -1))
            # Clipper2 rounds every crossing to a whole number.
            outcomes.append(
                (
                    path.name,
                    expected <= 0
                    or abs(area(result) - expected) <= 0.01 * expected + each.length(result)[0] / 4,
                )
            )
    assert len(outcomes) > 190
    assert_as_listed(outcomes)


def test_coverages_dissolve_to_their_published_areas():
    communes = planum.read(DATA / "coverage/communes-ile-de-france.geojson")
    union = valid(planum.dissolve(communes))
    assert (
        area(union) == pytest.approx(1.4746975693, abs=1e-10)
        and not union.to_shapely()[0].interiors
    )
    departements = planum.dissolve(communes, [code[:2] for code in communes.attributes["code"]])
    assert len(valid(departements)) == 8 and area(departements) == pytest.approx(area(union))
    published = planum.read(DATA / "coverage/departements-ile-de-france.geojson")
    assert area(planum.dissolve(published)) == pytest.approx(1.4747042549, abs=1e-10)
    assert area(valid(planum.clip(communes, published, split=True))) == pytest.approx(
        area(planum.overlay(communes, published, "intersection"))
    )
    counties = valid(planum.repair(planum.read(DATA / "coverage/us-10m.json", layer="counties")))
    assert area(valid(planum.dissolve(counties))) == pytest.approx(area(counties), rel=1e-4)
