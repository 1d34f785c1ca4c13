//! `planum closest` and `planum farthest`.

mod support;

use serde_json::json;
use support::Folder;

const TOWNS: &str = "name,x,y\nAsh,0,0\nElm,3,3\nOak,-5,0\nYew,4,-12\n";

#[test]
fn each_algorithm_and_metric_gives_its_pair() {
    let folder = Folder::with(&[("towns.csv", TOWNS)]);
    let closest = [
        ("euclidean", [0, 1], 18f64.sqrt()),
        ("manhattan", [0, 2], 5.0),
        ("chebyshev", [0, 1], 3.0),
    ];
    let farthest = [
        ("euclidean", [1, 3], 226f64.sqrt()),
        ("manhattan", [2, 3], 21.0),
        ("chebyshev", [1, 3], 15.0),
    ];
    for (command, algorithms, cases) in
        [("closest", "auto divide sweep brute", closest), ("farthest", "auto brute", farthest)]
    {
        for algorithm in algorithms.split(' ') {
            for (metric, indices, distance) in cases {
                let line = format!("{command} towns.csv --algorithm {algorithm} --metric {metric}");
                let answer = folder.json(&line);
                assert_eq!(answer["indices"], json!(indices), "{line}");
                assert_eq!(answer["distance"], distance, "{line}");
            }
        }
    }
}

#[test]
fn words_files_and_plots_carry_the_names() {
    let folder = Folder::with(&[("towns.csv", TOWNS)]);
    assert_eq!(
        folder.text("closest towns.csv --metric manhattan -o pair.csv --plot pair.svg"),
        "The closest pair of 4 points:\n  Ash  (0, 0)   line 2\n  Oak  (-5, 0)  line 4\nManhattan distance 5\n"
    );
    assert!(folder.read("pair.svg").contains("Ash and Oak, Manhattan distance 5"));
    assert_eq!(folder.json("closest pair.csv")["sources"][1]["name"], "Oak");
    folder.text("farthest towns.csv -o pair.geojson");
    assert!(folder.read("pair.geojson").contains("Yew"));
    assert_eq!(folder.json("farthest pair.geojson")["points"], json!([[3, 3], [4, -12]]));
}

#[test]
fn a_skipped_row_keeps_its_number() {
    let folder = Folder::with(&[("p.csv", "x,y\n9,9\n1,oops\n0,0\n0,0\n")]);
    assert_eq!(folder.json("closest p.csv --skip-invalid")["indices"], json!([2, 3]));
    assert!(folder.text("closest p.csv --skip-invalid").ends_with("0: the points are equal\n"));
}

#[test]
fn one_point_is_an_error_and_overflow_is_null() {
    let folder = Folder::with(&[("one.csv", "1,2\n"), ("far.csv", "-1e308,0\n1e308,0\n")]);
    for command in ["closest", "farthest"] {
        assert!(folder.error(&format!("{command} one.csv"), 1).contains("one.csv has 1 point"));
        assert_eq!(folder.json(&format!("{command} far.csv"))["distance"], json!(null));
    }
}
