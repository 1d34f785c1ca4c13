//! Vectors as a [`Float`], and the vector pass that throws out points inside a simple shape. One
//! routine serves every processor, through run-time dispatch.

use fearless_simd::{Level, dispatch, f64x4, prelude::*};

use super::float::{Float, power_of_two};
use super::point::{AsPoint, Point};

impl<S: Simd> Float for f64x4<S> {
    #[inline(always)]
    fn abs(self) -> Self {
        self.simd.abs_f64x4(self)
    }

    #[inline(always)]
    fn lost_in_product(self, other: Self) -> Self {
        self.mul_sub_precise(other, self * other)
    }

    #[inline(always)]
    fn splat_like(self, value: f64) -> Self {
        Self::splat(self.simd, value)
    }

    #[inline(always)]
    fn if_at_most(self, a: Self, b: Self) -> Self {
        a.simd_le(b).select(self, self.splat_like(f64::NAN))
    }
}

/// The level's vectors, if they have a fused multiply-add. Without one, [`Float`] is slow for them.
#[inline(always)]
pub(crate) fn fused(level: Level) -> Option<impl Simd> {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return level.as_avx2();
    #[cfg(target_arch = "aarch64")]
    return level.as_neon();
    // Elsewhere there are none, but some type must be named.
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    return level.as_wasm_simd128().filter(|_| false);
    #[cfg(not(any(
        target_arch = "x86",
        target_arch = "x86_64",
        target_arch = "aarch64",
        all(target_arch = "wasm32", target_feature = "simd128")
    )))]
    Some(fearless_simd::Fallback::new()).filter(|_| !level.is_fallback())
}

/// An open region of the plane, or of a line. A point with a NaN is in none.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Region {
    Box(OpenBox),
    /// The union of two boxes, such as a wide one and a tall one.
    Cross(OpenBox, OpenBox),
    Ellipse(Ellipse),
    Line(Line),
}

/// The points strictly between two corners.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OpenBox {
    pub min: Point<f64>,
    pub max: Point<f64>,
}

impl OpenBox {
    #[inline(always)]
    pub fn contains(&self, p: Point<f64>) -> bool {
        (self.min.x < p.x) & (self.min.y < p.y) & (p.x < self.max.x) & (p.y < self.max.y)
    }

    #[inline(always)]
    fn contains_lanes<S: Simd>(&self, (x, y): (S::f64s, S::f64s)) -> u64 {
        let Self { min, max } = *self;
        (x.simd_gt(min.x) & x.simd_lt(max.x) & y.simd_gt(min.y) & y.simd_lt(max.y)).to_bitmask()
    }
}

/// The points whose [image](Ellipse::image) has a squared length below `limit`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ellipse {
    pub centre: Point<f64>,
    pub scale_x: f64,
    pub scale_y: f64,
    pub shear: f64,
    pub limit: f64,
}

impl Ellipse {
    /// The affine map under which the ellipse is a disc about the origin.
    #[inline(always)]
    pub fn image(&self, point: Point<f64>) -> Point<f64> {
        let offset = point - self.centre;
        Point::new(offset.x * self.scale_x, offset.y * self.scale_y + offset.x * self.shear)
    }

    #[inline(always)]
    fn contains_lanes<S: Simd>(&self, (x, y): (S::f64s, S::f64s)) -> u64 {
        let (dx, dy) = (x - self.centre.x, y - self.centre.y);
        let (u, v) = (dx * self.scale_x, dy * self.scale_y + dx * self.shear);
        (u * u + v * v).simd_lt(self.limit).to_bitmask()
    }
}

/// Points that are proved to be exactly on a line, strictly between two values of x. Those whose offsets from
/// the `anchor` are not floats, or are tiny, are left out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub anchor: Point<f64>,
    pub direction: [f64; 2],
    pub between: [f64; 2],
}

impl Line {
    /// What a product of this size or more loses by rounding is itself a float.
    const LEAST_PRODUCT: f64 = power_of_two(-900);

    /// Two products are equal if both their rounded values and their losses are. Overflow makes a loss NaN.
    #[inline(always)]
    fn contains_lanes<S: Simd>(&self, (x, y): (S::f64s, S::f64s)) -> u64 {
        // A difference is exact just if it can be undone from both sides: on that of the larger, that is exact (Dekker).
        let (dx, dy) = (x - self.anchor.x, y - self.anchor.y);
        let are_exact = (dx + self.anchor.x).simd_eq(x)
            & (x - dx).simd_eq(self.anchor.x)
            & (dy + self.anchor.y).simd_eq(y)
            & (y - dy).simd_eq(self.anchor.y);
        let [run, rise] = self.direction;
        let (left, right) = (dy * run, dx * rise);
        let is_on = left.simd_eq(right)
            & (dy.mul_sub_precise(run, left) - dx.mul_sub_precise(rise, right)).simd_eq(0.0)
            & left.abs().simd_ge(Self::LEAST_PRODUCT);
        (are_exact & is_on & x.simd_gt(self.between[0]) & x.simd_lt(self.between[1])).to_bitmask()
    }

    fn contains(&self, Point { x, y }: Point<f64>) -> bool {
        let (Point { x: x0, y: y0 }, [run, rise]) = (self.anchor, self.direction);
        let (dx, dy) = (x - x0, y - y0);
        let (left, right) = (dy * run, dx * rise);
        (dx + x0 == x && x - dx == x0 && dy + y0 == y && y - dy == y0)
            && left == right
            && dy.mul_add(run, -left) - dx.mul_add(rise, -right) == 0.0
            && left.abs() >= Self::LEAST_PRODUCT
            && (self.between[0] < x && x < self.between[1])
    }
}

impl Region {
    /// The scalar twin of the vector pass.
    #[inline(always)]
    pub fn contains(&self, p: Point<f64>) -> bool {
        match self {
            Self::Box(only) => only.contains(p),
            Self::Cross(first, second) => first.contains(p) | second.contains(p),
            Self::Ellipse(ellipse) => {
                let Point { x, y } = ellipse.image(p);
                x * x + y * y < ellipse.limit
            }
            Self::Line(line) => line.contains(p),
        }
    }

    /// Writes the offsets of the points that are not in the region, ascending, and counts them.
    pub fn find_outside<P: AsPoint>(
        &self,
        level: Level,
        points: &[P],
        found: &mut Offsets,
    ) -> usize {
        let (groups, tail) = points.as_chunks::<64>();
        let mut masks = [0; BLOCK / 64];
        let masks = &mut masks[..groups.len()];
        if let Some(pairs) = P::as_f64_pairs(points) {
            self.mark_inside(level, pairs, masks);
        } else {
            dispatch!(level, simd => self.convert_and_mark(simd, groups, masks));
        }
        let mut count = dispatch!(level, _simd => list_clear_bits(masks, found));
        for (offset, point) in (groups.len() as u32 * 64..).zip(tail) {
            found[count] = offset;
            count += usize::from(!self.contains(point.to_point().to_f64()));
        }
        count
    }

    fn mark_inside(&self, level: Level, pairs: &[[f64; 2]], masks: &mut [u64]) {
        dispatch!(level, simd => {
            for (mask, group) in masks.iter_mut().zip(pairs.as_chunks().0) {
                // The hardware's own prefetch stops at the end of each page.
                (0..64).step_by(4).for_each(|k| prefetch(group.as_ptr().wrapping_add(256 + k)));
                *mask = self.inside_mask(simd, group);
            }
        });
    }

    #[inline(always)]
    fn convert_and_mark<S: Simd, P: AsPoint>(
        &self,
        simd: S,
        groups: &[[P; 64]],
        masks: &mut [u64],
    ) {
        let mut pairs = [[0.0; 2]; 64];
        for (mask, group) in masks.iter_mut().zip(groups) {
            for (pair, point) in pairs.iter_mut().zip(group) {
                *pair = point.to_point().to_f64().into();
            }
            *mask = self.inside_mask(simd, &pairs);
        }
    }

    #[inline(always)]
    fn inside_mask<S: Simd>(&self, simd: S, group: &[[f64; 2]; 64]) -> u64 {
        match *self {
            Self::Box(only) => gather_bits(
                simd,
                group,
                #[inline(always)]
                |xy| only.contains_lanes::<S>(xy),
            ),
            Self::Cross(a, b) => gather_bits(
                simd,
                group,
                #[inline(always)]
                |xy| a.contains_lanes::<S>(xy) | b.contains_lanes::<S>(xy),
            ),
            Self::Ellipse(ellipse) => gather_bits(
                simd,
                group,
                #[inline(always)]
                |xy| ellipse.contains_lanes::<S>(xy),
            ),
            Self::Line(line) => gather_bits(
                simd,
                group,
                #[inline(always)]
                |xy| line.contains_lanes::<S>(xy),
            ),
        }
    }
}

/// Hints that `address` will soon be read.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    // SAFETY: every x86-64 has SSE, and a prefetch neither reads nor faults, whatever the address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// The most points that one pass takes.
pub(crate) const BLOCK: usize = 1024;

/// Room for a block's offsets, and for the spare ones.
pub(crate) type Offsets = [u32; BLOCK + 4];

/// One bit for each point, from a `test` of the x and the y of a vector's worth of them.
#[inline(always)]
fn gather_bits<S: Simd>(
    simd: S,
    group: &[[f64; 2]; 64],
    test: impl Fn((S::f64s, S::f64s)) -> u64,
) -> u64 {
    let lanes = S::f64s::LEN;
    let mut mask = 0;
    for sixteen in group.as_chunks::<16>().0.iter().rev() {
        let mut bits = 0;
        for (k, pairs) in sixteen.as_flattened().chunks_exact(2 * lanes).enumerate() {
            let low = S::f64s::from_slice(simd, &pairs[..lanes]);
            bits |=
                test(low.deinterleave(S::f64s::from_slice(simd, &pairs[lanes..]))) << (k * lanes);
        }
        mask = mask << 16 | bits;
    }
    mask
}

#[inline(always)]
fn list_clear_bits(masks: &[u64], found: &mut Offsets) -> usize {
    let mut count = 0;
    for (first, mask) in (0..).step_by(64).zip(masks) {
        let mut left = !mask;
        let slots = &mut found[count..];
        count += left.count_ones() as usize;
        // Four at a time, writing spare ones, makes the loop's end easy to predict.
        for four in slots.as_chunks_mut::<4>().0 {
            for slot in four {
                *slot = first + left.trailing_zeros();
                left &= left.wrapping_sub(1);
            }
            if left == 0 {
                break;
            }
        }
    }
    count
}

/// Every level that this processor can run, the scalar one first.
#[cfg(test)]
pub(crate) fn all_levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![Level::fallback(), best];
    #[cfg(target_arch = "x86_64")]
    {
        levels.extend(best.as_sse2().map(Level::Sse2));
        levels.extend(best.as_sse4_2().map(Level::Sse4_2));
        levels.extend(best.as_avx2().map(Level::Avx2));
    }
    levels
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_equals_the_scalar_twin() {
        let mut rng = fastrand::Rng::with_seed(3);
        let centre = Point::new(0.0, 1.0);
        let open = |min: [f64; 2], max: [f64; 2]| OpenBox { min: min.into(), max: max.into() };
        let regions = [
            Region::Cross(open([-3.0, 0.0], [3.0, 2.0]), open([-1.0, -2.0], [1.0, 3.0])),
            Region::Box(open([-2.0, -1.0], [2.0, 3.0])),
            Region::Ellipse(Ellipse { centre, scale_x: 0.5, scale_y: 1.0, shear: 0.5, limit: 2.0 }),
            Region::Line(Line { anchor: centre, direction: [0.1, 0.1], between: [-3.0, 2.0] }),
        ];
        let values = [-3.0, -2.0, -1.0, -0.0, 0.5, 1.0, 2.0, 3.0, f64::NAN, f64::INFINITY];
        for len in (0..200).chain(BLOCK - 2..=BLOCK) {
            let points: Vec<_> =
                (0..len).map(|_| [0, 1].map(|_| values[rng.usize(..10)])).collect();
            for (region, level) in
                regions.iter().flat_map(|r| all_levels().into_iter().map(move |l| (r, l)))
            {
                let mut found = [0; BLOCK + 4];
                let count = region.find_outside(level, &points, &mut found);
                let outside =
                    (0..len as u32).filter(|&i| !region.contains(points[i as usize].into()));
                assert_eq!(found[..count], outside.collect::<Vec<_>>(), "{level:?}");
            }
        }
    }
}
