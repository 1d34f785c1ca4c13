//! The answers.

use std::fmt;

/// Where a point lies with respect to a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Location {
    /// Neither in it nor on it, as in a hole.
    Outside = -1,
    /// On an edge or a vertex.
    Boundary = 0,
    /// Strictly within it.
    Inside = 1,
}

impl Location {
    pub(super) fn of_parity(odd: bool) -> Self {
        if odd { Self::Inside } else { Self::Outside }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Outside => "outside",
            Self::Boundary => "boundary",
            Self::Inside => "inside",
        })
    }
}

/// Where a point lies among the features of an [`Index`](super::Index).
///
/// ```
/// use planum::locate::{Index, Location};
///
/// let place = Index::of_ring(&[[0, 0], [4, 0], [0, 4]])?.locate([2, 2])?;
/// assert_eq!((place.location(), place.feature()), (Location::Boundary, Some(0)));
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place(
    /// The feature, with the top bit set on its boundary; or all ones.
    pub(super) u32,
);

impl Place {
    const BORDERS: u32 = 1 << 31;
    pub(super) const OUTSIDE: Self = Self(u32::MAX);

    #[inline]
    pub(super) fn new(location: Location, feature: u32) -> Self {
        match location {
            Location::Inside => Self(feature),
            Location::Boundary => Self(Self::BORDERS | feature),
            Location::Outside => Self::OUTSIDE,
        }
    }

    /// Inside if any feature holds the point, else on the boundary if any borders it.
    /// See [`Place`] for an example.
    #[inline]
    pub fn location(self) -> Location {
        match self.0 {
            ..Self::BORDERS => Location::Inside,
            u32::MAX => Location::Outside,
            _ => Location::Boundary,
        }
    }

    /// The first feature that holds the point, else the first that it borders.
    /// See [`Place`] for an example.
    #[inline]
    pub fn feature(self) -> Option<usize> {
        (self != Self::OUTSIDE).then_some((self.0 & !Self::BORDERS) as usize)
    }
}

#[cfg(feature = "serde")]
mod stored {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

    use super::{Location, Place};

    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Place")]
    struct Fields {
        location: Location,
        feature: Option<usize>,
    }

    impl Serialize for Place {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            Fields { location: self.location(), feature: self.feature() }.serialize(serializer)
        }
    }

    impl<'de> Deserialize<'de> for Place {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let Fields { location, feature } = Fields::deserialize(deserializer)?;
            if feature.is_none() != (location == Location::Outside) {
                return Err(Error::custom("a place has a feature exactly when it is not outside"));
            }
            let feature = feature.unwrap_or(0);
            crate::error::check_size(feature.saturating_add(1)).map_err(Error::custom)?;
            Ok(Self::new(location, feature as u32))
        }
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Place")
            .field("location", &self.location())
            .field("feature", &self.feature())
            .finish()
    }
}
