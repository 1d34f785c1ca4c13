//! `planum relate`, `join`, `simplify` and `interior-point`.

mod support;

use serde_json::{Value, json};
use support::Folder;

const ZONES: &str = r#"{"type":"FeatureCollection","features":[
{"type":"Feature","id":"n","properties":{"name":"North","rate":1.5,"open":true},"geometry":{"type":"Polygon","coordinates":[[[0,2],[6,2],[6,6],[0,6],[0,2]]]}},
{"type":"Feature","id":"x","properties":{"name":"None"},"geometry":null},
{"type":"Feature","id":"s","properties":{"name":"South","rate":2.5,"code":7},"geometry":{"type":"Polygon","coordinates":[[[0,0],[6,0],[6,3],[0,3],[0,0]]]}},
{"type":"Feature","id":"e","properties":{"name":"East"},"geometry":{"type":"Polygon","coordinates":[[[6,0],[9,0],[6,1],[6,0]]]}}]}"#;

fn folder() -> Folder {
    Folder::with(&[
        ("zones.geojson", ZONES),
        ("homes.csv", "name,zip,x,y\nOak,007,1,2.5\nGap,010,,\nElm,012,9,4\nAsh,013,6,5\n"),
        ("road.wkt", "LINESTRING (1 1, 5 1)"),
        ("field.wkt", "POLYGON ((0 0, 4 0, 0 4, 0 0))"),
        ("tenth.wkt", "POINT (0.1 3.9)"),
        (
            "halves.csv",
            "name,wkt\nW,\"POLYGON ((0 0, 5 0, 6 4, 5 8, 0 8, 0 0))\"\nNone,\nE,\"POLYGON ((5 0, 9 0, 9 8, 5 8, 6 4, 5 0))\"\n",
        ),
    ])
}

fn notes(folder: &Folder, line: &str) -> String {
    String::from_utf8(folder.run(line).stderr).unwrap()
}

#[test]
fn relate_gives_the_matrix_and_each_predicate() {
    let folder = folder();
    let found =
        folder.json("relate road.wkt field.wkt --pattern T*T****** -o out.csv --plot out.svg");
    let wanted = json!({
        "matrix": "1010F0212", "intersects": true, "disjoint": false, "contains": false, "within": false, "covers": false,
        "covered_by": false, "touches": false, "crosses": true, "overlaps": false, "equals": false, "matches": true,
    });
    assert_eq!(found, wanted);
    assert!(
        folder.read("out.csv").contains("1010F0212,true,false")
            && folder.read("out.svg").contains("crosses")
    );
    assert!(
        folder.text("relate road.wkt field.wkt").starts_with("1010F0212: intersects, crosses\n")
    );
    assert_eq!(
        ["", "--decimal"]
            .map(|how| folder.json(&format!("relate tenth.wkt field.wkt {how}"))["touches"].take()),
        [false, true]
    );
    assert!(notes(&folder, "relate zones.geojson road.wkt").contains("as one shape"));
    assert!(folder.error("relate road.wkt field.wkt --pattern T*", 2).contains("nine characters"));
}

#[test]
fn join_lists_sorted_pairs() {
    let folder = folder();
    for (arguments, pairs) in [
        ("homes.csv zones.geojson", json!([[0, 0], [0, 2], [3, 0]])),
        (
            "homes.csv zones.geojson --predicate within --left",
            json!([[0, 0], [0, 2], [1, null], [2, null], [3, null]]),
        ),
        ("zones.geojson homes.csv --predicate covers", json!([[0, 0], [0, 3], [2, 0]])),
        (
            "homes.csv zones.geojson --max-distance 3",
            json!([[0, 0], [0, 2], [2, 0], [3, 0], [3, 2]]),
        ),
        ("zones.geojson --predicate overlaps", json!([[0, 2], [2, 0]])),
        ("zones.geojson --predicate F***1****", json!([[2, 3], [3, 2]])),
        ("zones.geojson zones.geojson --predicate equals", json!([[0, 0], [2, 2], [3, 3]])),
        ("homes.csv --max-distance 4", json!([[2, 3], [3, 2]])),
    ] {
        assert_eq!(
            folder.json(&format!("join {arguments} --plot out.svg"))["pairs"],
            pairs,
            "{arguments}"
        );
    }
    for (arguments, why) in [
        ("--predicate disjoint", "shapes that meet"),
        ("--predicate near", "covered-by"),
        ("--predicate within --max-distance 1", "does not go with"),
        ("--max-distance -1", "0 or more"),
    ] {
        assert!(
            folder.error(&format!("join homes.csv zones.geojson {arguments}"), 2).contains(why),
            "{arguments}"
        );
    }
}

#[test]
fn joined_rows_have_the_attributes_of_both_with_their_types() {
    let folder = folder();
    folder.text("join homes.csv zones.geojson --left -o out.csv");
    assert_eq!(
        folder.read("out.csv"),
        "name,zip,x,y,name_2,rate,open,code,match,match_id\nOak,007,1,2.5,North,1.5,true,,0,n\nOak,007,1,2.5,South,2.5,,7,2,s\n\
         Gap,010,,,,,,,,\nElm,012,9,4,,,,,,\nAsh,013,6,5,North,1.5,true,,0,n\n"
    );
    for file in ["out.gpkg", "out.parquet"] {
        folder.text(&format!("join homes.csv zones.geojson --left -o {file}"));
        folder.text(&format!("inspect {file} -o back.geojson"));
        let back: Value = serde_json::from_str(&folder.read("back.geojson")).unwrap();
        let own = |row: usize, name: &str| back["features"][row]["properties"][name].clone();
        assert_eq!(
            [own(0, "zip"), own(0, "open"), own(1, "code"), own(1, "rate"), own(3, "code")],
            [json!("007"), json!(true), json!(7), json!(2.5), json!(null)]
        );
    }
}

#[test]
fn locate_tells_of_points_in_several_zones() {
    let folder = folder();
    assert!(
        notes(&folder, "locate zones.geojson homes.csv")
            .contains("overlap, such as North and South, round 1 point")
    );
    assert!(!notes(&folder, "locate halves.csv homes.csv").contains("overlap"));
}

#[test]
fn simplify_keeps_a_shared_border_shared() {
    let folder = folder();
    let rings = |arguments: &str| {
        let found =
            folder.json(&format!("simplify halves.csv {arguments} -o out.geojson --plot out.svg"));
        [0, 1, 2].map(|row| {
            found["features"][row]["geometry"]["coordinates"][0].as_array().map_or(0, Vec::len)
        })
    };
    assert_eq!(
        [
            rings("--tolerance 0.99"),
            rings("--tolerance 1"),
            rings("--tolerance 1 --each --decimal")
        ],
        [[6, 0, 6], [5, 0, 5], [5, 0, 5]]
    );
    assert_eq!(
        [rings("--tolerance 100000 --earth"), rings("--tolerance 120000 --earth")],
        [[6, 0, 6], [5, 0, 5]]
    );
    assert!(folder.text("simplify halves.csv --tolerance 1").contains("10 of 12 vertices left"));
    assert!(folder.error("simplify halves.csv --tolerance -1", 2).contains("tolerance"));
}

#[test]
fn on_the_earth_shapes_meet_over_the_antimeridian() {
    let folder = Folder::with(&[
        ("sea.wkt", "POLYGON ((170 -5, -170 -5, -170 5, 170 5, 170 -5))"),
        ("ships.csv", "lon,lat\n179,0\n0,0\n-179,1\n"),
    ]);
    assert_eq!(folder.json("join ships.csv sea.wkt --earth")["pairs"], json!([[0, 0], [2, 0]]));
    assert_eq!(
        folder.json("join ships.csv --earth --max-distance 250000")["pairs"],
        json!([[0, 2], [2, 0]])
    );
    let label =
        &folder.json("interior-point sea.wkt --earth")["features"][0]["geometry"]["coordinates"];
    assert!(label[0].as_f64().unwrap().abs() > 170.0);
}

#[test]
fn an_interior_point_keeps_the_attributes() {
    let found = folder().json("interior-point zones.geojson -o out.csv --plot out.svg");
    assert_eq!(
        found["features"][0]["geometry"],
        json!({ "type": "Point", "coordinates": [3.0, 4.0] })
    );
    assert_eq!(
        (&found["features"][1]["geometry"], &found["features"][2]["properties"]["code"]),
        (&json!(null), &json!(7))
    );
}
