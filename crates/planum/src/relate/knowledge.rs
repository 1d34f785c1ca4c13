//! What is known of a matrix so far, and whether that decides a predicate.

use super::matrix::{BOUNDARY, EXTERIOR, INTERIOR, entry, transposed};
use super::{Pattern, Predicate};
use crate::geometry::GeometryType;

/// The entries for what the shapes share, and for what each has outside the other.
pub(super) const SHARED: u32 = 0o000_077_077;
pub(super) const OUTSIDE: [u32; 2] = [0o000_700_700, 0o077_000_000];
/// The exteriors always meet.
pub(super) const BEYOND: u32 = entry(EXTERIOR, EXTERIOR, 2);

/// Bounds on a matrix, as its bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Knowledge {
    pub least: u32,
    pub most: u32,
}

/// The greatest rows that a first shape of some type can have.
#[inline]
fn greatest_rows(geometry_type: Option<GeometryType>) -> u32 {
    use GeometryType::{LineString, LinearRing, Point};
    match geometry_type.map(GeometryType::part_type) {
        Some(Point) => 0o777_000_111,
        Some(LineString | LinearRing) => 0o777_111_333,
        _ => 0o777_333_777,
    }
}

impl Knowledge {
    #[inline]
    pub fn of_types(a: Option<GeometryType>, b: Option<GeometryType>) -> Self {
        Self { least: BEYOND, most: greatest_rows(a) & transposed(greatest_rows(b)) }
    }

    /// Nothing more is to be found in these entries.
    #[inline]
    pub fn settle(&mut self, entries: u32) {
        self.most &= self.least | !entries;
    }

    #[inline]
    pub fn is_settled(self, entries: u32) -> bool {
        (self.most ^ self.least) & entries == 0
    }

    #[inline]
    pub fn verdict(self, predicate: Predicate) -> Option<bool> {
        let meet = self.matches(const { Pattern::of("FF*FF****") }).map(|apart| !apart);
        match predicate {
            Predicate::Intersects => meet,
            Predicate::Disjoint => meet.map(|meet| !meet),
            Predicate::Contains => self.matches(const { Pattern::of("T*****FF*") }),
            Predicate::Within => self.matches(const { Pattern::of("T*F**F***") }),
            Predicate::Covers => both(meet, self.matches(const { Pattern::of("******FF*") })),
            Predicate::CoveredBy => both(meet, self.matches(const { Pattern::of("**F**F***") })),
            Predicate::Touches => both(meet, self.matches(const { Pattern::of("F********") })),
            Predicate::Equals => self.matches(const { Pattern::of("**F**FFF*") }),
            Predicate::Crosses | Predicate::Overlaps => {
                self.by_dimensions(predicate == Predicate::Crosses)
            }
            Predicate::Pattern(pattern) => self.matches(pattern),
        }
    }

    #[inline(always)]
    fn matches(self, Pattern { needed, barred }: Pattern) -> Option<bool> {
        let is_failed = (needed & !self.most) | (barred & self.least) != 0;
        let is_met = (needed & !self.least) | (barred & self.most) == 0;
        (is_failed | is_met).then_some(!is_failed)
    }

    /// The verdict on crossing or on overlapping, if it is the same for all the dimensions that the shapes may have.
    fn by_dimensions(self, is_crossing: bool) -> Option<bool> {
        let size = |bits: u32| {
            [INTERIOR, BOUNDARY, EXTERIOR]
                .iter()
                .fold(1, |all, column| all | bits >> (3 * column) & 7)
                .count_ones()
                - 1
        };
        let verdict = |a: u32, b: u32| match (is_crossing, a, b) {
            (true, 1, 1) => self.matches(const { Pattern::of("0********") }),
            (true, ..) if a < b => self.matches(const { Pattern::of("T*T******") }),
            (true, ..) if a > b => self.matches(const { Pattern::of("T*****T**") }),
            (false, 1, 1) => self.matches(const { Pattern::of("1*T***T**") }),
            (false, ..) if a == b => self.matches(const { Pattern::of("T*T***T**") }),
            _ => Some(false),
        };
        let second = size(transposed(self.least))..=size(transposed(self.most));
        let mut verdicts = (size(self.least)..=size(self.most))
            .flat_map(|a| second.clone().map(move |b| verdict(a, b)));
        let first = verdicts.next()?;
        first.filter(|_| verdicts.all(|other| other == first))
    }
}

#[inline(always)]
fn both(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    if a == Some(false) || b == Some(false) { Some(false) } else { a.and(b) }
}
