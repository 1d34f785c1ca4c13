//! What makes a polygon invalid, and where.

use std::fmt;

use crate::Point;

/// Which ring of a polygon or multipolygon is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct RingIndex {
    /// The polygon, from 0.
    pub part: usize,
    /// The ring within it: 0 is the shell.
    pub ring: usize,
}

impl RingIndex {
    pub(super) fn is_hole(self) -> bool {
        self.ring > 0
    }
}

/// A rule of OGC Simple Features that a polygon can break.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum ProblemKind {
    /// A ring has fewer than three points, once repeated neighbours are dropped.
    TooFewPoints,
    /// A ring crosses, touches or runs along itself.
    SelfIntersection,
    /// Two rings cross.
    RingsCross,
    /// Two rings share a stretch of boundary.
    RingsOverlap,
    /// A hole does not lie within its shell.
    HoleOutsideShell,
    /// A hole lies within another hole of its polygon.
    NestedHoles,
    /// One part covers some of another.
    NestedShells,
    /// Rings that touch cut a polygon's interior into pieces.
    DisconnectedInterior,
}

impl fmt::Display for ProblemKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::TooFewPoints => "a ring has fewer than three distinct points",
            Self::SelfIntersection => "a ring intersects itself",
            Self::RingsCross => "two rings cross",
            Self::RingsOverlap => "two rings run along each other",
            Self::HoleOutsideShell => "a hole lies outside its shell",
            Self::NestedHoles => "a hole lies inside another hole",
            Self::NestedShells => "a part lies inside another part",
            Self::DisconnectedInterior => "touching rings cut the interior apart",
        })
    }
}

/// One reason why a polygon is invalid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Problem {
    /// What is wrong.
    pub kind: ProblemKind,
    /// The nearest point in floats to where it shows. Only an empty shell has none.
    pub at: Option<Point<f64>>,
    /// The ring at fault.
    pub ring: RingIndex,
    /// The other ring, if it takes two.
    pub other: Option<RingIndex>,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.kind)?;
        self.at.map_or(Ok(()), |at| write!(f, " at {at}"))
    }
}

impl std::error::Error for Problem {}
