//! Every algorithm, on small inputs full of ties and at the ends of each type's range.

use std::collections::HashSet;

use fastrand::Rng;
use planum::Coord;
use planum_explain::{Algorithm, Error, Explanation, Input, InputKind};
use serde_json::{Value, json};

/// Checks what holds for every explanation, and gives its JSON.
fn checked(explanation: &Explanation) -> Value {
    let all: Value = serde_json::from_str(&explanation.to_json()).unwrap();
    let lines = 1..=all["pseudocode"].as_array().unwrap().len() as u64;
    for step in &all["steps"].as_array().unwrap()[1..] {
        assert!(lines.contains(&step["line"].as_u64().unwrap()), "{step}");
        assert!(!step.to_string().contains("NaN"), "{step}");
    }
    let page = explanation.to_html();
    let data = page.split_once("application/json\">").unwrap().1.split_once("</script>").unwrap().0;
    let film: Value = serde_json::from_str(data).unwrap();
    // A number that is not finite would be null.
    for part in ["marks", "size", "ticks"] {
        assert!(!film[part].to_string().contains("null"), "{}: {}", all["algorithm"], film[part]);
    }
    all
}

fn try_all<T: Coord>(values: &[T], rng: &mut Rng) {
    let numbers: Vec<T> = (0..32).map(|_| values[rng.usize(..values.len())]).collect();
    let points = &numbers.as_chunks().0[..rng.usize(1..12)];
    let segments = &numbers.as_chunks().0[..rng.usize(2..5)];
    let (nodes, free) = (points.len(), Vec::from_iter((0..12).map(|_| rng.u8(..4) > 0)));
    let arcs: Vec<_> =
        (0..12).map(|_| (rng.usize(..nodes), rng.usize(..nodes), rng.u8(..4).into())).collect();
    let places = if rng.bool() { points } else { &[] };
    let vertical: Vec<_> = (segments.iter())
        .map(|&[x1, y1, x2, y2]| if rng.bool() { [x1, y1, x1, y2] } else { [x1, y1, x2, y1] })
        .collect();
    let rings = [points.to_vec(), Vec::new(), points[nodes / 2..].to_vec()];
    for algorithm in Algorithm::all() {
        let input = match (algorithm.input(), algorithm.name()) {
            (_, "orthogonal") => Input::Segments(&vertical),
            (_, "two-segments") => Input::Segments(&segments[..2]),
            (InputKind::Segments, _) => Input::Segments(segments),
            (InputKind::MovingSegments, _) => Input::MovingSegments(&numbers.as_chunks().0[..2]),
            (InputKind::PolygonAndPoint, _) => {
                Input::PolygonAndPoint { rings: &rings, point: [numbers[30], numbers[31]] }
            }
            (InputKind::GridOrGraph, _) if rng.bool() => {
                Input::Grid { width: 4, free: &free, ends: [[0, 0], [rng.usize(..4), 2]] }
            }
            (InputKind::GridOrGraph, _) => {
                Input::Graph { nodes, arcs: &arcs, places, ends: [0, nodes - 1] }
            }
            _ => Input::Points(points),
        };
        let all = match algorithm.explain(input, &[]) {
            Ok(explanation) => checked(&explanation),
            Err(Error::TooSmall { .. }) if nodes < 3 => continue,
            Err(Error::Geometry(planum::Error::AllCollinear)) => continue,
            Err(error) => panic!("{}: {error} for {input:?}", algorithm.name()),
        };
        let last = all["steps"].as_array().unwrap().last().unwrap();
        let listed = |panel: usize| &last["structures"][panel]["items"];
        match algorithm.name() {
            "graham" | "andrew" => {
                assert_eq!(all["answer"]["indices"], json!(planum::convex_hull(points).unwrap()));
                assert_eq!(listed(1), listed(0), "the stack ends as the hull of {points:?}");
            }
            "astar" | "dijkstra" | "greedy" => {
                assert_eq!(last["counters"]["expanded"], all["answer"]["expanded"]);
            }
            _ => {}
        }
    }
}

#[test]
fn degenerate_and_extreme_input_is_drawn() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..25 {
        try_all(&[0, 1, 2, 3], &mut rng);
        try_all(&[i64::MIN, -1, 0, i64::MAX - 1, i64::MAX], &mut rng);
        try_all(&[f64::MIN, -0.0, 0.1, 5e-324, 1e200, f64::MAX], &mut rng);
        try_all(&[0.0, 5e-324, 1e-323], &mut rng);
        try_all(&[f32::MIN, 0.5, f32::MAX], &mut rng);
    }
    try_all(&[7], &mut rng);
    try_all(&[f64::MAX], &mut rng);
}

#[test]
fn the_examples_reach_their_awkward_cases() {
    for (name, words) in [
        ("point-in-polygon", "level with the ray"),
        ("shoelace", "takes away"),
        ("simple-polygon", "share the last ray"),
        ("graham", "is a dent"),
        ("quick-elimination", "cannot be a corner"),
        ("closest-divide", "heights differ"),
        ("closest-sweep", "behind the line"),
        ("moving-segments", "it misses"),
        ("overlay", "is dropped"),
        ("edge-flips", "is flipped"),
        ("bowyer-watson", "of the hull"),
        ("voronoi", "never ends"),
        ("kd-tree", "does not reach"),
        ("dijkstra", "a cheaper way"),
    ] {
        let example = Algorithm::named(name).unwrap().example();
        assert!(example.sentences().any(|sentence| sentence.contains(words)), "{name}");
    }
    let answer = |name| checked(&Algorithm::named(name).unwrap().example())["answer"].take();
    assert!(answer("greedy")["cost"].as_f64() > answer("a*")["cost"].as_f64());
    let names: HashSet<_> = Algorithm::all().map(Algorithm::name).collect();
    assert_eq!(names.len(), 25);
}

#[test]
fn bad_input_is_an_error() {
    let explain = |name, input| Algorithm::named(name).unwrap().explain(input, &[]).unwrap_err();
    let message = |name, input| explain(name, input).to_string();
    assert_eq!(message("sweep", Input::Points(&[[0.0, 0.0]])), "sweep takes segments");
    assert_eq!(
        explain("graham", Input::Points(&[[0.0, 0.0], [f64::NAN, 1.0]])),
        Error::Geometry(planum::Error::NonFinite { index: 1 })
    );
    assert!(message("jarvis", Input::Points(&[])).contains("1 or more points"));
    let grid = |width, free| Input::Grid { width, free, ends: [[0, 0]; 2] };
    assert!(message("astar", grid(50, &[true; 2550])).contains("at most 2500 cells"));
    assert!(message("astar", grid(0, &[true; 3])).contains("width times height"));
    let graph = Input::Graph { nodes: 2, arcs: &[], places: &[], ends: [0, 2] };
    assert_eq!(message("astar", graph), "there is no node 2");
}
