//! Lawson's flips and Bowyer-Watson insertion, as the books give them. Each takes O(n²) tests.

use std::collections::{BTreeMap, VecDeque};

use super::sites::Sites;
use super::{Triangulation, check_vertex_count};
use crate::index::ordering::Sort;
use crate::kernel::point::check_finite;
use crate::kernel::predicates::is_between;
use crate::topology::mesh::{GHOST, Mesh, NONE};
use crate::trace::report;
use crate::{AsPoint, Coord, Observer, Point, Result, Turn};

/// A textbook way to the Delaunay triangulation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Algorithm {
    /// Starts from any triangulation, and flips each edge that is not Delaunay (Lawson, 1977).
    Flips,
    /// Inserts the points in order, each in place of the triangles whose circles hold it (1981).
    BowyerWatson,
}

/// A step of a textbook [`Algorithm`]. Triangles are counter-clockwise.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Step {
    /// The triangles to start from.
    Start {
        /// One, or for flips those of a scan from left to right.
        triangles: Vec<[usize; 3]>,
    },
    /// An edge is tested, and if it is not Delaunay, replaced by the edge between its apexes.
    Test {
        /// Its ends.
        edge: [usize; 2],
        /// The third corner on its left, and that on its right.
        apexes: [usize; 2],
        /// Whether it is flipped.
        is_flipped: bool,
    },
    /// What is in the way of a new point is removed.
    Cavity {
        /// The point.
        point: usize,
        /// The triangles whose circles hold it.
        triangles: Vec<[usize; 3]>,
        /// The edges of the hull that it sees, or lies on.
        hull_edges: Vec<[usize; 2]>,
    },
    /// The point is joined to the rim of its cavity.
    Fill {
        /// The new triangles, each starting with the point.
        triangles: Vec<[usize; 3]>,
    },
}

/// The triangles of [`triangulate`](super::triangulate), perhaps in another order, by a textbook `algorithm` that
/// reports its steps. Points on one line give no steps.
///
/// # Errors
/// As [`triangulate`](super::triangulate).
///
/// ```
/// use planum::delaunay::{Algorithm, Step, triangulate_observed};
///
/// let mut steps = Vec::new();
/// triangulate_observed(&[[0, 0], [1, 9], [2, -9], [3, 0]], Algorithm::Flips, &mut steps)?;
/// assert!(matches!(steps[1], Step::Test { edge: [1, 2], is_flipped: true, .. }));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn triangulate_observed<P: AsPoint>(
    points: &[P],
    algorithm: Algorithm,
    observer: &mut impl Observer<Step>,
) -> Result<Triangulation> {
    check_finite(points)?;
    check_vertex_count(points.len())?;
    let places: Vec<_> = points.iter().map(P::to_point).collect();
    let mut sites: Vec<u32> = (0..places.len() as u32).collect();
    sites.sort_stably_with(|&a, &b| places.order(a, b, false));
    sites.dedup_by_key(|site| places[*site as usize]);
    let triangles = match algorithm {
        Algorithm::Flips => flips(&places, &sites, observer),
        Algorithm::BowyerWatson => bowyer_watson(&places, sites, observer),
    };
    if triangles.real().next().is_none() {
        return super::triangulate(points);
    }
    let (mut mesh, mut halves) = (Mesh::default(), BTreeMap::new());
    triangles.real().for_each(|corners| _ = mesh.push(corners));
    for edge in mesh.half_edges() {
        halves.insert([mesh.origin(edge), mesh.end(edge)], edge);
        mesh.link(edge, halves.get(&[mesh.end(edge), mesh.origin(edge)]).copied().unwrap_or(NONE));
    }
    Ok(Triangulation { mesh, ..Triangulation::default() })
}

/// The apex on the left of each directed edge.
#[derive(Default)]
struct Triangles(BTreeMap<[u32; 2], u32>);

impl Triangles {
    fn add(&mut self, [a, b, c]: [u32; 3]) {
        self.0.extend([([a, b], c), ([b, c], a), ([c, a], b)]);
    }

    fn remove(&mut self, [a, b, c]: [u32; 3]) {
        [[a, b], [b, c], [c, a]].iter().for_each(|edge| _ = self.0.remove(edge));
    }

    /// Each once, with its greatest vertex last.
    fn all(&self) -> impl Iterator<Item = [u32; 3]> {
        self.0.iter().map(|(&[a, b], &c)| [a, b, c]).filter(|&[a, b, c]| c > a.max(b))
    }

    fn real(&self) -> impl Iterator<Item = [u32; 3]> {
        self.all().filter(|corners| corners[2] != GHOST)
    }
}

fn listed(triangles: impl Iterator<Item = [u32; 3]>) -> Vec<[usize; 3]> {
    triangles.filter(|corners| !corners.contains(&GHOST)).map(wide).collect()
}

fn wide<const N: usize>(sites: [u32; N]) -> [usize; N] {
    sites.map(|site| site as usize)
}

/// The `sites` are in order.
fn flips<T: Coord>(
    places: &[Point<T>],
    sites: &[u32],
    observer: &mut impl Observer<Step>,
) -> Triangles {
    let (mut triangles, mut chains) = (Triangles::default(), [Vec::new(), Vec::new()]);
    for &new in sites {
        for (chain, outward) in chains.iter_mut().zip([Turn::Right, Turn::Left]) {
            while let [.., a, b] = chain[..]
                && places.turn([a, b, new]) == outward
            {
                triangles.add(if outward == Turn::Left { [a, b, new] } else { [b, a, new] });
                chain.pop();
            }
            chain.push(new);
        }
    }
    if !triangles.0.is_empty() {
        report(observer, || Step::Start { triangles: listed(triangles.real()) });
    }
    let mut queue: VecDeque<[u32; 2]> =
        triangles.0.keys().copied().filter(|&[a, b]| a < b).collect();
    while let Some([a, b]) = queue.pop_front() {
        let (Some(&left), Some(&right)) = (triangles.0.get(&[a, b]), triangles.0.get(&[b, a]))
        else {
            continue;
        };
        let is_flipped = places.should_flip([a, b], left, right);
        report(observer, || Step::Test {
            edge: wide([a, b]),
            apexes: wide([left, right]),
            is_flipped,
        });
        if is_flipped {
            [[a, b, left], [b, a, right]].into_iter().for_each(|old| triangles.remove(old));
            [[left, a, right], [right, b, left]].into_iter().for_each(|new| triangles.add(new));
            for (end, apex) in [(a, left), (a, right), (b, left), (b, right)] {
                let edge = [end.min(apex), end.max(apex)];
                queue.extend(Some(edge).filter(|edge| !queue.contains(edge)));
            }
        }
    }
    triangles
}

fn bowyer_watson<T: Coord>(
    places: &[Point<T>],
    mut sites: Vec<u32>,
    observer: &mut impl Observer<Step>,
) -> Triangles {
    let mut triangles = Triangles::default();
    sites.sort_with(Ord::cmp);
    let third = (2..sites.len())
        .find(|&at| places.turn([sites[0], sites[1], sites[at]]) != Turn::Collinear);
    let Some(c) = third.map(|at| sites.remove(at)) else { return triangles };
    let [a, b] = if places.turn([sites[0], sites[1], c]) == Turn::Left { [0, 1] } else { [1, 0] }
        .map(|at| sites[at]);
    [[a, b, c], [b, a, GHOST], [c, b, GHOST], [a, c, GHOST]]
        .into_iter()
        .for_each(|first| triangles.add(first));
    report(observer, || Step::Start { triangles: vec![wide([a, b, c])] });
    for &new in &sites[2..] {
        let at = |site: u32| places[site as usize];
        let holds = |&[a, b, c]: &[u32; 3]| match (c, places.turn([a, b, new])) {
            (GHOST, Turn::Collinear) => is_between(at(new), at(a), at(b)),
            (GHOST, turn) => turn == Turn::Left,
            _ => match [[a, b, c], [b, c, a], [c, a, b]]
                .into_iter()
                .find(|&[p, q, _]| places.turn([p, q, new]) == Turn::Right)
            {
                Some([from, to, apex]) => places.should_flip([from, to], apex, new),
                None => true,
            },
        };
        let cavity: Vec<_> = triangles.all().filter(holds).collect();
        report(observer, || {
            let hull_edges = cavity
                .iter()
                .filter(|gone| gone[2] == GHOST)
                .map(|&[a, b, _]| wide([b, a]))
                .collect();
            Step::Cavity {
                point: new as usize,
                triangles: listed(cavity.iter().copied()),
                hull_edges,
            }
        });
        cavity.iter().for_each(|&gone| triangles.remove(gone));
        let sides = cavity.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let fan: Vec<_> = sides
            .filter(|&[a, b]| triangles.0.contains_key(&[b, a]))
            .map(|[a, b]| [new, a, b])
            .collect();
        fan.iter().for_each(|&corners| triangles.add(corners));
        report(observer, || Step::Fill { triangles: listed(fan.into_iter()) });
    }
    triangles
}
