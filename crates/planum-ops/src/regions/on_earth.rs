//! Regions on the Earth. Which side of an edge a place is on needs no scale, so shapes are cut at the antimeridian
//! and overlaid in degrees, however wide they are. A buffer is drawn in a projection about each part of a feature.

use planum::geometry::Builder;
use planum::{Geometries, overlay};

use super::{Buffer, Question};
use crate::earth::rows::Flattened;
use crate::earth::{subdivide, unwrap};
use crate::input::Unit;
use crate::{Layer, Listener, Result};

/// In metres: the longest that a degree gets.
const DEGREE: f64 = 111_694.0;

pub(super) fn make(
    question: Question,
    first: &Layer,
    second: Option<&Layer>,
    grid: Option<f64>,
    listener: &dyn Listener,
) -> Result<(Layer, Vec<[usize; 2]>)> {
    let cut = |layer: &Layer| {
        unwrap::cut_at_antimeridian(&layer.floats()?, layer.space.has_spherical_edges)
    };
    let (made, pairs) = if let Question::Buffer(asked) = question {
        let each = buffers(first, asked, listener)?;
        if asked.dissolve {
            super::make(Question::Dissolve(None), [&each; 2], None)?
        } else {
            (each, Vec::new())
        }
    } else if let Question::Simplify { .. } = question {
        (simplified(question, &cut(first)?)?, Vec::new())
    } else {
        let grid = grid.map(|metres| {
            let step = format!("1e{}", (metres / DEGREE).log10().floor());
            listener.note(format!("took a grid of {step} degrees, which is at most {metres} m"));
            step.parse().unwrap_or(f64::MIN_POSITIVE)
        });
        super::make_in_floats(
            question,
            [&cut(first)?, &second.map(cut).transpose()?.unwrap_or_default()],
            grid,
        )?
    };
    Ok((Layer::made(made, Unit::default()), pairs))
}

/// In degrees, so that the result is valid as it is written. Longitudes are scaled by a power of two, which is exact:
/// the least that makes no degree of the shapes shorter than it is.
fn simplified(question: Question, shapes: &Geometries<f64>) -> Result<Geometries<f64>> {
    let (south, north) = shapes
        .vertices()
        .iter()
        .fold((90.0, -90.0), |(south, north), at| (at[1].min(south), at[1].max(north)));
    let widest = south.max(-north).clamp(0.0, 89.0).to_radians().cos();
    let scale = if shapes.vertices().iter().all(|at| at[0] == 0.0 || at[0].abs() > 1e-300) {
        widest.log2().ceil().exp2()
    } else {
        1.0
    };
    let narrowed = shapes.map(|[x, y]| [x * scale, y])?;
    let (made, _) =
        super::make(question.with_lengths(|metres| metres / DEGREE), [&narrowed; 2], None)?;
    Ok(made.map(|[x, y]| [x / scale, y])?)
}

/// Parts that lie far apart, as the overseas parts of a country do, each get a projection of their own.
fn buffers(input: &Layer, asked: Buffer, listener: &dyn Listener) -> Result<Geometries<f64>> {
    let mut shapes = input.floats()?;
    if asked.distance < 0.0 {
        shapes = unwrap::joined_at_antimeridian(&shapes)?;
    }
    let (mut parts, mut groups, mut rows) = (Builder::new(), Vec::new(), Vec::new());
    for (row, shape) in shapes.iter().enumerate() {
        shape.parts().try_for_each(|part| parts.push_shape(part))?;
        groups.push(Vec::from_iter(rows.len()..rows.len() + shape.parts().len()));
        rows.extend(shape.parts().map(|_| row));
    }
    let parts = Flattened::new(parts.finish()?)?;
    let made = Buffer { dissolve: false, ..asked }.of(&parts.flat)?;
    parts.check_made(&made, |part| input.source(rows[part]).title(), listener)?;
    let made = unwrap::cut_at_antimeridian(&parts.lift(&subdivide::in_metres(&made)?)?, false)?;
    let (united, mut column) =
        (overlay::dissolve_groups(&made, &groups, overlay::Options::new())?, Builder::new());
    for (own, given) in united.iter().zip(shapes.iter()) {
        column.push_shape(if given.geometry_type().is_some() { own } else { given })?;
    }
    Ok(column.finish()?)
}
