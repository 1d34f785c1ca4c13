//! The stored form of shapes, results and steps.

use std::fmt::Debug;

use planum::locate::{Index, Place};
use planum::proximity::{Set, nearest};
use planum::segment::Segment;
use planum::{BoundingBox, Point, Result, enclose, hull, motion, path, polygon};
use serde::de::value::{self, SeqDeserializer};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Value, from_value, json};

/// Checks that the value reads back the same, and returns its stored form.
#[track_caller]
fn stored<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) -> Value {
    let form = serde_json::to_value(&value).unwrap();
    assert_eq!(from_value::<T>(form.clone()).unwrap(), value);
    form
}

#[test]
fn names_are_stable() -> Result<()> {
    assert_eq!(stored(Point::new(i64::MAX, -1)), json!({"x": i64::MAX, "y": -1}));
    let (low, high) = (json!({"x": 0, "y": 1}), json!({"x": 2, "y": 3}));
    assert_eq!(stored(Segment::new([0, 1], [2, 3])), json!({"start": low, "end": high}));
    assert_eq!(stored(BoundingBox::new([2, 1], [0, 3])?), json!({"min": low, "max": high}));
    assert_eq!(stored(polygon::Winding::CounterClockwise), "counter_clockwise");
    assert_eq!(stored(hull::Step::Push { index: 3 }), json!({"push": {"index": 3}}));
    let pair = planum::closest_pair(&[[0, 0], [3, 4]])?;
    assert_eq!(stored(pair), json!({"indices": [0, 1], "distance": 5.0}));
    let pairs = planum::intersections(&[[0, 1, 5, 5], [0, 1, 9, 0]])?;
    assert_eq!(stored(pairs), json!([{"indices": [0, 1], "meeting": {"touch": low}}]));
    Ok(())
}

#[test]
fn results_read_back() -> Result<()> {
    let bow = [[0, 0], [4, 4], [4, 0], [0, 4]];
    stored((enclose::rectangle(&bow)?, enclose::strip(&bow)?, enclose::circle(&bow)?));
    stored(polygon::find_problem(&[bow])?.unwrap());
    stored(polygon::lattice_points(&[&bow[..3]])?);
    stored(planum::shortest_route(&[[bow]], [-1, 2], [5, 2])?.unwrap());
    stored(motion::first_contact([0, 0, 0, 2, 1, 0, 1, 0], [3, 1, 5, 1, 0, 0, 0, 0])?.unwrap());
    stored(path::Graph::new(2, &[(0, 1, 2.5)])?.search(0, 1, path::Options::new())?);
    stored(path::join_lines(&[bow], path::Surface::Plane)?);
    stored(nearest(Set::new().add_line(&bow)?, Set::new().add_points(&[[9, 1]])?)?);
    Ok(())
}

#[test]
fn a_place_is_stored_in_words_and_checked() -> Result<()> {
    let places =
        Index::of_ring(&[[0, 0], [4, 0], [0, 4]])?.locate_all(&[[1, 1], [2, 2], [3, 3]])?;
    let place = |location, feature: Option<u64>| json!({"location": location, "feature": feature});
    let expected = [place("inside", Some(0)), place("boundary", Some(0)), place("outside", None)];
    assert_eq!(stored(places), json!(expected));

    let last = i32::MAX as u64 - 1;
    let read = from_value::<Place>(place("boundary", Some(last))).unwrap();
    assert_eq!(stored(read), place("boundary", Some(last)));
    for bad in [
        place("inside", None),
        place("outside", Some(0)),
        place("boundary", Some(last + 1)),
        place("inside", Some(1 << 32)),
        place("inside", Some(u64::MAX)),
    ] {
        assert!(from_value::<Place>(bad.clone()).is_err(), "{bad}");
    }
    Ok(())
}

#[test]
fn a_box_is_checked() {
    // Not through JSON, which has no NaN.
    let read = |corners: [[f64; 2]; 2]| {
        let corners = SeqDeserializer::<_, value::Error>::new(corners.map(Vec::from).into_iter());
        BoundingBox::<f64>::deserialize(corners)
    };
    assert_eq!(read([[0.0, 1.0], [0.0, 2.0]]).ok(), BoundingBox::new([0.0, 1.0], [0.0, 2.0]).ok());
    for max in [[-1.0, 1.0], [1.0, -1.0], [f64::NAN, 1.0], [1.0, f64::INFINITY]] {
        assert!(read([[0.0, 0.0], max]).unwrap_err().to_string().contains("finite corners"));
    }
}
