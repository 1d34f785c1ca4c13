//! What the coordinates of an input mean.

use planum_draw::Plot;
use planum_io::{Crs, Note, NoteKind};

use super::{geodesic, systems, unwrap};
use crate::text;

/// In metres.
const DRAWN_PIECE: f64 = 100e3;
const MOST_BENT: usize = 10_000;

#[derive(Clone, Debug, Default)]
pub struct Space {
    /// The system that was declared or asked for.
    pub crs: Option<Crs>,
    /// Its system, its column names or its format say that it is in degrees.
    pub is_lon_lat: bool,
    pub(super) is_earth: bool,
    pub has_spherical_edges: bool,
    /// It lies about the antimeridian, and is drawn so.
    pub is_pacific: bool,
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

    /// Whether lengths are to be in metres on WGS 84. The coordinates are then floats, in degrees.
    #[inline(always)]
    pub fn is_earth(&self) -> bool {
        !crate::IS_LEAN && self.is_earth
    }

    pub(crate) fn unknown() -> &'static Self {
        &UNKNOWN
    }

    /// How to show a length: with its unit if it has one, and otherwise as `plain`.
    pub(crate) fn lengths(&self, plain: fn(f64) -> String) -> fn(f64) -> String {
        if self.is_earth() { text::metres } else { plain }
    }

    /// As [`Self::lengths`].
    pub(crate) fn areas(&self, plain: fn(f64) -> String) -> fn(f64) -> String {
        if self.is_earth() { text::square_metres } else { plain }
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

    /// A line to draw, which on the Earth follows geodesics, unless one would leave the picture.
    pub(crate) fn line(&self, vertices: impl IntoIterator<Item = [f64; 2]>) -> Vec<[f64; 2]> {
        let vertices = Vec::from_iter(vertices);
        if !self.is_earth() || vertices.len() > MOST_BENT {
            return vertices;
        }
        let pieces =
            vertices.windows(2).flat_map(|edge| geodesic::pieces([edge[0], edge[1]], DRAWN_PIECE));
        let bent: Vec<_> = pieces.chain(vertices.last().copied()).collect();
        if bent.windows(2).any(|edge| unwrap::jumps([self.drawn(edge[0]), self.drawn(edge[1])])) {
            vertices
        } else {
            bent
        }
    }

    /// As [`Self::line`].
    pub(crate) fn ring(&self, vertices: impl IntoIterator<Item = [f64; 2]>) -> Vec<[f64; 2]> {
        let mut ring = Vec::from_iter(vertices);
        ring.extend(ring.first().copied());
        ring = self.line(ring);
        ring.pop();
        ring
    }

    /// A point for a cloud, which a plot cannot move afterwards.
    pub(crate) fn drawn(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [if self.is_pacific && x < 0.0 { x + 360.0 } else { x }, y]
    }
}
