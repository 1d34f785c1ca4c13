//! `--earth`, `--crs` and `--input-crs`, and the notes on coordinates. The expected numbers are PROJ's.

mod support;

use std::process::Command;

use serde_json::{Value, json};
use support::Folder;

const PARK: &str = "SRID=32632;POLYGON ((557000 6540000, 615000 6540000, 615000 6650000, 557000 6650000, 557000 6540000))";
const FILES: &[(&str, &str)] = &[
    ("park.wkt", PARK),
    ("well.wkt", "SRID=32633;POINT (245300 6604000)"),
    ("well.csv", "name,lon,lat\nWell,10.5,59.5\n"),
    ("plain.csv", "x,y\n10.5,59.5\n"),
    ("metres.csv", "x,y\n584921,6596687\n"),
    ("mixed.csv", "x,y\n584921,6596687\n0,0\n"),
    ("ewkt.csv", "name,shape\nA,SRID=32633;POINT (245300 6604000)\n"),
    ("box.wkt", "SRID=4326;POLYGON ((178.5 -2, -178.5 -2, -178.5 2, 178.5 2, 178.5 -2))"),
    ("square.wkt", "SRID=4326;POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))"),
    (
        "sea.csv",
        "name,sea,lon,lat\nA,west,179.5,0\nB,west,170,0\nC,west,-179.5,0\nD,east,0,1\nE,east,0,0\n",
    ),
    ("swapped.csv", "lon,lat\n37.7,-122.4\n37.8,-122.3\n"),
    ("roads.wkt", "LINESTRING (179 0, 180 0)\nLINESTRING (-180 0, -179 0)"),
    ("edges.csv", "from,to\nA,C\nA,B\n"),
    ("nodes.csv", "id,lon,lat\nA,179.5,0\nB,170,0\nC,-179.5,0\n"),
    ("trips.csv", "x1,y1,x2,y2\n9.5,59.5,11.5,59.5\n"),
    (
        "place.kml",
        "<kml><Placemark><Point><coordinates>10.5,59.5</coordinates></Point></Placemark></kml>",
    ),
];
/// A degree of the equator, in metres.
const DEGREE: f64 = 111_319.490_793_273_57;

fn notes(folder: &Folder, line: &str) -> String {
    let output = folder.run(line);
    let notes = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{line}: {notes}");
    notes
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[test]
fn the_second_input_is_brought_into_the_system_of_the_first() {
    let folder = Folder::with(FILES);
    for points in ["well.wkt", "well.csv", "ewkt.csv", "place.kml", "plain.csv --input-crs 4326"] {
        let line = format!("locate park.wkt {points}");
        assert_eq!(folder.json(&line)["locations"], json!(["inside"]), "{line}");
        assert!(notes(&folder, &line).contains("into EPSG:32632"), "{line}");
    }
    assert_eq!(notes(&folder, "locate park.wkt metres.csv"), "");
    assert!(notes(&folder, "locate park.wkt plain.csv").contains("is taken to be in EPSG:32632"));
    assert_eq!(folder.json("locate park.wkt plain.csv --earth")["locations"], json!(["inside"]));
    assert!(
        folder
            .error("locate box.wkt metres.csv", 1)
            .contains("box.wkt is in degrees, but metres.csv cannot be")
    );
}

#[test]
fn an_answer_is_given_in_the_system_that_is_asked_for() {
    let folder = Folder::with(FILES);
    for crs in ["32632", "EPSG:32632", "+proj=utm +zone=32 +datum=WGS84"] {
        let output = folder.command("hull well.csv --json --crs").arg(crs).output().unwrap();
        let point = &serde_json::from_slice::<Value>(&output.stdout).unwrap()["points"][0];
        assert_near(&point[0], 584_921.07, 0.01);
        assert_near(&point[1], 6_596_687.34, 0.01);
    }
    assert_near(
        &folder.json("hull metres.csv --input-crs 32632 --earth")["points"][0][0],
        10.5,
        1e-5,
    );
    assert!(folder.error("hull metres.csv --crs 4326", 1).contains("--input-crs"));
    assert!(folder.error("hull metres.csv --earth", 1).contains("--input-crs"));
    assert!(folder.error("hull well.csv --crs 99", 2).contains("not a known system"));
    assert!(folder.error("hull well.csv --crs none.prj", 2).contains("cannot read none.prj"));
    assert!(notes(&folder, "hull well.csv --crs 27700").contains("approximate"));
    assert!(notes(&folder, "hull well.wkt --input-crs 32632").contains("declares EPSG:32633, but"));
    for line in [
        "hull well.csv --earth --crs 3857",
        "hull well.csv --earth --decimal",
        "closest sea.csv --earth --metric manhattan",
        "explain graham sea.csv --earth",
    ] {
        folder.error(line, 2);
    }
}

#[test]
fn the_note_on_degrees_comes_once_and_only_with_a_measure() {
    let folder = Folder::with(FILES);
    let count = |line| notes(&folder, line).matches("in degrees; --earth").count();
    let measured = [
        "hull sea.csv",
        "distance square.wkt well.csv",
        "path edges.csv --nodes nodes.csv --from A --to C",
    ];
    assert_eq!(measured.map(count), [1; 3]);
    let others = [
        "locate square.wkt well.csv",
        "intersect square.wkt",
        "inspect sea.csv",
        "measure park.wkt",
        "measure square.wkt --earth",
        "measure square.wkt --crs 3857",
    ];
    assert_eq!(others.map(count), [0; 6]);
}

#[test]
fn what_looks_wrong_in_degrees_is_told() {
    let folder = Folder::with(FILES);
    assert!(
        notes(&folder, "hull swapped.csv")
            .contains("latitude past 90, so the columns look swapped")
    );
    assert!(folder.error("hull swapped.csv --earth", 1).contains("swapped"));
    for line in ["locate box.wkt sea.csv", "measure box.wkt --crs 6933"] {
        assert!(notes(&folder, line).contains("seems to cross the antimeridian"), "{line}");
    }
    assert!(
        notes(&folder, "hull box.wkt --earth -o out.geojson")
            .contains("is not cut at the antimeridian")
    );
    assert!(
        folder
            .error("locate square.wkt mixed.csv", 1)
            .contains("cannot be, with a point at (584921")
    );
    assert!(
        folder
            .error("route square.wkt --earth --from 0,95 --to 5,5", 1)
            .contains("range of degrees")
    );
    assert!(
        folder.error("path roads.wkt --earth --from 0,95 --to 5,5", 1).contains("range of degrees")
    );
}

#[test]
fn answers_are_in_metres() {
    let folder = Folder::with(FILES);
    let square = &folder.json("measure square.wkt --earth")["polygons"][0];
    assert_near(&square["area"], 12_308_778_361.469, 1.0);
    assert!(
        folder
            .text("measure square.wkt --earth")
            .contains("area 12,308.8 km², perimeter 443.771 km")
    );
    assert_eq!(folder.json("closest sea.csv --earth")["indices"], json!([3, 4]));
    assert_eq!(
        folder.json("locate box.wkt sea.csv --earth")["polygons"],
        json!([0, null, 0, null, null])
    );
    assert_near(
        &folder.json("path roads.wkt --earth --from 179,0 --to=-179,0")["cost"],
        2.0 * DEGREE,
        1e-6,
    );
    assert_near(
        &folder.json("path edges.csv --nodes nodes.csv --earth --from B --to C")["cost"],
        10.5 * DEGREE,
        1e-6,
    );
    let detour = &folder.json("route park.wkt --earth --queries trips.csv")["results"][0];
    assert_eq!(
        (&detour["points"][0], detour["points"].as_array().unwrap().len()),
        (&json!([9.5, 59.5]), 4)
    );
}

#[test]
fn each_group_has_its_own_projection() {
    let folder = Folder::with(FILES);
    assert!(folder.error("enclose sea.csv --earth --shape circle", 1).contains("too wide"));
    let line = "enclose sea.csv --earth --shape circle --by sea";
    assert_near(&folder.json(line)["features"][0]["radius"], 5.25 * DEGREE, 1e-3);
    assert!(notes(&folder, line).contains("largest scale error is 0.14%"));
}

#[test]
fn a_system_is_written_or_said_to_be_lost() {
    let folder = Folder::with(FILES);
    for extension in ["csv", "wkt", "json"] {
        assert!(
            notes(&folder, &format!("hull park.wkt -o out.{extension}"))
                .contains("EPSG:32632 is lost")
        );
    }
    for extension in ["geojson", "gpkg", "parquet"] {
        assert_eq!(notes(&folder, &format!("hull park.wkt -o out.{extension}")), "");
        assert_eq!(folder.json(&format!("inspect out.{extension}"))["crs"], "EPSG:32632");
    }
}

#[test]
#[ignore = "needs GDAL's ogrinfo on PATH"]
fn gdal_reads_back_the_system() {
    let folder = Folder::with(FILES);
    let commands = [
        "hull",
        "enclose",
        "measure",
        "intersect",
        "closest",
        "inspect",
        "hull --each",
        "locate park.wkt",
        "distance park.wkt",
    ];
    let systems = [
        ("", "\"EPSG\",32632]]"),
        ("--earth", "\"EPSG\",4326]]"),
        ("--crs 3035", "\"EPSG\",3035]]"),
        ("--crs +proj=moll", "Mollweide"),
    ];
    for (number, command) in commands.into_iter().enumerate() {
        for (option, expected) in systems {
            let name = ["out.geojson", "out.gpkg"][number % 2];
            folder.text(&format!("{command} park.wkt {option} -o {name}"));
            let output = Command::new("ogrinfo")
                .args(["-ro", "-so", "-al"])
                .arg(folder.path(name))
                .output()
                .unwrap();
            let told = String::from_utf8_lossy(&output.stdout);
            assert!(told.contains(expected), "{command} {option} {name}: {told}");
        }
    }
}
