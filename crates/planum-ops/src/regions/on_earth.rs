//! Regions on the Earth. Which side of an edge a place is on needs no scale, so shapes are cut at the antimeridian
//! and overlaid in degrees, however wide they are. A buffer is drawn in a projection about each feature.

use planum::Geometries;

use super::{Buffer, Question, mended};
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
    } else {
        let grid = grid.map(|metres| {
            let step = format!("1e{}", (metres / DEGREE).log10().floor());
            listener.note(format!("took a grid of {step} degrees, which is at most {metres} m"));
            step.parse().unwrap_or(f64::MIN_POSITIVE)
        });
        super::make(
            question,
            [&cut(first)?, &second.map(cut).transpose()?.unwrap_or_default()],
            grid,
        )?
    };
    Ok((Layer::made(made, Unit::default()), pairs))
}

fn buffers(input: &Layer, asked: Buffer, listener: &dyn Listener) -> Result<Geometries<f64>> {
    let rows = Flattened::new(input.floats()?)?;
    let made = Buffer { dissolve: false, ..asked }.of(&rows.flat)?;
    rows.check_made(&made, |row| input.source(row).title(), listener)?;
    mended(&unwrap::cut_at_antimeridian(&rows.lift(&subdivide::in_metres(&made)?)?, false)?)
}
