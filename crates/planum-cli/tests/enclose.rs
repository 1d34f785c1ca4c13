//! `planum enclose`.

mod support;

use serde_json::json;
use support::Folder;

const TOWNS: (&str, &str) = ("towns.csv", "name,x,y\nAsh,0,0\nElm,1,1\nFir,8,0\nOak,0,6\n");

#[test]
fn each_shape_has_its_measures_and_sources() {
    let folder = Folder::with(&[TOWNS]);
    let rectangle = folder.json("enclose towns.csv");
    assert_eq!(rectangle["area"], 48.0);
    assert_eq!(rectangle["corners"], json!([[0.0, 0.0], [8.0, 0.0], [8.0, 6.0], [0.0, 6.0]]));
    let strip = folder.json("enclose towns.csv --shape strip");
    assert_eq!((&strip["width"], &strip["indices"]), (&json!(4.8), &json!([2, 3, 0])));
    let circle = folder.json("enclose towns.csv --shape circle");
    assert_eq!((&circle["center"], &circle["radius"]), (&json!([4.0, 3.0]), &json!(5.0)));
    assert_eq!(
        (&circle["indices"], &circle["sources"][1]["name"]),
        (&json!([2, 3]), &json!("Oak"))
    );
    assert_eq!(folder.text("enclose towns.csv").matches("Ash").count(), 1);
}

#[test]
fn shapes_are_written_and_drawn() {
    let folder = Folder::with(&[TOWNS, ("line.csv", "0,0\n1,1\n2,2\n")]);
    folder.text("enclose towns.csv --shape circle -o c.geojson --plot c.svg");
    assert!(folder.read("c.geojson").contains("radius") && folder.read("c.svg").contains("Fir"));
    folder.text("enclose towns.csv --shape circle -o c.wkt");
    assert_eq!(folder.json("locate c.wkt towns.csv")["locations"], json!(vec!["inside"; 4]));
    folder.text("enclose towns.csv -o r.wkt");
    assert_eq!(folder.json("measure r.wkt")["polygons"][0]["area"], 48.0);
    folder.text("enclose line.csv -o line.wkt");
    assert!(folder.read("line.wkt").starts_with("LINESTRING"));
}

#[test]
fn no_points_are_an_error_and_a_huge_area_is_null() {
    let folder = Folder::with(&[("none.csv", "x,y\n"), ("huge.csv", "0,0\n1e300,0\n0,1e300\n")]);
    assert!(folder.error("enclose none.csv", 1).contains("no points"));
    assert!(folder.json("enclose huge.csv")["area"].is_null());
}
