//! What the coordinates of an input mean.

use planum_draw::Plot;
use planum_io::{Crs, Note, NoteKind};

use super::systems;
use crate::text;

#[derive(Clone, Debug, Default)]
pub struct Space {
    /// The system that was declared or asked for.
    pub crs: Option<Crs>,
    /// Its system, its column names or its format say that it is in degrees.
    pub is_lon_lat: bool,
    /// Lengths are to be in metres on WGS 84. The coordinates are then floats, in degrees.
    pub is_earth: bool,
    pub has_spherical_edges: bool,
    /// It lies about the antimeridian, and is drawn so.
    pub(super) is_pacific: bool,
}

static UNKNOWN: Space = Space {
    crs: None,
    is_lon_lat: false,
    is_earth: false,
    has_spherical_edges: false,
    is_pacific: false,
};

impl Space {
    /// As a reader found it.
    pub fn of(crs: Option<&Crs>, notes: &[Note]) -> Self {
        let says = |kind| notes.iter().any(|note| note.kind == kind);
        Self {
            crs: crs.cloned(),
            is_lon_lat: says(NoteKind::LonLat) || crs.is_some_and(systems::is_geographic),
            has_spherical_edges: says(NoteKind::SphericalEdges),
            ..Self::default()
        }
    }

    pub(crate) fn unknown() -> &'static Self {
        &UNKNOWN
    }

    /// How to show a length: with its unit if it has one, and otherwise as `plain`.
    pub(crate) fn lengths(&self, plain: fn(f64) -> String) -> fn(f64) -> String {
        if self.is_earth { text::metres } else { plain }
    }

    /// As [`Self::lengths`].
    pub(crate) fn areas(&self, plain: fn(f64) -> String) -> fn(f64) -> String {
        if self.is_earth { text::square_metres } else { plain }
    }

    pub(crate) fn plot(&self, title: String) -> Plot {
        let mut plot = Plot::new(title);
        if self.is_pacific {
            plot.over_antimeridian();
        } else if self.is_lon_lat {
            plot.lon_lat();
        }
        plot
    }

    /// A point for a cloud, which a plot cannot move afterwards.
    pub(crate) fn drawn(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [if self.is_pacific && x < 0.0 { x + 360.0 } else { x }, y]
    }
}
