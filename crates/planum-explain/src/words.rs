//! Numbers and lists as they stand in a sentence.

use planum::Coord;

/// The shortest text that gives the number back.
pub fn full(value: impl Coord) -> String {
    match format!("{value:?}").trim_end_matches(".0") {
        "-0" => "0".to_owned(),
        text => text.replace("inf", "∞"),
    }
}

/// A measure to four digits, or to the unit if it has a few more.
pub fn brief(value: f64) -> String {
    if (1e3..1e9).contains(&value.abs()) {
        return full(value.round());
    }
    full(format!("{value:.3e}").parse().ok().filter(|v: &f64| v.is_finite()).unwrap_or(value))
}

/// A measure, with `about` before it if digits are left out.
pub fn about(value: f64) -> String {
    let text = brief(value);
    if text == full(value) { text } else { format!("about {text}") }
}

pub fn point<T: Coord>([x, y]: [T; 2]) -> String {
    format!("({}, {})", full(x), full(y))
}

pub fn rounded_point(at: planum::Point<f64>) -> String {
    format!("({}, {})", brief(at.x), brief(at.y))
}

/// `1 corner`, `3 corners`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few names, with commas.
pub fn listed(names: &[String]) -> String {
    match names.split_at_checked(12) {
        Some((first, rest)) if rest.len() > 1 => {
            format!("{} and {} more", first.join(", "), rest.len())
        }
        _ => names.join(", "),
    }
}

/// A name for each of `count` items, cut to a length that fits a sentence.
pub fn names(given: &[String], count: usize) -> Vec<String> {
    let name = |index| match given.get(index).filter(|name: &&String| !name.trim().is_empty()) {
        Some(name) => shortened(name, 60),
        None => format!("#{index}"),
    };
    (0..count).map(name).collect()
}

pub fn shortened(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        return text.to_owned();
    }
    text.chars().take(most - 1).chain(['…']).collect()
}
