//! `intersect`, tried as a user would, and the published cases on segments.

mod support;

use planum::segment::{Meeting, Segment};
use planum_io::Geometry;
use serde_json::json;
use support::{Folder, jts, outside_data};

const STICKS: &str =
    "name,x1,y1,x2,y2\nA,0,0,3,3\nblank,,,,\nB,0,1,1,0\nC,2,2,5,5\nD,5,5,9007199254740993,5\n";

#[test]
fn pairs_come_sorted_with_kind_place_and_source() {
    let folder = Folder::with(&[("sticks.csv", STICKS)]);
    let found = folder.json("intersect sticks.csv -o out.csv --plot out.svg");
    let field = |name: &str| {
        json!(found["pairs"].as_array().unwrap().iter().map(|pair| &pair[name]).collect::<Vec<_>>())
    };
    assert_eq!(field("indices"), json!([[0, 2], [0, 3], [3, 4]]));
    assert_eq!(field("kind"), json!(["cross", "overlap", "touch"]));
    assert_eq!(field("at"), json!([[[0.5, 0.5]], [[2, 2], [3, 3]], [[5, 5]]]));
    assert_eq!(found["pairs"][2]["sources"][1]["name"], "D");
    assert!(folder.read("out.csv").contains("\"LINESTRING (2 2, 3 3)\",overlap,0,A,3,C"));
    assert!(folder.read("out.svg").contains("A × B"));
    assert!(folder.text("intersect sticks.csv").contains("cross at (0.5, 0.5)"));
}

#[test]
fn counts_witnesses_and_joints() {
    let folder =
        Folder::with(&[("sticks.csv", STICKS), ("road.wkt", "LINESTRING (0 0, 1 1, 1 1, 2 0)")]);
    assert_eq!(folder.json("intersect sticks.csv --count"), json!({"count": 3}));
    assert_eq!(
        folder.json("intersect sticks.csv --count --ignore-joints -o out.wkt"),
        json!({"count": 2})
    );
    assert_eq!(folder.read("out.wkt").lines().count(), 2);
    for algorithm in ["auto", "sweep", "active-list", "brute"] {
        let line = format!("intersect road.wkt --any --algorithm {algorithm}");
        assert_eq!(folder.json(&line)["pairs"][0]["kind"], "touch");
        assert_eq!(
            folder.json(&format!("{line} --ignore-joints")),
            json!({"count": 0, "pairs": []})
        );
    }
    assert!(folder.error("intersect sticks.csv --algorithm sweep", 2).contains("--any"));
}

/// The edges of lines and rings, and points as segments of no length.
fn segments(shape: &Geometry<f64>) -> Vec<Segment<f64>> {
    let chains = shape.lines.iter().chain(shape.polygons.iter().flatten());
    let edges =
        chains.flat_map(|chain| chain.windows(2).map(|ends| Segment::new(ends[0], ends[1])));
    edges.chain(shape.points.iter().map(|&point| Segment::new(point, point))).collect()
}

fn meetings(first: &str, second: &str) -> Vec<Meeting<f64>> {
    let [a, b] = [first, second].map(|wkt| segments(&jts::geometry(wkt).unwrap()));
    let pairs = planum::intersections(&[&a[..], &b[..]].concat()).unwrap();
    pairs
        .iter()
        .filter(|pair| (pair.indices[0] < a.len()) != (pair.indices[1] < a.len()))
        .map(|pair| pair.meeting)
        .collect()
}

/// The dimension of what the two have in common is the greatest in a part of the DE-9IM matrix. Of
/// a polygon only the boundary is made of segments.
#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_published_relations_between_points_lines_and_boundaries() {
    let data = outside_data("jts");
    let files = [
        "general/TestRelateLL",
        "validate/TestRelateLL",
        "general/TestRelatePL",
        "general/TestRelateLA",
        "general/TestRelateAA",
        "geos/TestIntersectsPL",
    ];
    let mut ran = 0;
    for op in files.iter().flat_map(|file| jts::operations(&data.join(format!("{file}.xml")))) {
        let Some(second) = &op.second else { continue };
        let is_area = [&op.first, second].map(|wkt| wkt.contains("POLYGON"));
        let dimension = || {
            meetings(&op.first, second)
                .iter()
                .map(|m| if matches!(m, Meeting::Overlap(..)) { '1' } else { '0' })
                .max()
        };
        if op.name == "relate" && op.answer == "true" {
            let matrix: Vec<char> = op.third.as_ref().unwrap().chars().collect();
            let cells = (usize::from(is_area[0])..2)
                .flat_map(|r| (usize::from(is_area[1])..2).map(move |c| 3 * r + c));
            assert_eq!(
                dimension(),
                cells.map(|cell| matrix[cell]).filter(|&c| c != 'F').max(),
                "{op:?}"
            );
            ran += 1;
        } else if op.name == "intersects" && is_area == [false, false] {
            assert_eq!(dimension().is_some().to_string(), op.answer, "{op:?}");
            ran += 1;
        }
    }
    assert_eq!(ran, 353);
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_published_intersections_of_lines() {
    let file = outside_data("jts/general/TestOverlayLL.xml");
    let operations: Vec<_> =
        jts::operations(&file).into_iter().filter(|op| op.name == "intersection").collect();
    assert_eq!(operations.len(), 7);
    for op in operations {
        let want = segments(&jts::geometry(&op.answer).unwrap());
        let got =
            meetings(&op.first, op.second.as_ref().unwrap()).into_iter().map(
                |meeting| match meeting {
                    Meeting::Cross(at) | Meeting::Touch(at) => Segment::new(at, at),
                    Meeting::Overlap(from, to) => Segment::new(from, to),
                },
            );
        let got: Vec<_> = got.collect();
        for (these, those) in [(&got, &want), (&want, &got)] {
            for point in
                these.iter().flat_map(|s| [s.start, s.start + (s.end - s.start) * 0.5, s.end])
            {
                let is_near = |s: &Segment<f64>| {
                    planum::distance_to_segment(point, s.start, s.end).unwrap() < 1e-9
                };
                assert!(those.iter().any(is_near), "{op:?}: {point}");
            }
        }
    }
}
