//! `--decimal`: coordinates exactly as typed, and results in the file's unit.

mod support;

use serde_json::{Value, json};
use support::Folder;

#[test]
fn a_point_is_on_a_segment_as_typed_but_not_in_binary() {
    let folder = Folder::with(&[
        ("shape.wkt", "POLYGON ((0 0, 1 0, 0 2, 0 0))"),
        ("shape.json", r#"{"type":"Polygon","coordinates":[[[0,0],[1.000,0],[0,2e0],[0.0,0]]]}"#),
        ("point.csv", "x;y\n0,9;0,20\n"),
        ("sticks.csv", "1,0,0,2\n0.9,0.2,0.9,0.2\n"),
    ]);
    assert_ne!(folder.text("orient 1,0 0,2 0.9,0.2"), "collinear\n");
    assert_eq!(folder.text("orient 1,0 0,2 0.9,0.2 --decimal"), "collinear\n");
    assert_eq!(folder.text("orient 0,0 1,1 0.100000000000000001,0.1 --decimal"), "right\n");
    for shape in ["shape.wkt", "shape.json"] {
        assert_ne!(folder.json(&format!("locate {shape} point.csv"))["locations"][0], "boundary");
        assert_eq!(
            folder.json(&format!("locate {shape} point.csv --decimal"))["locations"][0],
            "boundary"
        );
    }
    assert_eq!(folder.json("intersect sticks.csv")["count"], 0);
    assert_eq!(
        folder.json("intersect sticks.csv --decimal -o out.wkt")["pairs"][0]["at"],
        json!([[0.9, 0.2]])
    );
    assert_eq!(folder.read("out.wkt"), "POINT (0.9 0.2)\n");
}

fn assert_close(got: &Value, want: &Value) {
    match (got, want) {
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() => {
            a.iter().zip(b).for_each(|(a, b)| assert_close(a, b))
        }
        (Value::Object(a), Value::Object(b)) if a.len() == b.len() => {
            a.iter().for_each(|(key, a)| assert_close(a, &b[key]))
        }
        (Value::Number(a), Value::Number(b)) => {
            assert!((a.as_f64().unwrap() - b.as_f64().unwrap()).abs() < 1e-14, "{a} {b}")
        }
        _ => assert_eq!(got, want),
    }
}

/// Quarters and eighths are the same both ways, so every result must be.
#[test]
fn every_command_answers_in_the_unit_of_the_file() {
    let folder = Folder::with(&[
        ("points.csv", "0.25,0\n3.5,0.125\n1,1\n-0.75,2.5\n"),
        (
            "ring.wkt",
            "POLYGON ((5 0, 7.5 2, 7.5 0, 5 1.5, 5 0))\nPOLYGON ((9 0, 9.5 0, 9 1.5, 9 0))",
        ),
        ("moving.csv", "0,0,0,1.5,0,0,0,0\n2.5,0.25,3,0.25,-0.5,0,-0.5,0\n"),
        ("trips.csv", "4.125,1,10,0.5\n"),
    ]);
    for line in [
        "hull points.csv",
        "connect points.csv",
        "closest points.csv",
        "farthest points.csv",
        "enclose points.csv",
        "enclose points.csv --shape strip",
        "enclose points.csv --shape circle",
        "measure ring.wkt",
        "intersect ring.wkt",
        "distance ring.wkt points.csv --hulls",
        "locate ring.wkt points.csv",
        "collide moving.csv",
        "route ring.wkt --from 4.125,1 --to 10,0.5",
        "route ring.wkt --queries trips.csv",
    ] {
        let outputs = ["", "--decimal"].map(|flag| {
            let answer = folder.json(&format!("{line} {flag} -o out.geojson --plot out.svg"));
            (
                answer,
                serde_json::from_str::<Value>(&folder.read("out.geojson")).unwrap(),
                folder.read("out.svg"),
            )
        });
        assert_close(&outputs[1].0, &outputs[0].0);
        assert_close(&outputs[1].1, &outputs[0].1);
        assert!(outputs[1].2 == outputs[0].2, "{line}");
    }
}

#[test]
fn decimals_that_do_not_fit_say_why() {
    let folder = Folder::with(&[
        ("long.csv", "0,0\n0.12345678901234567890123,1\n"),
        ("wide.csv", "1e15,0\n0.000001,1\n"),
    ]);
    let message = folder.error("hull long.csv --decimal", 1);
    assert!(message.contains("line 2") && message.contains("too many digits"), "{message}");
    let message = folder.error("hull wide.csv --decimal", 1);
    assert!(
        message.contains("6 decimal places") && message.contains("1000000000000000 does not fit"),
        "{message}"
    );
    assert!(
        folder
            .error("orient 0,0 1,1 0.12345678901234567890123,1 --decimal", 1)
            .contains("too many digits")
    );
}

#[test]
fn geojson_shells_run_counter_clockwise_and_holes_clockwise() {
    let folder =
        Folder::with(&[("in.wkt", "POLYGON ((0 0, 0 9, 9 0, 0 0), (1 1, 2 1, 1 2, 1 1))")]);
    folder.text("measure in.wkt -o out.geojson");
    assert!(
        folder
            .read("out.geojson")
            .contains("[[[0,0],[9,0],[0,9],[0,0]],[[1,1],[1,2],[2,1],[1,1]]]")
    );
}
