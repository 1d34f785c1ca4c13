//! Three tests, from cheap to exact, of whether a point adds nothing to a known hull.

use fearless_simd::Level;

use super::inscribed::{self, Columns};
use crate::kernel::predicates::turn;
use crate::kernel::simd::{Offsets, Region};
use crate::{AsPoint, Coord, Point, Turn};

pub(super) struct Sieve<T> {
    region: Region,
    columns: Option<Columns>,
    lower: Chain<T>,
    upper: Chain<T>,
    keep_collinear: bool,
}

/// Half of a hull, from its least point to its greatest.
struct Chain<T> {
    points: Vec<Point<T>>,
    indices: Vec<usize>,
}

impl<T: Coord> Sieve<T> {
    /// A sieve for the `hull` of some of the `points`. The `probes` stand for those yet to come.
    pub fn new<P: AsPoint<Coord = T>>(
        points: &[P],
        hull: &[usize],
        probes: impl Iterator<Item = Point<T>> + Clone,
        keep_collinear: bool,
    ) -> Self {
        let at = |index: &usize| points[*index].to_point();
        let greatest = hull.windows(2).take_while(|w| at(&w[0]).precedes(at(&w[1]))).count();
        let chain =
            |indices: Vec<usize>| Chain { points: indices.iter().map(at).collect(), indices };
        let lower = chain(hull[..=greatest].to_vec());
        let upper = chain(hull[..1].iter().chain(hull[greatest..].iter().rev()).copied().collect());

        let in_f64 = |chain: &[Point<T>]| chain.iter().map(|p| p.to_f64()).collect::<Vec<_>>();
        let ring: Vec<_> = hull.iter().map(|index| at(index).to_f64()).collect();
        let covered =
            |test: &dyn Fn(Point<f64>) -> bool| probes.clone().filter(|p| test(p.to_f64())).count();
        let (mut region, mut columns) = (inscribed::quadrant_box(ring.iter().copied()), None);
        // If the corners convert exactly, so does any point that converts to one between them.
        if hull.iter().map(at).all(|p| p.x.fits_f64() && p.y.fits_f64()) {
            let in_box = covered(&|p| region.contains(p));
            let better = |ellipse: &Region| covered(&|p| ellipse.contains(p)) > in_box;
            region = inscribed::ellipse(&ring).filter(better).unwrap_or(region);
            let count = (points.len() / 1024).clamp(16, 512);
            columns = Some(Columns::new(&in_f64(&lower.points), &in_f64(&upper.points), count))
                .filter(|columns| covered(&|p| columns.contains(p)) > 0);
        }
        Self { region, columns, lower, upper, keep_collinear }
    }

    /// Writes the offsets of the points that the cheap tests cannot drop, and counts them. Any
    /// point that is not finite is among them.
    #[inline]
    pub fn coarse<P: AsPoint>(&self, level: Level, block: &[P], offsets: &mut Offsets) -> usize {
        let outside = self.region.find_outside(level, block, offsets);
        let Some(columns) = &self.columns else { return outside };
        let mut count = 0;
        for k in 0..outside {
            let offset = offsets[k];
            offsets[count] = offset;
            count += usize::from(!columns.contains(block[offset as usize].to_point().to_f64()));
        }
        count
    }

    /// Whether the finite `point` with this `index` is certain not to be in the answer.
    #[inline]
    pub fn covers(&self, index: usize, point: Point<T>) -> bool {
        for (chain, inner) in [(&self.lower, Turn::Left), (&self.upper, Turn::Right)] {
            let next = chain.points.partition_point(|corner| corner.precedes(point));
            let Some(&b) = chain.points.get(next) else { return false };
            if b == point {
                return chain.indices[next] <= index;
            }
            let Some(&a) = chain.points.get(next.wrapping_sub(1)) else { return false };
            match turn(a, b, point) {
                Turn::Collinear => return !self.keep_collinear,
                side if side != inner => return false,
                _ => {}
            }
        }
        true
    }
}
