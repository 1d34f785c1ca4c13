//! Why an operation gave no answer.

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    File(#[from] planum_io::Error),
    #[error(transparent)]
    Number(#[from] planum_io::NumberError),
    #[error(transparent)]
    Geometry(#[from] planum::Error),
    /// The input was read, but the question cannot be asked of it.
    #[error("{0}")]
    Input(String),
    /// The options do not go together.
    #[error("{0}")]
    Usage(String),
    #[error("cannot write the answer: {0}")]
    Print(#[from] std::io::Error),
}

impl Error {
    /// The message for a package, whose inputs are rows in memory.
    pub fn of_rows(&self) -> String {
        match self {
            Self::Geometry(planum::Error::NonFinite { index }) => {
                format!("row {index} has a coordinate that is NaN or infinite")
            }
            other => other.to_string(),
        }
    }

    /// An error of the core, where a bad argument is an option's fault.
    pub(crate) fn of_argument(error: planum::Error) -> Self {
        if let planum::Error::InvalidArgument { .. } = error {
            Self::Usage(error.to_string())
        } else {
            error.into()
        }
    }
}

impl From<planum_explain::Error> for Error {
    fn from(error: planum_explain::Error) -> Self {
        match error {
            planum_explain::Error::UnknownAlgorithm(_) => Self::Usage(error.to_string()),
            _ => Self::Input(error.to_string()),
        }
    }
}
