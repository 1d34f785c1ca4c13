//! The values of attributes.

/// The value of an attribute.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// No value.
    Null,
    /// True or false.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// A float. One that is not finite is written as null.
    Float(f64),
    /// Text. All fields of a table are text.
    Text(String),
    /// An array, an object or an oversized number, as JSON text.
    Json(String),
}

impl Value {
    /// The value as a table shows it.
    pub(crate) fn to_text(&self) -> String {
        match self {
            Self::Bool(value) => value.to_string(),
            Self::Int(value) => value.to_string(),
            Self::Float(value) if value.is_finite() => format!("{value:?}"),
            Self::Null | Self::Float(_) => String::new(),
            Self::Text(text) | Self::Json(text) => text.clone(),
        }
    }

    /// As [`Self::to_text`], with no copy.
    pub(crate) fn into_text(self) -> String {
        match self {
            Self::Text(text) | Self::Json(text) => text,
            other => other.to_text(),
        }
    }

    /// The value as an item's name, unless it is blank.
    #[cfg(any(feature = "parquet", feature = "shapefile"))]
    pub(crate) fn to_name(&self) -> Option<String> {
        Some(self.to_text().trim().to_owned()).filter(|name| !name.is_empty())
    }
}
