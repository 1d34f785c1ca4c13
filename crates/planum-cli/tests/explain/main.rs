//! `planum explain`.

#[cfg(unix)]
mod browser;
mod cases;
#[cfg(unix)]
mod player;
#[path = "../support/mod.rs"]
mod support;

use cases::{CASES, answer_of, folder};
use serde_json::{Value, json};
use support::Folder;

const ON_MESHES: [&str; 4] =
    ["edge-flips p.csv", "bowyer-watson p.csv", "voronoi p.csv", "kd-tree p.csv"];

#[test]
fn the_stories_of_meshes_and_neighbours_end_as_their_commands_do() {
    let folder = Folder::with(&[("p.csv", "0,0\n9,1\n4,3\n10,8\n5,4\n1,7\n5,9\n")]);
    let [flips, insertion, voronoi, search] =
        ON_MESHES.map(|arguments| folder.json(&format!("explain {arguments}"))["answer"].take());
    let sorted = |answer: &Value| {
        let mut triangles: Vec<[u32; 3]> =
            serde_json::from_value(answer["triangles"].clone()).unwrap();
        triangles.iter_mut().for_each(|corners| corners.sort_unstable());
        triangles.sort_unstable();
        triangles
    };
    let expected = sorted(&folder.json("triangulate p.csv"));
    assert_eq!((sorted(&flips), sorted(&insertion)), (expected.clone(), expected));
    // The cell of an inner point does not depend on the box.
    let cells = folder.json("voronoi p.csv --bounds=-99,-99,99,99");
    let ring = cells["features"][4]["geometry"]["coordinates"][0].as_array().unwrap();
    assert_eq!(voronoi["cells"][4].as_array().unwrap().len(), ring.len());
    assert_eq!(search["indices"], folder.json("nearest p.csv")["neighbours"][6]);
}

#[test]
fn every_listed_algorithm_gives_the_answer_of_its_command() {
    let folder = folder();
    let (list, words) = (folder.json("explain"), folder.text("explain"));
    assert_eq!(list["algorithms"].as_array().unwrap().len(), 25);
    for algorithm in list["algorithms"].as_array().unwrap() {
        let name = format!("{} ", algorithm["name"].as_str().unwrap());
        let mut tested = CASES.iter().map(|case| case[0]).chain(ON_MESHES);
        assert!(words.contains(&name) && tested.any(|case| case.starts_with(&name)));
    }
    for [arguments, command, ours, theirs] in CASES {
        let answer = &folder.json(&format!("explain {arguments}"))["answer"];
        assert_eq!(answer[ours], answer_of(&folder, command, theirs), "{arguments}");
    }
    // The blank row keeps its number.
    assert_eq!(folder.json("explain graham p.csv")["answer"]["indices"], json!([0, 2, 4, 7, 6]));
}

#[test]
fn a_step_has_its_line_reason_structures_and_counters() {
    let folder = Folder::with(&[("p.csv", "0,0\n4,0\n2,1\n2,4\n")]);
    let explained = folder.json("explain graham p.csv");
    let expected = json!({
        "line": 4,
        "why": "#1 → #2 → #3 turns right, so #2 is a dent.",
        "structures": [
            { "title": "Stack, bottom to top", "items": ["#0", "#1", "#2"] },
            { "title": "Sorted points", "items": ["#0", "#1", "#2", "#3"] },
        ],
        "counters": { "turn tests": 2, "pushes": 3, "pops": 0 },
    });
    assert_eq!(explained["steps"][7], expected);
    assert!(folder.text("explain graham p.csv").contains("   8  #1 → #2 → #3 turns right"));
    assert_eq!(
        folder.text("explain graham p.csv -o p.html"),
        "The hull has 3 corners: #0, #1, #3.\nWrote 12 steps to p.html\n"
    );
}

#[test]
fn polygons_and_networks_come_in_their_usual_forms() {
    let folder = Folder::with(&[
        ("holed.wkt", "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 5 1, 1 5, 1 1))"),
        ("ring.csv", "name,x,y\na,0,0\nb,4,0\nc,0,3\n"),
        ("lines.wkt", "LINESTRING (0 0, 3 4, 6 0)\nLINESTRING (6 0, 6 2)"),
        ("e.csv", "from,to\na,b\nb,c\n"),
    ]);
    let answer = |arguments: &str| folder.json(&format!("explain {arguments}"))["answer"].take();
    for (point, location) in [("2,2", "outside"), ("0.5,7", "inside"), ("3,3", "boundary")] {
        assert_eq!(answer(&format!("locate holed.wkt --point {point}"))["location"], location);
    }
    assert!(folder.text("explain shoelace ring.csv").contains("(4·3 − 0·0) / 2 is 6"));
    let notes = folder.run("explain shoelace holed.wkt").stderr;
    assert!(String::from_utf8(notes).unwrap().contains("left out 1 hole"));
    assert_eq!(answer("astar lines.wkt --to 7,2")["path"], json!([[0, 0], [3, 4], [6, 0], [6, 2]]));
    assert_eq!(answer("dijkstra e.csv --from c --to a")["cost"], 2.0);
    assert_eq!(answer("dijkstra e.csv --from c --to a --one-way")["cost"], json!(null));
}

#[test]
fn refusals_name_their_cause_and_write_nothing() {
    let folder = folder();
    let many: String = (0..201).map(|k| format!("{k},{}\n", k * k)).collect();
    std::fs::write(folder.path("many.csv"), many).unwrap();
    for (arguments, status, cause) in [
        ("graham many.csv", 1, "at most 200 points, and this input has 201"),
        ("two-segments s.csv", 1, "at most 2 segments"),
        ("calipers q.csv", 1, "2 or more points"),
        ("orthogonal s.csv", 1, "level or upright"),
        ("astar g.map --to 5,0", 1, "5 by 4"),
        ("astar e.csv --to nowhere", 1, "no node \"nowhere\""),
        ("grahm", 2, "jarvis, graham"),
        ("point-in-polygon ring.wkt", 2, "--point"),
        ("graham p.csv --point 1,1", 2, "--point"),
        ("graham p.csv --from a", 2, "path searches"),
        ("graham p.csv --decimal", 2, "--decimal"),
        ("all p.csv", 2, "no file"),
    ] {
        let message = folder.error(&format!("explain {arguments} -o out.html"), status);
        assert!(message.contains(cause), "{arguments}: {message}");
        assert!(!folder.path("out.html").exists());
    }
    assert!(folder.error("explain graham -o out.svg", 2).contains(".html"));
    assert!(folder.error("explain all", 2).contains("-o FOLDER"));
    assert!(folder.error("explain all -o p.csv", 1).contains("cannot make this folder"));
    std::fs::copy(folder.path("p.csv"), folder.path("p.html")).unwrap();
    assert!(folder.error("explain graham p.html -o p.html", 1).contains("also an input"));
}
