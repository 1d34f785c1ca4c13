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
    /// A date, or a date and a time, in ISO 8601.
    Time(String),
}

impl Value {
    /// The value as a table shows it.
    pub(crate) fn to_text(&self) -> String {
        match self {
            Self::Bool(value) => value.to_string(),
            Self::Int(value) => value.to_string(),
            Self::Float(value) if value.is_finite() => format!("{value:?}"),
            Self::Null | Self::Float(_) => String::new(),
            Self::Text(text) | Self::Json(text) | Self::Time(text) => text.clone(),
        }
    }

    /// As [`Self::to_text`], with no copy.
    pub(crate) fn into_text(self) -> String {
        match self {
            Self::Text(text) | Self::Json(text) | Self::Time(text) => text,
            other => other.to_text(),
        }
    }

    /// The same, with a time as text.
    pub(crate) fn untimed(self) -> Self {
        if let Self::Time(text) = self { Self::Text(text) } else { self }
    }

    /// Bytes as text if they are text, and otherwise in hexadecimal.
    #[cfg(any(
        feature = "arrow",
        feature = "flatgeobuf",
        feature = "geopackage",
        feature = "parquet"
    ))]
    pub(crate) fn of_bytes(bytes: &[u8]) -> Self {
        Self::Text(match std::str::from_utf8(bytes) {
            Ok(text) if !text.contains('\0') => text.to_owned(),
            _ => bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
        })
    }

    /// JSON text if it is that, and otherwise plain text.
    #[cfg(any(feature = "flatgeobuf", feature = "geopackage", feature = "parquet"))]
    pub(crate) fn of_json(text: String) -> Self {
        let is_json = serde_json::from_str::<&serde_json::value::RawValue>(&text).is_ok();
        if is_json { Self::Json(text) } else { Self::Text(text) }
    }

    /// A single-precision float by its shortest digits, so that 0.1 does not show as 0.10000000149.
    #[cfg(any(feature = "arrow", feature = "flatgeobuf", feature = "parquet"))]
    pub(crate) fn of_single(value: f32) -> Self {
        value.to_string().parse().map_or(Self::Null, Self::Float)
    }

    /// A count since 1970 in ISO 8601, or as it is if the calendar does not reach that far.
    #[cfg(any(feature = "arrow", feature = "parquet"))]
    pub(crate) fn of_instant(count: i64, per_second: i64, pattern: &str) -> Self {
        let nanoseconds = count.rem_euclid(per_second) * (1_000_000_000 / per_second);
        let kind = if pattern.starts_with("%F") { Self::Time } else { Self::Text };
        chrono::DateTime::from_timestamp(count.div_euclid(per_second), nanoseconds as u32)
            .map_or(Self::Int(count), |time| kind(time.format(pattern).to_string()))
    }

    /// The digits of a whole number over `10^scale`, as JSON text, which keeps them all.
    #[cfg(any(feature = "arrow", feature = "parquet"))]
    pub(crate) fn of_decimal(unscaled: &str, scale: i32) -> Self {
        let (sign, digits) = unscaled.split_at(usize::from(unscaled.starts_with('-')));
        Self::Json(match scale {
            0 => unscaled.to_owned(),
            1..=76 => {
                let digits = format!("{digits:0>0$}", scale as usize + 1);
                let (whole, fraction) = digits.split_at(digits.len() - scale as usize);
                format!("{sign}{whole}.{fraction}")
            }
            _ => format!("{unscaled}e{}", -i64::from(scale)),
        })
    }

    /// Appends it as JSON. A float that is not finite is null.
    pub(crate) fn push_json(&self, out: &mut String) {
        match self {
            Self::Text(text) | Self::Time(text) => {
                *out += &serde_json::Value::from(text.as_str()).to_string()
            }
            Self::Null => *out += "null",
            Self::Float(value) if !value.is_finite() => *out += "null",
            _ => *out += &self.to_text(),
        }
    }

    /// The value as an item's name, unless it is blank.
    pub(crate) fn to_name(&self) -> Option<String> {
        Some(self.to_text().trim().to_owned()).filter(|name| !name.is_empty())
    }
}
