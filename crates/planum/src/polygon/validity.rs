//! Simplicity of a ring, and the validity of polygons under OGC Simple Features.

use super::lattice::{self, LatticePoints};
use super::outline::{Outline, Rings, rings_of};
use super::pairwise::{Boxes, proves_valid};
use super::sweep::{Topology, sweep};
use super::touch::TouchCounts;
use super::{Problem, ProblemKind};
use crate::error::check_size;
use crate::kernel::point::check_rings;
use crate::{AsPoint, Coord, Result};

/// Whether a ring never meets itself, in O(n log n) time and O(n) memory.
///
/// Repeated neighbours are dropped first. Then there must be three points or more, and edges may
/// meet only where one ends and the next begins. [`find_problem`] on `&[ring]` says where.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite) or [`Error::TooLarge`](crate::Error::TooLarge).
///
/// ```
/// use planum::polygon::is_simple;
///
/// assert_eq!(is_simple(&[[1, 7], [6, 8], [5, 6], [8, 4], [7, 2], [2, 1]]), Ok(true));
/// assert_eq!(is_simple(&[[0, 0], [2, 2], [2, 0], [0, 2]]), Ok(false));
/// ```
pub fn is_simple<P: AsPoint>(ring: &[P]) -> Result<bool> {
    Ok(!ring.is_empty() && is_valid(&[ring])?)
}

/// Whether [`find_problem`] finds none.
///
/// # Errors
/// As for [`find_problem`].
///
/// ```
/// assert_eq!(planum::polygon::is_valid(&[[[0, 0], [4, 0], [0, 4]]]), Ok(true));
/// ```
pub fn is_valid<P: AsPoint>(polygon: &[impl AsRef<[P]>]) -> Result<bool> {
    multi_is_valid(&[polygon])
}

/// Why a polygon is not valid under OGC Simple Features, or `None` if it is.
///
/// Every ring must be [simple](is_simple). Rings may touch at points, but not cross or run
/// together. Holes lie inside the shell and outside each other, and leave the interior in one
/// piece. Winding and a closing point do not matter, empty holes are ignored, and an empty polygon
/// is valid.
///
/// Of several problems, short rings come first, then intersections, then nesting, then a cut
/// interior. It takes O(n log n) time and O(n) memory, however many rings there are.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite) or [`Error::TooLarge`](crate::Error::TooLarge).
///
/// ```
/// let problem = planum::polygon::find_problem(&[[[0, 0], [2, 2], [2, 0], [0, 2]]])?;
/// assert_eq!(problem.unwrap().to_string(), "a ring intersects itself at (1, 1)");
/// # Ok::<(), planum::Error>(())
/// ```
pub fn find_problem<P: AsPoint>(polygon: &[impl AsRef<[P]>]) -> Result<Option<Problem>> {
    multi_find_problem(&[polygon])
}

/// Whether [`multi::find_problem`](super::multi::find_problem) finds none.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite) or [`Error::TooLarge`](crate::Error::TooLarge).
///
/// ```
/// let touching = [[[[0, 0], [2, 0], [0, 2]]], [[[1, 1], [3, 1], [1, 3]]]];
/// assert_eq!(planum::polygon::multi::is_valid(&touching), Ok(true));
/// ```
pub fn multi_is_valid<P: AsPoint, R: AsRef<[P]>>(parts: &[impl AsRef<[R]>]) -> Result<bool> {
    Ok(multi_find_problem(parts)?.is_none())
}

/// Why a multipolygon is not valid, or `None` if it is, in O(n log n).
///
/// Each part must be [valid](super::find_problem), and parts may meet only at points. A part may
/// lie in a hole of another.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite) or [`Error::TooLarge`](crate::Error::TooLarge).
///
/// ```
/// use planum::polygon::{ProblemKind, multi};
///
/// let parts = [[[[0, 0], [9, 0], [0, 9]]], [[[1, 1], [3, 1], [1, 3]]]];
/// let problem = multi::find_problem(&parts)?.unwrap();
/// assert_eq!((problem.kind, problem.ring.part), (ProblemKind::NestedShells, 1));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn multi_find_problem<P: AsPoint, R: AsRef<[P]>>(
    parts: &[impl AsRef<[R]>],
) -> Result<Option<Problem>> {
    let rings = rings_of(parts);
    Ok(Validator::default().find_problem(rings.clone(), checked_count(rings)?))
}

/// The number of points in the rings, if all are finite and an outline can number them.
pub(super) fn checked_count<'a, P: AsPoint + 'a>(rings: impl Rings<'a, P>) -> Result<usize> {
    let count = check_rings(rings.map(|(_, ring)| ring))?;
    check_size(count).map(|()| count)
}

/// Tests multipolygons one after another, in the same memory.
#[derive(Default)]
pub(crate) struct Validator<T> {
    outline: Outline<T>,
    boxes: Vec<Boxes>,
    touches: TouchCounts,
}

impl<T: Coord> Validator<T> {
    /// The rings have at most `count` points, all finite, and that is under 2^31.
    pub fn find_problem<'a, P: AsPoint<Coord = T> + 'a>(
        &mut self,
        rings: impl Rings<'a, P>,
        count: usize,
    ) -> Option<Problem> {
        self.outline.refill(rings, count).and_then(|()| self.validate()).err()
    }

    fn validate(&mut self) -> Result<(), Problem> {
        let is_proved = proves_valid(&self.outline, &mut self.boxes);
        self.touches =
            if is_proved { TouchCounts::default() } else { validate_by_sweep(&self.outline)? };
        Ok(())
    }

    /// Those of the last multipolygon, which was valid and had whole coordinates.
    pub fn lattice_points(&self) -> LatticePoints {
        lattice::count(&self.outline, self.touches)
    }
}

pub(super) fn validate_by_sweep<T: Coord>(outline: &Outline<T>) -> Result<TouchCounts, Problem> {
    let topology = sweep(outline)?;
    let problem = misplaced_ring(outline, &topology).or(topology.touches.cut);
    problem.map_or(Ok(topology.touches.counts), Err)
}

/// Each hole must lie directly in its shell, and no shell directly in a shell.
fn misplaced_ring<T: Coord>(outline: &Outline<T>, topology: &Topology) -> Option<Problem> {
    let index = |ring: usize| outline.rings[ring].index;
    let parent = |ring: usize| topology.nesting[ring].and_then(|nesting| nesting.parent);
    let mut shell = 0;
    for ring in 0..outline.rings.len() {
        let (kind, other) = if index(ring).is_hole() {
            if parent(ring) == Some(shell) {
                continue;
            }
            let mut around = std::iter::successors(parent(ring), |&outer| parent(outer));
            match parent(ring).filter(|_| around.any(|outer| outer == shell)) {
                None => (ProblemKind::HoleOutsideShell, shell),
                Some(outer) if index(outer).part == index(ring).part => {
                    (ProblemKind::NestedHoles, outer)
                }
                Some(outer) => (ProblemKind::NestedShells, outer),
            }
        } else {
            shell = ring;
            match parent(ring) {
                Some(outer) if !index(outer).is_hole() => (ProblemKind::NestedShells, outer),
                _ => continue,
            }
        };
        let at = outline.point(outline.rings[ring].first).to_f64();
        return Some(outline.problem(kind, at, [ring, other]));
    }
    None
}
