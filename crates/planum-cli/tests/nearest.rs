//! `planum nearest`.

mod support;

use serde_json::json;
use support::Folder;

fn folder() -> Folder {
    Folder::with(&[
        ("homes.csv", "home,zip,x,y\nOak,007,1,1\nGap,010,,\nElm,012,5,3\n"),
        (
            "places.csv",
            "name,wkt\nPark,\"POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))\"\nNone,\nRoad,\"LINESTRING (8 0, 8 9)\"\nWell,POINT (5 6)\n",
        ),
    ])
}

#[test]
fn each_row_is_written_with_its_neighbour() {
    let folder = folder();
    let found = folder.json("nearest homes.csv places.csv -o out.csv --plot out.svg");
    assert_eq!(
        (&found["neighbours"], &found["distances"]),
        (&json!([[0], [], [2]]), &json!([[0.0], [], [3.0]]))
    );
    assert_eq!(folder.read("out.csv"), "home,zip,x,y,neighbour,neighbour_name,distance\nOak,007,1,1,0,Park,0\nGap,010,,,,,\nElm,012,5,3,2,Road,3\n".replace(",0\n", ",0.0\n").replace(",3\n", ",3.0\n"));
    folder.text("nearest homes.csv places.csv -k 2 -o out.geojson");
    assert_eq!(folder.read("out.geojson").matches("\"rank\":2").count(), 2);
}

#[test]
fn the_options_choose_how_many() {
    let folder = folder();
    for (options, wanted) in [
        ("--ties", json!([2, 3])),
        ("-k 9", json!([2, 3, 0])),
        ("--max-distance 3", json!([2, 3])),
        ("--max-distance 3 -k 1", json!([2])),
        ("--max-distance 2.999", json!([])),
        ("--metric chebyshev", json!([0])),
        ("--decimal --max-distance 3.2", json!([2, 3, 0])),
    ] {
        assert_eq!(
            folder.json(&format!("nearest homes.csv places.csv {options}"))["neighbours"][2],
            wanted,
            "{options}"
        );
    }
    assert_eq!(folder.json("nearest homes.csv")["neighbours"], json!([[2], [], [0]]));
    assert_eq!(folder.json("nearest places.csv")["distances"], json!([[5.0], [], [3.0], [3.0]]));
    assert!(folder.error("nearest homes.csv -k 0", 2).contains("1 or more"));
    assert!(folder.error("nearest homes.csv --max-distance -1", 2).contains("0 or more"));
}

#[test]
fn on_the_earth_the_way_may_lead_over_the_antimeridian_or_a_pole() {
    let folder = Folder::with(&[
        ("from.csv", "lon,lat\n179.5,0\n0,89\n20,45\n"),
        (
            "to.wkt",
            "POINT (178 0)\nLINESTRING (-179.5 -5, -179.5 5)\nPOINT (180 89)\nPOINT (0 86)\nPOLYGON ((10 40, 30 40, 30 50, 10 50, 10 40))",
        ),
    ]);
    let found = folder.json("nearest from.csv to.wkt --earth");
    assert_eq!(found["neighbours"], json!([[1], [2], [4]]));
    assert_eq!(
        [0, 1, 2].map(|row| found["distances"][row][0].as_f64().unwrap().round()),
        [111_319.0, 223_388.0, 0.0]
    );
    assert!(folder.error("nearest from.csv --earth --metric manhattan", 2).contains("geodesic"));
}
