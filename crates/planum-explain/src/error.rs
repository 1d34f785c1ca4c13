//! Why there is no explanation.

use crate::{Algorithm, InputKind};

/// Why there is no explanation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No algorithm has this name.
    #[error("there is no algorithm \"{0}\"; choose from {names}", names = names())]
    UnknownAlgorithm(String),
    /// The input is of another kind than the algorithm takes.
    #[error("{algorithm} takes {expected}")]
    WrongInput {
        /// The algorithm's name.
        algorithm: &'static str,
        /// What it takes.
        expected: InputKind,
    },
    /// The input has more steps than anyone could follow.
    #[error("{algorithm} is shown for at most {limit} {items}, and this input has {found}")]
    TooLarge {
        /// The algorithm's name.
        algorithm: &'static str,
        /// What is counted.
        items: &'static str,
        /// The most that it takes.
        limit: usize,
        /// How many there are.
        found: usize,
    },
    /// The input has too little to show.
    #[error("{algorithm} needs {needed} or more {items}, and this input has {found}")]
    TooSmall {
        /// The algorithm's name.
        algorithm: &'static str,
        /// What is counted.
        items: &'static str,
        /// The fewest that it takes.
        needed: usize,
        /// How many there are.
        found: usize,
    },
    /// The algorithm itself refused the input.
    #[error(transparent)]
    Geometry(#[from] planum::Error),
}

fn names() -> String {
    Algorithm::all().map(Algorithm::name).collect::<Vec<_>>().join(", ")
}
