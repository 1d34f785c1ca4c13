//! What is asked of a buffer.

/// The outside of a corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Join {
    /// An arc.
    #[default]
    Round,
    /// A point, which is cut off at five times the distance from the corner.
    Mitre,
    /// One straight edge.
    Bevel,
}

/// The end of a line, and the shape round a lone point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cap {
    /// A half circle.
    #[default]
    Round,
    /// Nothing past the end.
    Flat,
    /// A half square.
    Square,
}

/// The form of a buffer. By default it is round, with 32 chords to a circle. See the [module](super) for an example.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct Options {
    pub(super) tolerance: Option<f64>,
    pub(super) join: Join,
    pub(super) cap: Cap,
    pub(super) dissolve: bool,
    /// Whether arcs are drawn by tangents, and so hold all within the distance, and not by chords.
    pub(crate) is_circumscribed: bool,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// How far the chords of an arc may fall short of it: at least a billionth of the distance, and by default a
    /// two-hundredth.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// The form of corners.
    pub fn join(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// The form of ends.
    pub fn cap(self, cap: Cap) -> Self {
        Self { cap, ..self }
    }

    /// Whether the buffers of all rows are united.
    pub fn dissolve(self, dissolve: bool) -> Self {
        Self { dissolve, ..self }
    }
}
