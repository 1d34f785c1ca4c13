//! The column of shapes against nested lists.

use planum::Error;
use planum::geometry::GeometryType::{self, *};
use planum::geometry::{Builder, Geometries, Layout, Shape};

type Parts = Vec<Vec<Vec<[i32; 2]>>>;
/// The type, and the members with theirs.
type Row = (Option<GeometryType>, Vec<(GeometryType, Parts)>);

fn random_member(rng: &mut fastrand::Rng, types: &[GeometryType]) -> (GeometryType, Parts) {
    let kind = types[rng.usize(..types.len())];
    let parts = if kind == kind.part_type() { rng.usize(..8).min(1) } else { rng.usize(..4) };
    let part = |_| {
        let chains = if kind.part_type() == Polygon { rng.usize(1..4) } else { 1 };
        let chain = |_| {
            let size = if kind.part_type() == Point { 1 } else { rng.usize(..5) };
            (0..size).map(|_| [rng.i32(..), rng.i32(..)]).collect()
        };
        (0..chains).map(chain).collect()
    };
    (kind, (0..parts).map(part).collect())
}

fn nested(shape: Shape<i32>) -> Row {
    let member = |member: Shape<i32>| {
        let parts = member.parts().map(|part| part.chains().map(<[_]>::to_vec).collect());
        (member.geometry_type().unwrap(), parts.collect())
    };
    (shape.geometry_type(), shape.members().map(member).collect())
}

#[test]
fn rows_come_back_as_they_went_in_and_so_do_their_copies() {
    let all = [Point, MultiPoint, LineString, LinearRing, MultiLineString, Polygon, MultiPolygon];
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..2_000 {
        // Columns of one type leave some levels of offsets out.
        let types = if round % 2 == 0 { &all[..] } else { &all[round % 7..][..1] };
        let (mut builder, mut rows) = (Builder::new(), Vec::<Row>::new());
        for _ in 0..rng.usize(..6) {
            rows.push(match rng.usize(..8) {
                0 => {
                    builder.push_null();
                    (None, Vec::new())
                }
                1 => {
                    builder.push_empty(GeometryCollection).unwrap();
                    let members: Vec<_> =
                        (0..rng.usize(..4)).map(|_| random_member(&mut rng, types)).collect();
                    members
                        .iter()
                        .for_each(|(kind, parts)| builder.push_member(*kind, parts).unwrap());
                    (Some(GeometryCollection), members)
                }
                _ => {
                    let (kind, parts) = random_member(&mut rng, types);
                    builder.push(kind, &parts).unwrap();
                    (Some(kind), vec![(kind, parts)])
                }
            });
        }
        let column = builder.finish().unwrap();
        assert_eq!(column.iter().map(nested).collect::<Vec<_>>(), rows);
        assert!(column.get(rows.len()).is_none());
        let vertices: Vec<_> = column.iter().flat_map(Shape::vertices).copied().collect();
        assert_eq!(column.vertices(), vertices);

        let mut copy = Builder::new();
        column.iter().for_each(|shape| copy.push_shape(shape).unwrap());
        assert_eq!(copy.finish().unwrap(), column);
    }
}

#[test]
fn appended_layouts_keep_their_rows() {
    let (mut points, mut lines) = (Layout::new(), Layout::new());
    points.push(Point, [[1]]).unwrap();
    points.append(&points.clone()).unwrap();
    lines.push_null();
    lines.push(MultiLineString, [[2], [3]]).unwrap();
    lines.append(&points).unwrap();
    points.append(&lines).unwrap();
    let column = Geometries::new(points, (0..9).map(|x| [x, 0]).collect::<Vec<_>>()).unwrap();
    let sizes: Vec<_> =
        column.iter().map(|row| (row.parts().len(), row.vertices().len())).collect();
    assert_eq!(sizes, [(1, 1), (1, 1), (0, 0), (2, 5), (1, 1), (1, 1)]);
    assert_eq!(column.get(5).unwrap().vertices(), [[8, 0]]);
}

#[test]
fn a_refused_row_leaves_no_trace() {
    let mut builder = Builder::new();
    builder.push(Point, [[[[1, 1]]]]).unwrap();
    let refusals = [
        builder.push(Point, [[[[2, 2], [3, 3]]]]),
        builder.push(Polygon, [[[[2, 2]]], [[[3, 3]]]]),
        builder.push(MultiLineString, [[[[2, 2]], [[3, 3]]]]),
        builder.push(GeometryCollection, [[[[2, 2]]]]),
        builder.push_member(Point, [[[[2, 2]]]]),
    ];
    assert!(refusals.iter().all(|result| matches!(result, Err(Error::InvalidArgument { .. }))));
    builder.push(Point, [[[[4, 4]]]]).unwrap();
    assert_eq!(
        format!("{:?}", builder.finish().unwrap()),
        "[Point[[[[1, 1]]]], Point[[[[4, 4]]]]]"
    );
}

#[test]
fn a_buffer_must_be_finite_and_fit_its_layout() {
    let mut layout = Layout::new();
    layout.push(LineString, [[2]]).unwrap();
    layout.push_null();
    layout.push(Point, [[1]]).unwrap();
    let with_nan = vec![[0.0, 0.0], [1.0, 1.0], [f64::NAN, 0.0]];
    assert_eq!(Geometries::new(layout.clone(), with_nan), Err(Error::NonFinite { index: 2 }));
    assert!(matches!(
        Geometries::new(layout.clone(), [[0, 0]]),
        Err(Error::InvalidArgument { .. })
    ));
    assert!(matches!(layout.push(LineString, [[usize::MAX]]), Err(Error::TooLarge { .. })));
}
