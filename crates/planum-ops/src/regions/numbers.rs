//! The type in which a region is made: floats, unless they would round a whole number of the input.

use planum::Geometries;
use planum_io::AnyGeometries;

use super::{Question, make_in_floats, mended};
use crate::input::{Common, Unit, times_ten_to};
use crate::{Layer, NumberType, Result};

const EXACT: u64 = 1 << 53;

pub(super) fn make(
    question: Question,
    first: &Layer,
    second: Option<&Layer>,
    grid: Option<f64>,
) -> Result<(Layer, Vec<[usize; 2]>)> {
    let none = Layer::new("", AnyGeometries::Float(Geometries::default()));
    let layers = [first, second.unwrap_or(&none)];
    let NumberType::Whole(unit) = layers[0].number_type().max(layers[1].number_type()) else {
        let (made, pairs) =
            make_in_floats(question, [&layers[0].floats()?, &layers[1].floats()?], grid)?;
        return Ok((Layer::made(made, Unit::default()), pairs));
    };
    let ([a, b], grid) = (
        [i64::shapes(layers[0], unit)?, i64::shapes(layers[1], unit)?],
        grid.map(|step| times_ten_to(step, unit.places)),
    );
    let question = question.with_lengths(|length| times_ten_to(length, unit.places));
    let is_wide = [&a, &b]
        .iter()
        .flat_map(|all| all.vertices().as_flattened())
        .any(|value| value.unsigned_abs() > EXACT);
    if is_wide && !matches!(question, Question::Buffer(_) | Question::InteriorPoint) {
        let (made, pairs) = super::make(question, [&a, &b], grid.filter(|&step| step > 1.0))?;
        return Ok((Layer::made(made, unit), pairs));
    }
    let floats = |all: &Geometries<i64>| all.map(|vertex| vertex.map(|value| value as f64));
    let (made, pairs) = make_in_floats(question, [&floats(&a)?, &floats(&b)?], grid)?;
    let is_whole = made
        .vertices()
        .as_flattened()
        .iter()
        .all(|value| value.fract() == 0.0 && value.abs() < i64::MAX as f64);
    let layer = match unit.places {
        _ if is_whole => Layer::made(made.map(|vertex| vertex.map(|value| value as i64))?, unit),
        0 => Layer::made(made, unit),
        _ => Layer::made(mended(&made.map(|vertex| unit.place(vertex.into()))?)?, Unit::default()),
    };
    Ok((layer, pairs))
}
