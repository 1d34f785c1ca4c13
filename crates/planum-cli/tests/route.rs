//! `route`, tried as a user would, and the published Euclidean lengths.

mod support;

use serde_json::{Value, json};
use support::{Folder, outside_data};

const SQUARES: &str = "name,wkt\nshed,\"POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))\"\nbarn,\"POLYGON ((1 1, 2 1, 2 2, 1 2, 1 1))\"\n";

#[test]
fn a_route_never_passes_between_things_that_touch() {
    let folder = Folder::with(&[("farm.csv", SQUARES)]);
    for algorithm in ["auto", "hull"] {
        let line = format!(
            "route farm.csv --from 0,2 --to 2,0 --algorithm {algorithm} -o out.wkt --plot out.svg"
        );
        let route = folder.json(&line);
        assert_eq!((&route["length"], route["points"].as_array().unwrap().len()), (&json!(4.0), 3));
        assert!(
            folder.read("out.wkt").starts_with("LINESTRING (0 2, ")
                && folder.read("out.svg").contains("goal")
        );
    }
    assert!(
        folder.text("route farm.csv --from -1,-1 --to -1,2.5").contains("length 3.5, with 0 bends")
    );
}

#[test]
fn an_end_with_no_room_is_an_error_that_says_which() {
    let room = "POLYGON ((-5 -5, 5 -5, 5 5, -5 5, -5 -5))";
    let folder = Folder::with(&[
        ("farm.csv", SQUARES),
        ("room.wkt", room),
        ("trips.csv", "3,3,4,4\n0.5,0.5,4,4\n"),
    ]);
    let message = folder.error("route farm.csv --from 3,3 --to 1.5,1.5", 1);
    assert!(message.contains("goal (1.5, 1.5) is inside obstacle barn"), "{message}");
    assert!(
        folder
            .error("route --within room.wkt --from 9,9 --to 0,0", 1)
            .contains("start (9, 9) is outside")
    );
    assert!(
        folder
            .error("route farm.csv --queries trips.csv", 1)
            .contains("trips.csv, line 2: the start")
    );
    assert!(
        folder
            .error("route farm.csv --from 0.9,1.1 --to 5,0 --algorithm hull", 1)
            .contains("does not apply")
    );
    assert!(
        folder
            .error("route --within room.wkt --from 1,1 --to 0,0 --algorithm hull", 2)
            .contains("--within")
    );
    assert!(folder.error("route farm.csv --from 1,1", 2).contains("--to"));
}

#[test]
fn a_wall_across_the_region_leaves_no_route() {
    let folder = Folder::with(&[
        ("room.wkt", "LINESTRING (-5 -5, 5 -5, 5 5, -5 5, -5 -5)"),
        ("wall.wkt", "POLYGON ((-5 1, 5 1, 5 2, -5 2, -5 1))"),
        ("fence.wkt", "LINESTRING (-5 1, 0 2, 5 1)"),
        ("trips.csv", "name,x1,y1,x2,y2\nout,0,0,0,4\nin,0,0,3,-4\n"),
    ]);
    for wall in ["wall.wkt", "fence.wkt"] {
        let line = format!("route {wall} --within room.wkt");
        let none =
            folder.json(&format!("{line} --from 0,0 --to 0,4 --plot out.svg -o out.geojson"));
        assert_eq!(none, json!({"reachable": false, "length": null, "points": []}));
        let all = folder.json(&format!("{line} --queries trips.csv -o out.csv"));
        assert_eq!(
            [&all["results"][0]["length"], &all["results"][1]["length"]],
            [&Value::Null, &json!(5.0)]
        );
        assert!(folder.read("out.csv").ends_with("\"LINESTRING (0 0, 3 -4)\",1,in,5.0\n"));
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_published_euclidean_lengths() {
    let data = outside_data("paths/euclidean");
    let read =
        |name: &str| std::fs::read_to_string(data.join(format!("scene_mp_2p_01.{name}"))).unwrap();
    let scenarios = read("mesh.scen");
    let folder = Folder::with(&[("free.wkt", &read("free.wkt")), ("all.scen", &scenarios)]);
    let found = folder.json("route --within free.wkt --queries all.scen");
    let results = found["results"].as_array().unwrap();
    assert_eq!(results.len(), 2_000);
    for (line, result) in scenarios.lines().skip(1).zip(results) {
        let want: f64 = line.split_whitespace().last().unwrap().parse().unwrap();
        assert!((result["length"].as_f64().unwrap() - want).abs() < 1e-9, "{line}: {result}");
    }
}
