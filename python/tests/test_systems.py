"""Coordinate systems, against pyproj and the files that GeoPandas writes."""

import json
import pickle
import subprocess
import sys

import geopandas
import numpy as np
import planum
import pyarrow
import pyproj
import pytest
import shapely
from planum import Geometries, each

# Transverse and web Mercator, cones, azimuthal and oblique ones, feet, grads, Paris, and axes turned or swapped.
CODES = [25832, 32755, 3857, 27700, 2154, 5070, 3035, 3031, 3413, 28992, 2056, 2263, 27572, 2046]
CODES += [31467, 5514, 5513, 2000, 3167, 6933]
PARK = geopandas.GeoSeries([shapely.box(10, 59, 11, 60)], crs=4326)
OWN = "+proj=laea +lat_0=59 +lon_0=10 +x_0=100 +datum=WGS84 +units=km"


def sample(code):
    """The system, the geographic one under it, and the same places in each."""
    crs = pyproj.CRS(code)
    base, (west, south, east, north) = crs.geodetic_crs, crs.area_of_use.bounds
    places = np.random.default_rng(code).uniform([west, south], [east, north], (50, 2))
    places = np.transpose(
        pyproj.Transformer.from_crs(4326, base, always_xy=True).transform(*places.T)
    )
    flat = pyproj.Transformer.from_crs(base, crs, always_xy=True).transform(*places.T)
    return crs, base, places, np.transpose(flat)


@pytest.mark.parametrize("code", CODES)
def test_within_one_datum_it_agrees_with_proj_to_a_centimetre(code):
    crs, base, places, flat = sample(code)
    for form in [code, crs, crs.to_wkt(), crs.to_json()]:
        assert np.abs(np.asarray(Geometries(places, crs=base).to_crs(form)) - flat).max() < 0.01
        assert np.abs(np.asarray(Geometries(flat, crs=form).to_crs(base)) - places).max() < 9e-8


@pytest.mark.parametrize("code", [25832, 32755, 3857, 27700, 2154, 3035, 28992, 2056, 2263, 31467])
def test_a_prj_file_is_known_by_its_code(tmp_path, code):
    crs, base, places, flat = sample(code)
    (tmp_path / "a.prj").write_text(crs.to_wkt("WKT1_ESRI"))
    moved = Geometries(places, crs=base).to_crs(tmp_path / "a.prj")
    assert moved.crs == f"EPSG:{code}"
    assert np.abs(np.asarray(moved) - flat).max() < 0.01


@pytest.mark.parametrize("code", [code for code in CODES if code not in (5513, 3167)])
def test_arrow_carries_the_system(code):
    shapes = Geometries([(1.0, 2.0)], crs=code)
    series = geopandas.GeoSeries.from_arrow(shapes)
    assert series.crs.to_epsg() == code
    table = pyarrow.table(geopandas.GeoDataFrame(geometry=series).to_arrow())
    assert Geometries(table).crs == Geometries(shapes).crs == f"EPSG:{code}"


@pytest.mark.parametrize("code", [2100, 2039, 3844, 27291, 2154, 2954])
def test_the_datum_of_a_prj_is_known_by_its_name(code):
    crs, _, _, flat = sample(code)
    with pytest.warns(UserWarning, match="approximate"):
        by_name, by_code = (
            np.asarray(Geometries(flat, crs=form).to_crs(4326))
            for form in (crs.to_wkt("WKT1_ESRI"), code)
        )
    assert np.abs(by_name - by_code).max() < 9e-8
    strange = crs.to_wkt("WKT1_ESRI").replace('"GCS_', '"GCS_My_').replace('"D_', '"D_My_')
    with pytest.warns(UserWarning, match="not known.*may be far off"):
        assert np.abs(np.asarray(Geometries(flat, crs=strange).to_crs(code)) - flat).max() < 0.01


def test_a_shift_between_datums_is_told_or_refused():
    expected = pyproj.Transformer.from_crs(4326, 27700, always_xy=True).transform(-1, 52)
    with pytest.warns(UserWarning, match="shift between the datums is approximate"):
        moved = Geometries([(-1, 52)], crs=4326).to_crs(27700)
    assert np.asarray(moved)[0] == pytest.approx(expected, abs=5)
    with pytest.raises(ValueError, match="no shift between their datums is known"):
        Geometries([(-63, 18)], crs=4326).to_crs(2000)
    with pytest.raises(ValueError, match="outside what they cover"):
        Geometries([(0, 95)], crs=4326).to_crs(3857)
    with pytest.raises(ValueError, match="declare no coordinate system"):
        Geometries([(0, 0)]).to_crs(3857)
    with pytest.raises(ValueError, match="EPSG:99 is not a known system"):
        Geometries([(0, 0)], crs=99)


@pytest.mark.filterwarnings("error:.*datums")
@pytest.mark.parametrize("crs", [32632, 4326, OWN])
@pytest.mark.parametrize("name", ["a.shp", "a.gpkg", "a.fgb", "a.parquet", "a.feather"])
def test_a_file_keeps_its_system_through_the_command(tmp_path, name, crs):
    park, path = geopandas.GeoDataFrame(geometry=PARK.to_crs(crs)), tmp_path / name
    {"a.parquet": park.to_parquet, "a.feather": park.to_feather}.get(name, park.to_file)(path)
    assert each.area(planum.read(path), earth=True) == pytest.approx(each.area(PARK, earth=True))
    for out in ["b.gpkg", "b.parquet", "b.geojson"]:
        line = [sys.executable, "-m", "planum", "measure", path, "-o", tmp_path / out, "--json"]
        assert json.loads(subprocess.run(line, check=True, capture_output=True).stdout)["polygons"]
        read = geopandas.read_parquet if out == "b.parquet" else geopandas.read_file
        assert read(tmp_path / out).to_crs(4326).total_bounds == pytest.approx([10, 59, 11, 60])


def test_a_column_keeps_its_system():
    park = Geometries(PARK.to_crs(32632))
    ewkb = shapely.to_wkb(shapely.set_srid(shapely.Point(1, 2), 32632), include_srid=True)
    kept = [
        park[:0],
        pickle.loads(pickle.dumps(park)),
        each.centroid(park),
        Geometries([park, park]),
    ]
    kept += [Geometries("SRID=32632;POINT (1 2)"), Geometries([ewkb])]
    assert [one.crs for one in kept] == ["EPSG:32632"] * len(kept)
    assert each.centroid(park, earth=True).crs == "EPSG:4326"
    assert Geometries([(1, 2)]).crs is None
    with pytest.warns(UserWarning, match="mixes the SRIDs"):
        assert Geometries(["SRID=4326;POINT (1 2)", "SRID=3857;POINT (1 2)"]).crs is None


def test_the_second_input_is_brought_into_the_system_of_the_first():
    park = PARK.to_crs(32632)
    well = geopandas.GeoSeries([shapely.Point(10.5, 59.5)], crs=4326).to_crs(32633)
    are_right = [
        lambda: planum.locate(park, well)[0] == 1,
        lambda: planum.PreparedPolygons(park).locate(well).polygons[0] == 0,
        lambda: planum.distance(park, well).meet,
        lambda: each.distance(park, well)[0] == 0,
        lambda: planum.route(None, Geometries(well), Geometries(well), within=park).reachable,
        lambda: each.distance(Geometries([Geometries(park), Geometries(well)])[1], park)[0] == 0,
    ]
    for is_right in are_right:
        with pytest.warns(UserWarning, match="brought from EPSG:32633 into EPSG:32632"):
            assert is_right()
    with pytest.raises(ValueError, match=r"is in degrees, but .* cannot be"):
        planum.locate(PARK, [(584921.0, 6596687.0)])
