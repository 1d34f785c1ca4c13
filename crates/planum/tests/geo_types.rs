//! The shapes of the geo crates as input.

use geo_types::{Coord, Line, LineString, MultiPoint, MultiPolygon, Polygon, point, wkt};
use planum::from_geo::{lines, polygons, rings, vertices};
use planum::locate::{Index, Location, in_multipolygon, in_polygon, in_ring};
use planum::proximity::{Set, nearest};
use planum::segment::{Meeting, Segment};
use planum::{Error, Point, Result, convex_hull, polygon};

fn frame() -> Polygon<i64> {
    wkt!(POLYGON((0 0, 6 0, 6 6, 0 6), (1 1, 3 1, 1 3)))
}

fn islands() -> MultiPolygon<i64> {
    MultiPolygon(vec![frame(), wkt!(POLYGON((10 0, 14 0, 10 3)))])
}

#[test]
fn points_of_each_type_give_the_answers_of_arrays() -> Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    macro_rules! check {
        ($($type:ty),*) => {$(
            let arrays: Vec<_> =
                (0..5000).map(|_| [(); 2].map(|()| random.i16(..) as $type)).collect();
            let coords: Vec<_> = arrays.iter().map(|&point| Coord::from(point)).collect();
            let points: MultiPoint<_> = arrays.iter().copied().collect();
            assert_eq!(convex_hull(&coords)?, convex_hull(&arrays)?);
            assert_eq!(planum::closest_pair(&points.0)?, planum::closest_pair(&arrays)?);
        )*};
    }
    check!(i32, i64, f32, f64);
    Ok(())
}

#[test]
fn conversions_keep_every_bit_and_the_order_of_ends() {
    let ours = Point::new(i64::MAX, i64::MIN);
    assert_eq!(Coord::from(ours), Coord { x: i64::MAX, y: i64::MIN });
    assert_eq!(geo_types::Point::from(ours), point!(x: i64::MAX, y: i64::MIN));
    assert_eq!(Point::from(Coord::from(ours)), ours);
    assert_eq!(Point::from(geo_types::Point::from(ours)), ours);
    let (segment, line) = (Segment::new([4, 3], [2, 1]), Line::new((4, 3), (2, 1)));
    assert_eq!((Line::from(segment), Segment::from(line)), (line, segment));
}

#[test]
fn lines_are_segments() -> Result<()> {
    let bow: LineString<i32> = wkt!(LINESTRING(0 0, 2 2, 2 0, 0 2));
    let pairs = planum::intersections(&bow.lines().collect::<Vec<_>>())?;
    assert_eq!(pairs.iter().map(|pair| pair.indices).collect::<Vec<_>>(), [[0, 1], [0, 2], [1, 2]]);
    assert_eq!(pairs[1].meeting, Meeting::Cross(Point::new(1.0, 1.0)));
    assert!(!polygon::is_simple(vertices(&bow))?);
    Ok(())
}

#[test]
fn polygons_are_measured_with_their_holes() -> Result<()> {
    assert_eq!(polygon::area(&rings(&frame()))?, 34.0);
    assert_eq!(polygon::multi::area(&polygons(&islands()))?, 40.0);
    assert!(polygon::multi::is_valid(&polygons(&islands()))?);
    assert!(!polygon::multi::is_valid(&polygons([&frame(), &frame()]))?);
    let roads = wkt!(MULTILINESTRING((0 0, 2 0), (0 4, 2 4)));
    let centre = polygon::collection_centroid(&[], &lines(&roads), &polygons::<i32>([]))?;
    assert_eq!(centre, Some(Point::new(1.0, 2.0)));
    Ok(())
}

#[test]
fn points_are_located() -> Result<()> {
    let (frame, islands, on_hole) = (frame(), islands(), point!(x: 2, y: 2));
    assert_eq!(in_ring(on_hole, vertices(frame.exterior()))?, Location::Inside);
    assert_eq!(in_polygon(on_hole, &rings(&frame))?, Location::Boundary);
    assert_eq!(in_multipolygon([11, 1], &polygons(&islands))?, Location::Inside);
    assert_eq!(Index::of_polygons(&polygons(&islands.0))?.locate([11, 1])?.feature(), Some(1));
    let features = [polygons([&frame]), polygons(&islands)];
    assert_eq!(Index::of_features(&features)?.locate([11, 1])?.feature(), Some(1));
    Ok(())
}

#[test]
fn polygons_are_shapes_and_obstacles() -> Result<()> {
    let (mut first, mut second) = (Set::new(), Set::new());
    first.add_polygon(&rings(&frame()))?;
    second.add_line(vertices(&wkt!(LINESTRING(9 10, 20 10))))?;
    assert_eq!(nearest(&first, &second)?.distance, 5.0);
    let route = planum::shortest_route(&polygons(&islands()), point!(x: -4, y: 3), [6, 6])?;
    assert_eq!(route.map(|route| route.length), Some(11.0));
    Ok(())
}

#[test]
fn the_empty_polygon_is_valid_and_keeps_its_number() -> Result<()> {
    let empty = Polygon::<i64>::new(LineString(vec![]), vec![]);
    assert!(polygon::is_valid(&rings(&empty))?);
    assert_eq!(polygon::area(&rings(&empty))?, 0.0);
    let index = Index::of_polygons(&polygons([&empty, &frame()]))?;
    assert_eq!(index.locate([5, 5])?.feature(), Some(1));
    Ok(())
}

#[test]
fn nan_is_an_error_whose_index_counts_closing_vertices() {
    let hole = LineString::from(vec![(1.0, 1.0), (f64::NAN, 1.0), (1.0, 2.0)]);
    let shape = Polygon::new(vec![(0.0, 0.0), (9.0, 0.0), (0.0, 9.0)].into(), vec![hole]);
    assert_eq!(polygon::area(&rings(&shape)), Err(Error::NonFinite { index: 5 }));
}
