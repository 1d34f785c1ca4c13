//! What a layer means, and the look that follows from it.

/// The part a layer plays in the picture.
///
/// The colours are those of Okabe and Ito, which colour-blind readers can tell apart. Answers are
/// also heavier than inputs, and each second role has square points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// Context, such as the region a search explored: light grey, beneath everything.
    Muted,
    /// The data: blue.
    Input,
    /// Other data, such as a second file: green.
    SecondInput,
    /// The result: vermilion, above everything.
    Answer,
    /// A supporting result, such as a separating line: near black, dashed.
    SecondAnswer,
}

pub(crate) struct Style {
    pub rgb: [u8; 3],
    pub line_width: f64,
    pub dot_width: f64,
    pub fill_opacity: f64,
    /// The line cap that gives a point its shape.
    pub dot_cap: &'static str,
    pub dashed: bool,
}

impl Style {
    pub fn colour(&self) -> String {
        let [red, green, blue] = self.rgb;
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

impl Role {
    pub(crate) fn style(self) -> Style {
        let (rgb, line_width, dot_width, fill_opacity, dot_cap) = match self {
            Role::Muted => ([0xa9, 0xb0, 0xb8], 0.9, 5.0, 0.25, "round"),
            Role::Input => ([0x00, 0x72, 0xb2], 1.3, 6.5, 0.14, "round"),
            Role::SecondInput => ([0x00, 0x9e, 0x73], 1.3, 5.5, 0.16, "square"),
            Role::Answer => ([0xd5, 0x5e, 0x00], 2.2, 8.0, 0.07, "round"),
            Role::SecondAnswer => ([0x2b, 0x25, 0x33], 1.6, 7.0, 0.04, "square"),
        };
        let dashed = self == Role::SecondAnswer;
        Style { rgb, line_width, dot_width, fill_opacity, dot_cap, dashed }
    }

    /// Layers of greater height cover those of less.
    pub(crate) fn height(self) -> u8 {
        match self {
            Role::Muted => 0,
            Role::Input | Role::SecondInput => 1,
            Role::Answer | Role::SecondAnswer => 2,
        }
    }

    /// Context is solid, like a wall. Other cells are a tint, under which lines stay clear.
    pub(crate) fn cell_opacity(self) -> f64 {
        if self == Role::Muted { 1.0 } else { 0.3 }
    }

    pub(crate) fn is_answer(self) -> bool {
        matches!(self, Role::Answer | Role::SecondAnswer)
    }
}
