//! With `--decimal`, coordinates are whole numbers of some decimal place. This takes results back
//! to the unit of the files.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use planum_io::{Features, Number, Rows, scale_to_places};

use crate::coordinate::TypedPoint;
use crate::failure::{Failure, Result};

/// One run has one unit, which every output shares.
static PLACES: AtomicU32 = AtomicU32::new(0);

pub fn places() -> u32 {
    PLACES.load(Relaxed)
}

/// Notes that some input needs this many places.
pub fn include(places: u32) {
    PLACES.fetch_max(places, Relaxed);
}

/// Brings files that were read with `--decimal` to the places of the finest input.
pub fn align<'a, const N: usize>(
    features: impl IntoIterator<Item = &'a mut Features>,
    rows: Option<&mut Rows<N>>,
) -> Result<()> {
    features.into_iter().try_for_each(|file| file.set_decimal_places(places()))?;
    Ok(rows.map_or(Ok(()), |rows| rows.set_decimal_places(places()))?)
}

/// Points from the command line as whole numbers, at the places of the finest input.
pub fn whole_points(points: &[TypedPoint]) -> Result<Vec<[i64; 2]>> {
    let numbers = points.iter().flat_map(|point| point.0);
    if let Some(rounded) = numbers.clone().find(|number| matches!(number, Number::Float(_))) {
        return Err(Failure::Input(format!(
            "{rounded}... has too many digits for --decimal, which takes about 18"
        )));
    }
    numbers.clone().for_each(|number| include(number.places()));
    Ok(scale_to_places(numbers, places())?.as_chunks().0.to_vec())
}

/// A whole coordinate as the file had it.
pub fn written(value: i64) -> Number {
    match places() {
        0 => Number::Int(value),
        places => Number::Decimal { digits: value, exponent: -(places as i32) },
    }
}

pub fn length(value: f64) -> f64 {
    shifted(value, places())
}

pub fn area(value: f64) -> f64 {
    shifted(value, 2 * places())
}

/// A point that the library computed.
pub fn place(point: planum::Point<f64>) -> [f64; 2] {
    [point.x, point.y].map(length)
}

/// `value / 10^places`, rounded once.
fn shifted(value: f64, places: u32) -> f64 {
    match places {
        // These powers of ten are floats themselves.
        0..=22 => value / 10_u128.pow(places) as f64,
        _ => format!("{value:.200}e-{places}").parse().unwrap_or(value),
    }
}
