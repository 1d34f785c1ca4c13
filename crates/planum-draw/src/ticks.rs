//! Round numbers along an axis.

use crate::frame::Frame;
use crate::plot::{Axes, Plot};

/// The least distance between ticks, in pixels.
const SPACING: f64 = 64.0;
/// An axis farther than this many pixels from zero counts from a base, to keep its labels short.
const FAR: f64 = 2e7;

pub(crate) struct Axis {
    /// What to add to each label, such as `+ 4e14`.
    pub base: Option<String>,
    /// Positions in pixels, with their labels.
    pub ticks: Vec<(f64, String)>,
}

pub(crate) fn axis(frame: &Frame, axis: usize, plot: &Plot) -> Axis {
    let axes = plot.axes;
    // In logarithms, because the step itself may lie outside the range of f64.
    let log_pixel =
        frame.unit.log10() - (frame.pixels_per_unit * frame.direction[axis].abs()).log10();
    let mut exponent = (log_pixel + SPACING.log10()).floor() as i32;
    if axes == Axes::ColumnsAndRows {
        exponent = exponent.max(0);
    }
    let decade = 10f64.powf(f64::from(exponent) - log_pixel);
    let digit = [1, 2, 5].into_iter().find(|&digit| digit as f64 * decade >= SPACING);
    let step = digit.unwrap_or(10) as f64 * decade * frame.direction[axis].signum();
    exponent += i32::from(digit.is_none());

    let base = base(frame, axis);
    let origin = frame.project_on(axis, base);
    let ends = [0.0, frame.size[axis]].map(|pixel| (pixel - origin) / step);
    let steps = ends[0].min(ends[1]).ceil() as i64..=ends[0].max(ends[1]).floor() as i64;
    let suffix = if axes == Axes::LonLat { "°" } else { "" };
    // Past the antimeridian, longitudes start again from -180.
    let turn = (axes == Axes::LonLat
        && plot.is_turned
        && axis == 0
        && base == 0.0
        && (-12..=1).contains(&exponent))
    .then(|| 36 * 10_i64.pow((1 - exponent) as u32));
    let label = |n: i64| {
        let digits = n * digit.unwrap_or(1);
        decimal(digits - turn.filter(|turn| 2 * digits > *turn).unwrap_or(0), exponent) + suffix
    };
    // The margin round the data may reach past a pole, or past the last row.
    let (least, greatest) = (frame.bounds.min[axis], frame.bounds.max[axis]);
    let limit = [180.0, 90.0][axis];
    let exists = |&n: &i64| {
        let value = base + (n * digit.unwrap_or(1)) as f64 * 10f64.powi(exponent);
        match axes {
            Axes::Plain => true,
            Axes::LonLat => (least.min(-limit)..=greatest.max(limit)).contains(&value),
            Axes::ColumnsAndRows => (least..=greatest).contains(&value),
        }
    };
    Axis {
        base: (base != 0.0).then(|| {
            let (sign, size) = (if base < 0.0 { '−' } else { '+' }, base.abs());
            let plain = (1e-4..1e12).contains(&size);
            if plain { format!("{sign} {size}") } else { format!("{sign} {size:e}") }
        }),
        ticks: steps.filter(exists).map(|n| (origin + n as f64 * step, label(n))).collect(),
    }
}

/// Zero if that is near, or else the number of fewest digits close to the data.
fn base(frame: &Frame, axis: usize) -> f64 {
    if frame.project_on(axis, 0.0).abs() < FAR {
        return 0.0;
    }
    let anchor = frame.anchor[axis];
    (0..17)
        .filter_map(|digits| format!("{anchor:.digits$e}").parse().ok())
        .find(|&round| frame.project_on(axis, round).abs() < FAR / 1000.0)
        .unwrap_or(anchor)
}

/// Writes `digits * 10^exponent` exactly.
fn decimal(digits: i64, exponent: i32) -> String {
    if digits == 0 {
        return "0".into();
    }
    let sign = if digits < 0 { "−" } else { "" };
    let digits = digits.unsigned_abs().to_string();
    let places = exponent.unsigned_abs() as usize;
    let with_point = |digits: &str, whole: usize| {
        let (whole, fraction) = digits.split_at(whole);
        format!("{sign}{whole}.{fraction}").trim_end_matches('0').trim_end_matches('.').to_owned()
    };
    match exponent {
        0..=6 => format!("{sign}{digits}{}", "0".repeat(places)),
        -5..0 => {
            let padded = format!("{digits:0>width$}", width = places + 1);
            with_point(&padded, padded.len() - places)
        }
        _ => format!("{}e{}", with_point(&digits, 1), exponent + digits.len() as i32 - 1),
    }
}

#[test]
fn decimals_are_exact_and_short() {
    let cases = [(15, -1), (-5, -3), (100, -1), (12, 2), (20, 307), (-15, -325), (0, 99)];
    let texts = ["1.5", "−0.005", "10", "1200", "2e308", "−1.5e-324", "0"];
    assert_eq!(cases.map(|(digits, exponent)| decimal(digits, exponent)), texts);
}
