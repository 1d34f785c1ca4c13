//! `planum distance`.

mod support;

use serde_json::json;
use support::{Folder, jts, outside_data};

fn folder() -> Folder {
    Folder::with(&[
        ("lake.wkt", "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (2 2, 8 2, 8 8, 2 8, 2 2))"),
        ("huts.csv", "name,x,y\nFar,30,5\nIsle,5,3.5\n"),
        ("posts.csv", "name,x,y\nA,13,-5\nB,13,20\nC,20,5\n"),
        ("boat.wkt", "POINT (1 1)"),
        ("none.wkt", "POINT EMPTY"),
    ])
}

#[test]
fn names_the_nearest_features_in_every_output() {
    let folder = folder();
    let found = folder.json("distance lake.wkt huts.csv -o way.wkt --plot way.svg");
    assert_eq!((&found["distance"], &found["meet"]), (&json!(1.5), &json!(false)));
    assert_eq!(found["points"], json!([[5.0, 2.0], [5.0, 3.5]]));
    assert_eq!(found["sources"][1]["name"], "Isle");
    assert!(folder.read("way.wkt").starts_with("LINESTRING"));
    assert!(folder.read("way.svg").contains("Isle"));
    folder.json("distance lake.wkt boat.wkt --plot way.svg");
    assert!(folder.read("way.svg").contains("boat.wkt #0"));
    assert!(folder.text("distance lake.wkt huts.csv -o way.csv").contains("Isle (feature 1)"));
    assert!(folder.read("way.csv").contains("1.5,1,Isle"));
    assert_eq!(folder.json("distance lake.wkt boat.wkt")["on"], json!(["interior", "vertex"]));
    assert!(folder.error("distance lake.wkt none.wkt", 1).contains("none.wkt"));
}

#[test]
fn hulls_meet_or_have_a_line_between_them() {
    let folder = folder();
    assert_eq!(folder.json("distance lake.wkt huts.csv --hulls")["meet"], true);
    let found = folder.json("distance lake.wkt posts.csv --hulls");
    assert_eq!(found["distance"], 3.0);
    assert_eq!(found["separator"], json!({"kind": "edge_of_first", "points": [[10, 0], [10, 10]]}));
    assert!(folder.text("distance lake.wkt posts.csv --hulls").contains("B (feature 1) and A"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_replays_the_jts_cases() {
    let file = outside_data("jts/general/TestDistance.xml");
    let operations = jts::operations(&file);
    assert!(operations.len() >= 20);
    for op in operations {
        let both = [&op.first, op.second.as_ref().unwrap()];
        let folder = Folder::with(&[("a.wkt", both[0]), ("b.wkt", both[1])]);
        // JTS gives 0 for an empty geometry, which would read as a meeting.
        if both.iter().any(|wkt| !wkt.contains(|c: char| c.is_ascii_digit())) {
            assert!(folder.error("distance a.wkt b.wkt", 1).contains(".wkt"), "{op:?}");
            continue;
        }
        let found = folder.json("distance a.wkt b.wkt")["distance"].as_f64().unwrap();
        let want: f64 = op.answer.parse().unwrap();
        assert!(found.to_bits().abs_diff(want.to_bits()) <= 4, "{op:?}: {found}");
    }
}

#[test]
fn a_ring_that_is_left_open_gets_its_closing_edge() {
    let folder =
        Folder::with(&[("ring.wkt", "LINEARRING (0 0, 4 0, 4 4)"), ("well.wkt", "POINT (1 3)")]);
    assert_eq!(folder.json("distance ring.wkt well.wkt")["distance"], json!(2_f64.sqrt()));
}
