//! Dates and times, for the formats that have types for them.

use chrono::{DateTime, NaiveDate, NaiveDateTime};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Clock {
    /// A day, with no time.
    None,
    /// A time in no stated zone.
    Local,
    Utc,
}

/// The days or the microseconds since 1970 of a time in ISO 8601, unless it is finer than that.
pub(super) fn count(text: &str) -> Option<(Clock, i64)> {
    if let Ok(day) = text.parse::<NaiveDate>() {
        return Some((
            Clock::None,
            day.signed_duration_since(DateTime::UNIX_EPOCH.date_naive()).num_days(),
        ));
    }
    let text = text.replace(' ', "T");
    let (clock, time) = match text.parse::<NaiveDateTime>() {
        Ok(time) => (Clock::Local, time.and_utc()),
        Err(_) => (Clock::Utc, DateTime::parse_from_rfc3339(&text).ok()?.to_utc()),
    };
    (time.timestamp_subsec_nanos() % 1000 == 0).then(|| (clock, time.timestamp_micros()))
}
