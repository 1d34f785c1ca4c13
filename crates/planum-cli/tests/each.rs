//! `hull` and `enclose` with `--each` and `--by`.

mod support;

use serde_json::{Value, json};
use support::Folder;

const AIRPORTS: &str = "name,state,x,y\nA,TX,0,0\nB,RI,9,9\nC,TX,4,0\nD,DE,7,1\nE,TX,1,1\n\
                        F,DE,7,3\nG,TX,0,3\nH,,5,5\n";
const PLOTS: &str = r#"{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"name":"Notch","area":7,"tags":[1]},"geometry":
 {"type":"Polygon","coordinates":[[[0,0],[4,0],[1,1],[0,3],[0,0]]]}},
{"type":"Feature","properties":{"name":"Nowhere","area":7.0},"geometry":null},
{"type":"Feature","properties":{"name":"Empty","area":"7"},"geometry":{"type":"Polygon","coordinates":[]}},
{"type":"Feature","properties":{"name":"Mixed"},"geometry":{"type":"GeometryCollection","geometries":[
 {"type":"Point","coordinates":[0,0]},{"type":"LineString","coordinates":[[3,4],[6,8]]}]}}]}"#;

fn field(answer: &Value, pointer: &str) -> Value {
    let features = answer["features"].as_array().unwrap();
    features.iter().map(|one| one.pointer(pointer).cloned().unwrap_or_default()).collect()
}

#[test]
fn groups_come_in_order_of_first_appearance() {
    let folder = Folder::with(&[("airports.csv", AIRPORTS)]);
    let found = folder.json("hull airports.csv --by STATE -o states.geojson");
    assert_eq!(field(&found, "/properties/state"), json!(["TX", "RI", "DE", ""]));
    assert_eq!(field(&found, "/properties/count"), json!([4, 1, 2, 1]));
    assert_eq!(field(&found, "/geometry/type"), json!(["Polygon", "Point", "LineString", "Point"]));
    assert_eq!(field(&found, "/area"), json!([6.0, 0.0, 0.0, 0.0]));
    assert_eq!(field(&found, "/length"), json!([12.0, 0.0, 2.0, 0.0]));
    assert_eq!(field(&found, "/source/line"), json!([2, 3, 5, 9]));
    assert_eq!(
        found["features"][0]["geometry"]["coordinates"],
        json!([[[0, 0], [4, 0], [0, 3], [0, 0]]])
    );

    let file: Value = serde_json::from_str(&folder.read("states.geojson")).unwrap();
    assert_eq!(field(&file, "/geometry"), field(&found, "/geometry"));
    assert_eq!(
        file["features"][0]["properties"],
        json!({"state": "TX", "count": 4, "area": 6.0, "length": 12.0})
    );
    assert!(folder.text("hull airports.csv --by state").contains("no state  1 feature"));
}

#[test]
fn each_feature_keeps_its_place_and_its_attributes() {
    let folder = Folder::with(&[("plots.geojson", PLOTS)]);
    let found = folder.json("hull plots.geojson --each -o hulls.csv");
    assert_eq!(field(&found, "/geometry/type"), json!(["Polygon", null, null, "LineString"]));
    assert_eq!(field(&found, "/area"), json!([6.0, null, null, 0.0]));
    assert_eq!(field(&found, "/source/name"), json!(["Notch", "Nowhere", "Empty", "Mixed"]));
    assert_eq!(
        found["features"][0]["properties"],
        json!({"name": "Notch", "area": 7, "tags": [1]})
    );
    let table = folder.read("hulls.csv");
    assert!(table.lines().next().unwrap().contains("planum_area") && table.lines().count() == 5);
}

#[test]
fn a_feature_with_no_geometry_counts_in_its_group() {
    let found = Folder::with(&[("plots.geojson", PLOTS)]).json("hull plots.geojson --by area");
    assert_eq!(
        field(&found, "/properties"),
        json!([{"area": 7, "count": 2}, {"area": "7", "count": 1}, {"area": null, "count": 1}])
    );
    assert_eq!(field(&found, "/area"), json!([6.0, null, 0.0]));
}

#[test]
fn a_rectangle_is_measured_before_its_corners_are_rounded() {
    let far = "MULTIPOINT (1000000000000000000 0, 1000000000000000004 0, 1000000000000000000 3)";
    let found = Folder::with(&[("far.wkt", far)]).json("enclose far.wkt --each");
    assert_eq!((field(&found, "/area"), field(&found, "/length")), (json!([12.0]), json!([14.0])));
}

#[test]
fn each_figure_is_that_of_its_feature_alone() {
    let shapes = ["POLYGON ((0.1 0, 4 0.3, 1 1, 0 3))", "MULTIPOINT (1 1, 2 5, 7 2.5, 3 3)"];
    let all = shapes.join("\n");
    let folder = Folder::with(&[("all.wkt", &all), ("0.wkt", shapes[0]), ("1.wkt", shapes[1])]);
    for (shape, least) in [("rectangle", "area"), ("strip", "width"), ("circle", "radius")] {
        for decimal in ["", "--decimal"] {
            let each = folder.json(&format!("enclose all.wkt --each --shape {shape} {decimal}"));
            for row in 0..2 {
                let alone = folder.json(&format!("enclose {row}.wkt --shape {shape} {decimal}"));
                let (found, corner) = (&each["features"][row], "/geometry/coordinates/0/0");
                assert_eq!(found[least], alone[least]);
                match shape {
                    "circle" => assert_eq!(found["geometry"]["coordinates"], alone["center"]),
                    _ => assert_eq!(found.pointer(corner), Some(&alone["corners"][0])),
                }
            }
        }
    }
    let hulls = folder.json("hull all.wkt --each --decimal");
    assert_eq!(hulls["features"][0]["geometry"]["coordinates"][0][1], json!([0.1, 0.0]));
}

#[test]
fn a_missing_column_and_clashing_options_are_named() {
    let folder = Folder::with(&[
        ("airports.csv", AIRPORTS),
        ("huge.wkt", "MULTIPOINT (-1.7e308 0, 1.7e308 1.7e308, 1.7e308 -1e308)"),
    ]);
    assert!(
        folder
            .error("hull airports.csv --by county", 1)
            .contains("\"county\" to group by; it has name, state")
    );
    assert!(folder.error("hull airports.csv --by state --each", 2).contains("--each"));
    assert!(
        folder.error("hull airports.csv --each --keep-collinear", 2).contains("--keep-collinear")
    );
    assert!(folder.error("enclose huge.wkt --each", 1).contains("past the range"));
}
