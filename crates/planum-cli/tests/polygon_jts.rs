//! The published cases of JTS for validity, simplicity and centroids.

mod support;

use std::collections::BTreeMap;

use planum::polygon::{self, multi};
use planum_io::Geometry;
use support::jts::{self, Operation};
use support::outside_data;

const RAN: &str = "ran";
const NAN: &str = "refused by the reader: NaN";
const NO_LENGTH: &str = "left out: a line of no length, which is not a ring";
const LINES: &str = "left out: lines against each other";
const NO_RINGS: &str = "left out: points or lines, which are not polygons";

/// Checks how many cases ran, and how many were left out for each reason.
fn replay(
    files: &[&str],
    name: &str,
    want: &[(&str, usize)],
    check: impl Fn(&Operation, Geometry<f64>) -> &'static str,
) {
    let folder = outside_data("jts/general");
    let mut tally = BTreeMap::new();
    let operations = files.iter().flat_map(|file| jts::operations(&folder.join(file)));
    for operation in operations.filter(|operation| operation.name == name) {
        // Some cases end in a bracket too many.
        let wkt = &operation.first;
        let extra = wkt.matches(')').count().saturating_sub(wkt.matches('(').count());
        let outcome = match jts::geometry(&wkt[..wkt.len() - extra]) {
            Ok(geometry) => check(&operation, geometry),
            Err(error) => {
                assert!(operation.first.contains("NaN"), "{operation:?}: {error}");
                assert_eq!(operation.answer, "false");
                NAN
            }
        };
        *tally.entry(outcome).or_insert(0) += 1;
    }
    assert_eq!(tally, want.iter().copied().collect());
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_validity() {
    let want = [(RAN, 326), (NO_RINGS, 507), (NAN, 6)];
    replay(&["TestValid.xml", "TestValid2.xml"], "isvalid", &want, |operation, geometry| {
        let wkt = operation.first.to_uppercase();
        let valid = if wkt.starts_with("LINEARRING") {
            polygon::is_valid(&geometry.lines)
        } else if wkt.starts_with("POLYGON") || wkt.starts_with("MULTIPOLYGON") {
            multi::is_valid(&geometry.polygons)
        } else {
            return NO_RINGS;
        };
        assert_eq!(valid.unwrap().to_string(), operation.answer, "{operation:?}");
        RAN
    });
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_simplicity() {
    let want = [(RAN, 18), (NO_RINGS, 23), (NO_LENGTH, 2), (LINES, 1)];
    replay(&["TestSimple.xml"], "issimple", &want, |operation, geometry| {
        let is_open = |line: &Vec<_>| line.first() != line.last();
        if !geometry.points.is_empty() || geometry.lines.iter().any(is_open) {
            return NO_RINGS;
        } else if geometry.lines.len() > 1 {
            return LINES;
        } else if geometry.lines.iter().any(|line| line.iter().all(|&point| point == line[0])) {
            return NO_LENGTH;
        }
        let mut rings = geometry.polygons.iter().flatten().chain(&geometry.lines);
        let simple = rings.all(|ring| polygon::is_simple(ring).unwrap());
        assert_eq!(simple.to_string(), operation.answer, "{operation:?}");
        RAN
    });
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_centroids() {
    replay(&["TestCentroid.xml"], "getcentroid", &[(RAN, 38)], |operation, shape| {
        let got =
            polygon::collection_centroid(&shape.points, &shape.lines, &shape.polygons).unwrap();
        let want = jts::geometry(&operation.answer).unwrap().points.pop();
        assert_eq!(got.is_some(), want.is_some(), "{operation:?}");
        if let Some((got, [x, y])) = got.zip(want) {
            let off = (got.x - x).hypot(got.y - y);
            assert!(off <= 1e-12 * x.hypot(y).max(1.0), "{operation:?}: {got}");
        }
        RAN
    });
}
