//! Constraints that cross are split at the nearest point to each crossing, and bent where that needs it.

use super::constrain::{Constrained, Constraint};
use super::tiles::Tiled;
use crate::index::ordering::Sort;
use crate::kernel::working::Working;
use crate::segment::Segment;
use crate::topology::pieces::Pieces;
use crate::topology::rounding::Rounder;
use crate::topology::vertex::{Vertex, orient};
use crate::{Error, Point, Result, parallel};

/// A constrained triangulation with its ghosts, and the places and indices of its vertices, as in [`Tiled`].
/// Indices past the input's are crossings, in order of x and then y.
pub(crate) struct Planar<T> {
    pub all: Constrained,
    pub points: Vec<Point<T>>,
    pub indices: Vec<u32>,
}

impl<T: Working> Planar<T> {
    /// The constraints name finite `points` by their indices.
    pub fn new(points: &[[T; 2]], constraints: &[Constraint]) -> Result<Self> {
        if let Some(planar) = Self::if_none_cross(points, constraints)? {
            return Ok(planar);
        }
        let (points, constraints) = split(points, constraints)?;
        let expected = "free of crossings once they are rounded; this is a fault in Planum";
        Self::if_none_cross(&points, &constraints)?
            .ok_or(Error::InvalidArgument { name: "the constraints", expected })
    }

    fn if_none_cross(input: &[[T; 2]], constraints: &[Constraint]) -> Result<Option<Self>> {
        super::check_vertex_count(input.len())?;
        let tiled = Tiled::new(input);
        let vertices = tiled.vertices();
        let renumbered =
            |&(ends, polygon): &Constraint| (ends.map(|end| vertices[end as usize]), polygon);
        let constraints: Vec<_> = constraints.iter().map(renumbered).collect();
        let Tiled { mesh, points, indices, .. } = tiled;
        let all = Constrained::new(&points[..], mesh, points.len(), &constraints);
        Ok(all.map(|all| Self { all, points, indices }))
    }
}

/// The points and then the crossings, and constraints among them that do not cross.
fn split<T: Working>(
    points: &[[T; 2]],
    constraints: &[Constraint],
) -> Result<(Vec<[T; 2]>, Vec<Constraint>)> {
    let (mut is_lone, mut edges, mut polygons) = (vec![true; points.len()], Vec::new(), Vec::new());
    for &(ends, polygon) in constraints {
        let [start, end] = ends.map(|end| Point::from(points[end as usize]));
        if start != end {
            ends.into_iter().for_each(|end| is_lone[end as usize] = false);
            edges.push(Segment { start, end });
            polygons.push(polygon);
        }
    }
    edges.extend(
        points.iter().zip(is_lone).filter(|lone| lone.1).map(|(&at, _)| Segment::new(at, at)),
    );
    let Pieces { vertices, pieces } = Pieces::new(&edges, &polygons)?;
    let places: Vec<Point<T>> = vertices.iter().map(Vertex::nearest).collect();

    // Each place has the lowest index that is there.
    let mut known: Vec<(Point<T>, u32)> = points.iter().map(|&at| at.into()).zip(0..).collect();
    known.extend(places.iter().map(|&at| (at, u32::MAX)));
    known.sort_with(|a, b| a.0.order(b.0).then(a.1.cmp(&b.1)));
    known.dedup_by_key(|entry| entry.0);
    let mut points = points.to_vec();
    for (at, index) in known.iter_mut().filter(|entry| entry.1 == u32::MAX) {
        *index = points.len() as u32;
        points.push((*at).into());
    }
    let index = |at: Point<T>| known[known.partition_point(|entry| entry.0.precedes(at))].1;

    let rounder = Rounder::new(places.iter().copied());
    let bent = parallel::map(parallel::split(pieces.len(), 4096), |range| {
        let (mut path, mut constraints) = (Vec::new(), Vec::with_capacity(range.len()));
        for &(ends, polygon) in &pieces[range] {
            let [from, to] = ends.map(|end| end as usize);
            let side = |pin: u32| orient(&vertices[from], &vertices[to], &vertices[pin as usize]);
            path.clear();
            path.push(places[from]);
            rounder.pull_taut([places[from], places[to]], side, &mut path);
            path.push(places[to]);
            constraints
                .extend(path.windows(2).map(|edge| ([index(edge[0]), index(edge[1])], polygon)));
        }
        constraints
    });
    Ok((points, bent.concat()))
}
