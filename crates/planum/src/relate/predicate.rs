//! The named predicates.

use std::fmt;
use std::str::FromStr;

use super::Pattern;
use super::knowledge::{OUTSIDE, SHARED};
use crate::{Error, Result};

/// A statement about a first shape and a second. Its text is its name, such as `covered-by`, or its pattern.
///
/// ```
/// use planum::relate::Predicate;
///
/// assert_eq!("covered-by".parse::<Predicate>()?.converse(), Predicate::Covers);
/// assert_eq!(Predicate::NAMED[0].to_string(), "intersects");
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Predicate {
    /// They have a point in common.
    Intersects,
    /// They have none.
    Disjoint,
    /// The first covers the second, and their interiors meet.
    Contains,
    /// The second contains the first.
    Within,
    /// They meet, and no point of the second is outside the first.
    Covers,
    /// The second covers the first.
    CoveredBy,
    /// They meet, but their interiors do not.
    Touches,
    /// Their interiors meet, in fewer dimensions than one of them has, and neither covers the other.
    Crosses,
    /// Their interiors meet, in as many dimensions as both have, and neither covers the other.
    Overlaps,
    /// They are the same set of points, as any two empty shapes are.
    Equals,
    /// Their matrix matches a pattern.
    Pattern(Pattern),
}

const NAMES: [&str; 10] = [
    "intersects",
    "disjoint",
    "contains",
    "within",
    "covers",
    "covered-by",
    "touches",
    "crosses",
    "overlaps",
    "equals",
];

impl Predicate {
    /// Those that have a name.
    pub const NAMED: &[Self] = &[
        Self::Intersects,
        Self::Disjoint,
        Self::Contains,
        Self::Within,
        Self::Covers,
        Self::CoveredBy,
        Self::Touches,
        Self::Crosses,
        Self::Overlaps,
        Self::Equals,
    ];

    /// The same statement, with the second shape first. See [`Predicate`] for an example.
    #[must_use]
    pub fn converse(self) -> Self {
        match self {
            Self::Contains => Self::Within,
            Self::Within => Self::Contains,
            Self::Covers => Self::CoveredBy,
            Self::CoveredBy => Self::Covers,
            Self::Pattern(pattern) => Self::Pattern(pattern.transposed()),
            symmetric => symmetric,
        }
    }

    /// Whether it fails for any two shapes that do not meet and are not empty.
    pub(crate) fn needs_meeting(self) -> bool {
        match self {
            Self::Disjoint => false,
            Self::Pattern(Pattern { needed, barred }) => {
                needed & SHARED != 0 || OUTSIDE.iter().any(|&outside| outside & !barred == 0)
            }
            _ => true,
        }
    }
}

impl fmt::Display for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Self::Pattern(pattern) = self {
            return fmt::Display::fmt(pattern, f);
        }
        Self::NAMED
            .iter()
            .zip(NAMES)
            .filter(|named| named.0 == self)
            .try_for_each(|named| f.pad(named.1))
    }
}

/// A name may have `_` for `-`.
impl FromStr for Predicate {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.replace('_', "-");
        let named =
            NAMES.iter().position(|own| own.eq_ignore_ascii_case(&name)).map(|at| Self::NAMED[at]);
        named.or(text.parse().ok().map(Self::Pattern)).ok_or(Error::InvalidArgument {
            name: "a predicate",
            expected: "intersects, disjoint, contains, within, covers, covered-by, touches, crosses, overlaps, \
                       equals, or a pattern of nine characters, each T, F, 0, 1, 2 or *",
        })
    }
}
