//! `planum connect`.

mod support;

use serde_json::json;
use support::Folder;

#[test]
fn points_on_the_first_and_last_ray_are_in_order() {
    let table = "name,x,y\nA,0,1\nB,2,0\nC,0,0\nD,0,2\nE,1,0\nF,2,0\n";
    let folder = Folder::with(&[("p.csv", table)]);
    let answer = folder.json("connect p.csv -o ring.wkt --plot ring.svg");
    assert_eq!((&answer["indices"], &answer["area"]), (&json!([2, 4, 1, 3, 0]), &json!(2.0)));
    assert_eq!(answer["sources"][0]["name"], "C");
    assert_eq!(folder.read("ring.wkt").trim(), "POLYGON ((0 0, 1 0, 2 0, 0 2, 0 1, 0 0))");
    assert!(folder.read("ring.svg").contains("pivot"));
    assert!(folder.text("connect p.csv").starts_with("A simple polygon through 5 points"));
}

#[test]
fn points_that_enclose_nothing_are_an_error() {
    let folder = Folder::with(&[("line.csv", "0,0\n1,1\n5,5\n"), ("two.csv", "0,0\n1,1\n")]);
    assert!(folder.error("connect line.csv", 1).contains("all the points lie on one line"));
    assert!(folder.error("connect two.csv", 1).contains("at least 3 points"));
}
