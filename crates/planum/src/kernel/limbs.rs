//! The magnitude of an [`Exact`](super::exact::Exact) number: a float with any number of limbs.
//!
//! As in CGAL's `Mpzf`, the exponent counts whole limbs, so a sum needs no shifts, and a few limbs
//! are stored inline, so everyday formulas need no heap.

use std::cmp::Ordering;

/// Enough for degree 6 in differences of 80 bits, such as those of any `i64`, wherever they lie
/// relative to the limbs.
const INLINE: usize = 10;

#[derive(Clone, Debug)]
enum Store {
    Inline([u64; INLINE]),
    Heap(Vec<u64>),
}

/// The sum of `limbs()[k] * 2^(64 (exponent + k))`. Neither end limb is zero, so zero has none.
#[derive(Clone, Debug)]
pub(super) struct Limbs {
    store: Store,
    /// The part of the store that is in use.
    start: u32,
    end: u32,
    exponent: i32,
}

impl Default for Limbs {
    #[inline]
    fn default() -> Self {
        Self { store: Store::Inline([0; INLINE]), start: 0, end: 0, exponent: 0 }
    }
}

impl Limbs {
    /// `mantissa * 2^exponent`.
    pub fn new(mantissa: u64, exponent: i64) -> Self {
        let shifted = u128::from(mantissa) << (exponent & 63);
        Self::filled(2, (exponent >> 6) as i32, |limbs| {
            limbs.copy_from_slice(&[shifted as u64, (shifted >> 64) as u64]);
        })
    }

    /// The number that `fill` writes over `len` zeros.
    #[inline(always)]
    pub fn filled(len: usize, exponent: i32, fill: impl FnOnce(&mut [u64])) -> Self {
        let mut number = Self::default();
        if len > INLINE {
            number.store = Store::Heap(vec![0; len]);
        }
        let limbs = match &mut number.store {
            Store::Inline(limbs) => &mut limbs[..len],
            Store::Heap(limbs) => limbs,
        };
        fill(limbs);
        let end = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1);
        let start = limbs[..end].iter().position(|&limb| limb != 0).unwrap_or(0);
        (number.start, number.end) = (start as u32, end as u32);
        number.exponent = exponent + start as i32;
        number
    }

    /// From the least significant.
    #[inline(always)]
    pub fn limbs(&self) -> &[u64] {
        let all = match &self.store {
            Store::Inline(limbs) => &limbs[..],
            Store::Heap(limbs) => limbs,
        };
        &all[self.start as usize..self.end as usize]
    }

    /// That of the least limb.
    pub fn exponent(&self) -> i32 {
        self.exponent
    }

    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        self.start == self.end
    }

    /// The exponent just past the greatest limb.
    #[inline(always)]
    fn top(&self) -> i32 {
        self.exponent + (self.end - self.start) as i32
    }

    /// The order of two numbers that are not zero.
    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        let by_limbs = || self.limbs().iter().rev().cmp(other.limbs().iter().rev());
        self.top().cmp(&other.top()).then_with(by_limbs)
    }

    /// `self + other`, where neither is zero.
    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        self.combined(other, u64::overflowing_add)
    }

    /// `self - other`, where `0 < other <= self`.
    #[inline]
    pub fn minus(&self, other: &Self) -> Self {
        self.combined(other, u64::overflowing_sub)
    }

    #[inline(always)]
    fn combined(&self, other: &Self, apply: impl Fn(u64, u64) -> (u64, bool)) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let len = (self.top().max(other.top()) - exponent) as usize + 1;
        // A place under a number's least limb wraps round, and so reads as zero too.
        let limb = |number: &Self, limbs: &[u64], at: usize| {
            let at = at.wrapping_sub((number.exponent - exponent) as usize);
            limbs.get(at).copied().unwrap_or(0)
        };
        let (first, second) = (self.limbs(), other.limbs());
        Self::filled(len, exponent, |limbs| {
            let mut carry = false;
            for (at, slot) in limbs.iter_mut().enumerate() {
                let (partial, carried) = apply(limb(self, first, at), limb(other, second, at));
                (*slot, carry) = apply(partial, carry.into());
                carry |= carried;
            }
        })
    }

    #[inline]
    pub fn times(&self, other: &Self) -> Self {
        let (first, second) = (self.limbs(), other.limbs());
        Self::filled(first.len() + second.len(), self.exponent + other.exponent, |limbs| {
            for (at, &factor) in first.iter().enumerate() {
                let mut carry = 0;
                for (slot, &limb) in limbs[at..].iter_mut().zip(second) {
                    let sum = u128::from(factor) * u128::from(limb) + u128::from(*slot) + carry;
                    (*slot, carry) = (sum as u64, sum >> 64);
                }
                limbs[at + second.len()] = carry as u64;
            }
        })
    }

    /// The first 128 bits, of which the last is set if any further one is, and their exponent.
    pub fn significand(&self) -> (u128, i64) {
        let limbs = self.limbs();
        let under_top = |depth| limbs.iter().nth_back(depth).map_or(0, |&limb| u128::from(limb));
        let zeros = limbs.last().map_or(0, |top| top.leading_zeros());
        let third = under_top(2) << zeros;
        let sticky = third as u64 != 0 || limbs.len() > 3;
        let bits = (under_top(0) << 64 | under_top(1)) << zeros | third >> 64 | u128::from(sticky);
        (bits, 64 * i64::from(self.top() - 2) - i64::from(zeros))
    }
}
