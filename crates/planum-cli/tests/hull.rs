//! `orient` and `hull`, and what all commands share, tried as a user would.

mod support;

use std::fmt::Write as _;
use std::io::Write as _;
use std::process::Stdio;

use serde_json::{Value, json};
use support::{Folder, jts, outside_data};

const TOWNS: &str =
    "name,lat,lon\nMid,1,1\nWest,0,0\n=East,0,4\nBlank,,\nEdge,0,2\n\"N<o>rth\u{1b}[2J\",3,0\n";

#[test]
fn orient_is_exact_and_takes_negative_numbers() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.text("orient 0,0 2,1 4.0000001,2.0000001"), "left\n");
    assert_eq!(folder.json("orient -1,-1 -.5,-.5 -3e2,-3e2"), json!({"turn": "collinear"}));
    assert_eq!(folder.text("orient 0,0 1,1 9007199254740993,9007199254740992"), "right\n");
    assert_eq!(folder.text("orient --json 0,0 1e-200,0 0,1e-200"), "{\"turn\":\"left\"}\n");
    assert!(folder.error("orient 0,0 1,1 nan,1", 2).contains("nan"));
    assert!(folder.error("orient 0,0 1,1 1", 2).contains("X,Y"));
}

#[test]
fn every_algorithm_names_the_same_corners() {
    let folder = Folder::with(&[("towns.csv", TOWNS)]);
    let hull = folder.json("hull towns.csv");
    assert_eq!(hull["indices"], json!([1, 2, 5]));
    assert_eq!(hull["points"], json!([[0, 0], [4, 0], [0, 3]]));
    assert_eq!((&hull["area"], &hull["perimeter"]), (&json!(6.0), &json!(12.0)));
    assert_eq!(hull["sources"][0], json!({"index": 1, "line": 3, "feature": null, "name": "West"}));
    for algorithm in ["auto", "andrew", "graham", "jarvis", "brute"] {
        let line = format!("hull towns.csv --algorithm {algorithm}");
        assert_eq!(folder.json(&format!("{line} --quick-elimination")), hull);
        assert_eq!(
            folder.json(&format!("{line} --keep-collinear"))["indices"],
            json!([1, 4, 2, 5])
        );
    }
}

#[test]
fn names_stay_text_in_every_output() {
    let folder = Folder::with(&[("towns.csv", TOWNS)]);
    let words = folder.text("hull towns.csv -o hull.csv --plot hull.svg");
    assert!(words.contains("West") && !words.contains('\u{1b}'), "{words}");
    assert!(folder.read("hull.csv").contains("4,0,2,'=East"));
    let svg = folder.read("hull.svg");
    let picture = roxmltree::Document::parse(&svg).unwrap();
    assert!(
        picture
            .descendants()
            .any(|node| node.text().is_some_and(|text| text.starts_with("N<o>rth")))
    );
}

#[test]
fn the_output_file_follows_its_extension_and_spares_the_input() {
    let folder = Folder::with(&[("towns.csv", TOWNS), ("line.csv", "0,0\n2,2\n1,1\n")]);
    let hull = folder.json("hull towns.csv -o hull.json");
    assert_eq!(serde_json::from_str::<Value>(&folder.read("hull.json")).unwrap(), hull);
    for name in ["hull.csv", "hull.geojson", "hull.wkt"] {
        folder.text(&format!("hull towns.csv -o {name}"));
        assert_eq!(folder.json(&format!("hull {name}"))["points"], hull["points"]);
    }
    folder.text("hull line.csv --keep-collinear -o line.wkt");
    assert_eq!(folder.read("line.wkt"), "LINESTRING (0 0, 1 1, 2 2)\n");
    assert!(folder.error("hull towns.csv -o ./towns.csv", 1).contains("input"));
    assert_eq!(folder.read("towns.csv"), TOWNS);
    assert!(folder.error("hull towns.csv -o hull.doc", 2).contains(".geojson"));
    assert!(folder.error("hull towns.csv --plot hull.gif", 2).contains(".svg"));
}

#[test]
fn bad_input_gets_one_line_with_file_line_and_cause() {
    for (row, cause) in [("1,x7", "x7"), ("NaN,1", "NaN"), ("1e999,1", "1e999"), ("5", "field")] {
        let folder = Folder::with(&[("bad.csv", &format!("x,y\n0,0\n1,1\n{row}\n2,5\n"))]);
        let message = folder.error("hull bad.csv", 1);
        assert_eq!(message.lines().count(), 1, "{message}");
        assert!(["bad.csv", "4", cause].iter().all(|part| message.contains(part)), "{message}");
        assert_eq!(folder.json("hull bad.csv --skip-invalid")["indices"], json!([0, 1, 3]));
    }
    assert!(Folder::with(&[]).error("hull gone.csv", 1).contains("gone.csv"));
}

#[test]
fn no_points_and_huge_areas_are_answers() {
    let folder = Folder::with(&[("none.csv", "x,y\n"), ("huge.csv", "0,0\n1e200,0\n0,1e200\n")]);
    assert_eq!(folder.json("hull none.csv --plot none.svg")["indices"], json!([]));
    assert_eq!(folder.json("hull huge.csv")["area"], Value::Null);
    assert!(String::from_utf8(folder.run("hull huge.csv").stderr).unwrap().contains("area"));
}

#[test]
fn streaming_equals_reading_whole_even_when_a_late_float_rounds_the_integers() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (offset, last) in [(0, ""), (0, "last,0.5,7\n"), (1 << 60, ""), (1 << 60, "last,0.5,7\n")] {
        let mut table = "name,x,y\n".to_owned();
        for row in 0..40_000_i64 {
            let x = rng.i64(-3000..3000);
            let shift = if row > 15_000 { offset } else { 0 };
            writeln!(table, "p{row},{},{}", x + shift, x * x + rng.i64(0..2) + shift).unwrap();
        }
        let folder = Folder::with(&[("many.csv", &(table + last))]);
        for options in ["--threads 1", "--keep-collinear"] {
            let whole = folder.json(&format!("hull many.csv {options} --algorithm andrew"));
            assert!(folder.json(&format!("hull many.csv {options}")) == whole, "{offset} {last}");
        }
    }
}

#[test]
fn a_closed_pipe_is_silent_and_the_plot_is_still_drawn() {
    let folder = Folder::with(&[]);
    let mut command = folder.command("hull - --plot hull.svg");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"0 0\n1 0\n0 1\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
    assert!(folder.read("hull.svg").contains("3 corners"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_published_orientation_signs() {
    let file = outside_data("points/predicates/orient2d.txt");
    let text = std::fs::read_to_string(file).unwrap();
    for line in text.lines() {
        let v: Vec<f64> = line.split_whitespace().map(|word| word.parse().unwrap()).collect();
        let turn = planum::orient([v[1], v[2]], [v[3], v[4]], [v[5], v[6]]).unwrap();
        assert_eq!(f64::from(turn as i8), v[7], "{line}");
    }
    assert_eq!(text.lines().count(), 1000);
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_published_hulls() {
    let data = outside_data("");
    let read = |name: &str| std::fs::read_to_string(data.join(name)).unwrap();
    let operations = jts::operations(&data.join("jts/general/TestConvexHull.xml"));
    let mut cases: Vec<_> = operations.into_iter().map(|op| (op.first, op.answer)).collect();
    cases.push((read("polygons/georust/poly1.wkt"), read("polygons/georust/poly1_hull.wkt")));
    assert_eq!(cases.len(), 14);
    for (input, answer) in cases {
        let hull = Folder::with(&[("in.wkt", &input)]).json("hull in.wkt");
        let mut got: Vec<[f64; 2]> = serde_json::from_value(hull["points"].clone()).unwrap();
        let shape = jts::geometry(&answer).unwrap();
        let mut want =
            [shape.points, shape.lines.concat(), shape.polygons.concat().concat()].concat();
        for points in [&mut got, &mut want] {
            points.sort_by(|a, b| a.partial_cmp(b).unwrap());
        }
        want.dedup();
        assert_eq!(got, want, "{input}");
    }
}
