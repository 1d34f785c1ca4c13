//! `planum path` on networks that have both attributes and lines.

mod support;

use serde_json::json;
use support::Folder;

const FILES: &[(&str, &str)] = &[
    (
        "osm.csv",
        "u,v,oneway,length,geometry\n1,2,False,14,\"LINESTRING (0 0, 3 0, 3 4)\"\n\
         3,2,True,8,\"LINESTRING (3 4, 7 4)\"\n",
    ),
    (
        "lines.csv",
        "minutes,oneway,wkt\n0.3,no,\"LINESTRING (0 0, 1 1, 3 1, 7 2)\"\n2,-1,\"LINESTRING (7 2, 9 9)\"\n\
         1,no,\"LINESTRING (20 0, 21 0)\"\n",
    ),
];

fn said(folder: &Folder, line: &str) -> String {
    String::from_utf8(folder.run(line).stderr).unwrap()
}

#[test]
fn named_edges_follow_their_lines_from_either_end() {
    let folder = Folder::with(FILES);
    let found = folder.json("path osm.csv --from 7,4.5 --to 1 -o out.wkt");
    assert_eq!((&found["cost"], &found["path"]), (&json!(22.0), &json!(["3", "2", "1"])));
    assert_eq!(folder.read("out.wkt"), "LINESTRING (7 4, 3 4, 3 0, 0 0)\n");
    let folder =
        Folder::with(&[("bare.csv", "u,v,geometry\n1,2,\"LINESTRING (0 0, 3 0, 3 4)\"\n")]);
    assert_eq!(folder.json("path bare.csv --from 2 --to 1")["cost"], 7.0);
}

#[test]
fn lines_have_weights_and_directions() {
    let folder = Folder::with(FILES);
    let cost = |more: &str| {
        folder.json(&format!("path lines.csv --weight minutes {more}"))["cost"].as_f64()
    };
    assert_eq!(cost("--from 0,0 --to 7,2"), Some(0.3));
    assert_eq!(cost("--from 7,2 --to 0,0"), Some(0.3));
    assert_eq!(cost("--from 9,9 --to 7,2"), Some(2.0));
    assert_eq!(cost("--from 7,2 --to 9,9"), None);
    assert_eq!(cost("--from 7,2 --to 9,9 --two-way"), Some(2.0));
    assert_eq!(cost("--from 7,2 --to 0,0 --one-way"), None);
}

#[test]
fn no_path_says_why() {
    let folder = Folder::with(FILES);
    assert!(
        said(&folder, "path lines.csv --from 0,0 --to 20,1")
            .contains("(20, 0) is on a separate part of the network, with 2 of its 7 nodes")
    );
    assert!(said(&folder, "path osm.csv --from 1 --to 3").contains("--two-way"));
}

#[test]
fn a_path_may_start_and_end_on_edges() {
    let folder = Folder::with(FILES);
    let cost = |ends: &str| {
        folder.json(&format!("path osm.csv --snap edge {ends} -o out.wkt"))["cost"].as_f64()
    };
    assert_eq!(cost("--from 6,9 --to 1,-1"), Some(6.0 + 12.0));
    assert_eq!(folder.read("out.wkt"), "LINESTRING (6.0 4.0, 3 4, 3 0, 1.0 0.0)\n");
    assert_eq!(cost("--from 4,1 --to 4,-1"), Some(2.0));
    assert_eq!((cost("--from 6,9 --to 5,9"), cost("--from 5,9 --to 6,9")), (Some(2.0), None));
    assert_eq!(
        (cost("--from 5,9 --to 5,3.5"), cost("--from -1,0 --to 2")),
        (Some(0.0), Some(14.0))
    );
}

#[test]
fn on_the_earth_a_degree_of_longitude_is_short() {
    let folder = Folder::with(&[("north.wkt", "LINESTRING (1 79, 1 80.5, -3 80.5)\n")]);
    let found = folder.json("path north.wkt --snap edge --great-circle --from 0,80 --to 1,79");
    assert_eq!(found["path"][0], json!([1.0, 80.0]));
    assert_eq!(found["cost"].as_f64().unwrap().round(), 111_195.0);
}

/// On a lattice of lines with a vertex at every whole place, snapping to a node is the oracle.
#[test]
fn edges_give_the_costs_that_more_nodes_would() {
    let mut random = fastrand::Rng::with_seed(5);
    let (mut long, mut fine, mut places) =
        ("oneway,wkt\n".to_owned(), "oneway,wkt\n".to_owned(), Vec::new());
    for (start, is_vertical) in
        (0..16).flat_map(|at| [false, true].map(|way| ([at % 4 * 4, at / 4 * 4], way)))
    {
        let at = |step: i32| {
            if is_vertical { [start[0], start[1] + step] } else { [start[0] + step, start[1]] }
        };
        let way = random.choice(["yes", "no", "no", "-1"]).unwrap();
        let row = |steps: &[i32]| {
            format!(
                "{way},\"LINESTRING ({})\"\n",
                steps
                    .iter()
                    .map(|&step| format!("{} {}", at(step)[0], at(step)[1]))
                    .collect::<Vec<_>>()
                    .join(",")
            )
        };
        long += &row(&[0, 4]);
        fine += &row(&[0, 1, 2, 3, 4]);
        places.extend((0..=4).map(at));
    }
    let trip = |_| {
        let from = random.usize(..places.len());
        let to = if random.bool() {
            from / 5 * 5 + random.usize(..5)
        } else {
            random.usize(..places.len())
        };
        format!("{},{},{},{}\n", places[from][0], places[from][1], places[to][0], places[to][1])
    };
    let trips = "x1,y1,x2,y2\n".to_owned() + &(0..400).map(trip).collect::<String>();
    let folder = Folder::with(&[("long.csv", &long), ("fine.csv", &fine), ("trips.csv", &trips)]);
    let costs = |line| -> Vec<_> {
        folder.json(line)["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(|found| found["cost"].as_f64())
            .collect()
    };
    let expected = costs("path fine.csv --queries trips.csv");
    assert_eq!(costs("path long.csv --queries trips.csv --snap edge"), expected);
    assert!(expected.iter().flatten().count() > 200 && expected.contains(&None));
}
