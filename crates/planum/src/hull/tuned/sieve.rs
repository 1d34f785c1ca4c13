//! Three tests, from cheap to exact, of whether a point adds nothing to a known hull.

use fearless_simd::Level;

use super::columns::Columns;
use super::inscribed::{ellipse, flat, quadrant_box};
use crate::kernel::predicates::turn;
use crate::kernel::simd::{BLOCK, Offsets, Region};
use crate::{AsPoint, Coord, Point, Turn};

/// The most that an `i64` changes on its way to `f64`.
const I64_ROUNDING: f64 = 512.0;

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
    /// The shapes of an `earlier` sieve still hold, and are the better ones if an outlier has since
    /// stretched the hull.
    pub fn new<P: AsPoint<Coord = T>>(
        points: &[P],
        hull: &[usize],
        probes: impl Iterator<Item = Point<T>>,
        earlier: Option<Self>,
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
        let probes: Vec<_> = probes.map(Point::to_f64).collect();
        // If the corners convert exactly, so does any point that converts to one between them.
        let exact = hull.iter().map(at).all(|p| p.x.fits_f64() && p.y.fits_f64());

        let boxed = |width| quadrant_box(ring.iter().copied(), width);
        let (old_region, old_columns) = earlier.map(|old| (old.region, old.columns)).unzip();
        let on_flat_hull = match (hull, &ring[..]) {
            // Of equal points the first stands for all.
            ([0], &[only]) if exact => flat(only, only),
            (_, &[a, b]) if exact && !keep_collinear => flat(a, b),
            _ => None,
        };
        let regions = [
            on_flat_hull,
            Some(Region::Box(boxed(1.0))),
            ellipse(&ring, if exact { 0.0 } else { I64_ROUNDING }),
            Some(Region::Cross(boxed(5.0), boxed(0.2))),
            old_region,
        ];
        let region = best_cover(regions, &probes, Region::contains);

        let (below, above) = (in_f64(&lower.points), in_f64(&upper.points));
        let count = (points.len() / 1024).clamp(16, 256);
        let columns = [
            exact.then(|| Columns::axis_aligned(&below, &above, count)),
            exact.then(|| Columns::slanting(&below, &above, count)).flatten(),
            old_columns.flatten(),
        ];
        let columns = best_cover(columns, &probes, Columns::contains);
        let region = region.unwrap_or(Region::Box(boxed(1.0)));
        Self { region, columns, lower, upper, keep_collinear }
    }

    /// The offsets of the points that the cheap tests cannot drop. Any point that is not finite is
    /// among them.
    #[inline(never)]
    pub fn coarse<'a, P: AsPoint>(
        &self,
        level: Level,
        block: &[P],
        offsets: &'a mut [Offsets; 2],
    ) -> &'a [u32] {
        let [first, second] = offsets;
        let outside = self.region.find_outside(level, block, first);
        let Some(columns) = &self.columns else { return &first[..outside] };
        let mut count = 0;
        for &offset in &first[..outside] {
            second[count % BLOCK] = offset;
            count += usize::from(!columns.contains(block[offset as usize].to_point().to_f64()));
        }
        &second[..count]
    }

    /// Whether the finite `point` with this `index` is certain not to be in the answer.
    #[inline]
    pub fn covers(&self, index: usize, point: Point<T>) -> bool {
        for (chain, inner) in [(&self.lower, Turn::Left), (&self.upper, Turn::Right)] {
            let mut next = chain.points.partition_point(|corner| corner.x < point.x);
            if chain.points.get(next).is_some_and(|corner| corner.precedes(point)) {
                next += chain.points[next..].partition_point(|corner| corner.precedes(point));
            }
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

/// The shape that holds the most `probes`, if one holds any. They come cheapest first, so a later
/// one must win clearly.
fn best_cover<S>(
    shapes: impl IntoIterator<Item = Option<S>>,
    probes: &[Point<f64>],
    contains: impl Fn(&S, Point<f64>) -> bool,
) -> Option<S> {
    let (mut best, mut to_beat) = (None, 0);
    for shape in shapes.into_iter().flatten() {
        let held = probes.iter().filter(|&&probe| contains(&shape, probe)).count();
        if held > to_beat {
            (best, to_beat) = (Some(shape), held + probes.len() / 50);
        }
    }
    best
}
