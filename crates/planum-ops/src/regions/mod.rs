//! Operations that make shapes of shapes: overlay, dissolve, repair, clip, buffer, simplify and interior points.

mod answer;
mod numbers;
mod on_earth;

use std::collections::BTreeMap;

use planum::overlay::{self, Fill, Operation, Options};
use planum::{Geometries, buffer, each, polygon, simplify};

use crate::input::{Common, Groups};
use crate::measure::{self, Problem};
use crate::text::counted;
use crate::{Error, IS_LEAN, Layer, Listener, Quiet, Result, Work};

/// A ring is hair-thin if it is narrower, on average, than this part of the largest coordinate.
const HAIR: f64 = 1e-11;

/// What is made of one layer, or of two.
#[derive(Clone, Copy, Debug)]
pub enum Question<'a> {
    Overlay(Operation),
    /// Row by row.
    EachOverlay(Operation),
    /// All the rows, or each of some lists of them.
    Dissolve(Option<&'a [Vec<usize>]>),
    Repair(Fill),
    Clip(Kept),
    Buffer(Buffer),
    Simplify {
        tolerance: f64,
        /// Whether each row is taken alone.
        each: bool,
    },
    InteriorPoint,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kept {
    Inside,
    Outside,
    /// A piece for each row of the mask.
    Split,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Buffer {
    pub distance: f64,
    pub tolerance: Option<f64>,
    pub join: buffer::Join,
    pub cap: buffer::Cap,
    pub dissolve: bool,
}

#[derive(Debug)]
pub struct Regions<'a> {
    question: Question<'a>,
    first: Layer,
    second: Option<Layer>,
    groups: Option<&'a Groups>,
    pub shapes: Layer,
    /// For a split, the rows that each piece comes from.
    pairs: Vec<[usize; 2]>,
    /// For a split, the rows of the first input as it reads them.
    wholes: Option<Layer>,
    /// The rows that were repaired, ascending, each with its first fault.
    pub changed: Vec<(usize, Problem)>,
}

/// The shapes that were made, and for a split their rows.
type Made<T> = (Geometries<T>, Vec<[usize; 2]>);

pub fn find<'a>(
    question: Question<'a>,
    first: &Layer,
    second: Option<&Layer>,
    grid: Option<f64>,
    listener: &dyn Listener,
) -> Result<Regions<'a>> {
    if grid.is_some_and(|step| !(step > 0.0 && step.is_finite())) {
        return Err(Error::Usage("the step of the grid must be positive and finite".to_owned()));
    }
    let (first, second) = match question {
        Question::Overlay(_) => {
            (areas(first, listener)?, second.map(|layer| areas(layer, listener)).transpose()?)
        }
        Question::Clip(_) => {
            (first.clone(), second.map(|layer| areas(layer, listener)).transpose()?)
        }
        Question::Repair(_) => (rings(first, listener)?, None),
        Question::EachOverlay(_) => (only_polygons(first)?, second.map(only_polygons).transpose()?),
        _ => (first.clone(), None),
    };
    let busy = listener.follow(Work::Making);
    let made = |question, listener| {
        if first.space.is_earth() {
            on_earth::make(question, &first, second.as_ref(), grid, listener)
        } else {
            numbers::make(question, &first, second.as_ref(), grid)
        }
    };
    let (shapes, pairs) = made(question, listener)?;
    let wholes = (!pairs.is_empty())
        .then(|| made(Question::Repair(Fill::EvenOdd), &Quiet))
        .transpose()?
        .map(|made| made.0);
    drop(busy);
    let changed = if matches!(question, Question::Repair(_)) && !IS_LEAN {
        changes(&first, &shapes)?
    } else {
        Vec::new()
    };
    let found = Regions { question, first, second, groups: None, shapes, pairs, wholes, changed };
    if grid.is_none() && !matches!(question, Question::Buffer(_) | Question::Simplify { .. }) {
        found.tell_of_hairs(listener);
    }
    Ok(found)
}

/// [`Question::Dissolve`], with each group's value and count.
pub fn dissolve_by<'a>(
    input: &Layer,
    groups: &'a Groups,
    grid: Option<f64>,
    listener: &dyn Listener,
) -> Result<Regions<'a>> {
    Ok(Regions {
        groups: Some(groups),
        ..find(Question::Dissolve(Some(&groups.rows)), input, None, grid, listener)?
    })
}

/// The rows that were invalid, and those that a grid left nothing of.
fn changes(given: &Layer, made: &Layer) -> Result<Vec<(usize, Problem)>> {
    let mut changed = BTreeMap::from_iter(measure::problems(given)?);
    for row in (0..given.len()).filter(|&row| made.is_blank(row) && !given.is_blank(row)) {
        changed.entry(row).or_insert(Problem {
            what: "it has no area on the grid".to_owned(),
            at: None,
            rings: Vec::new(),
        });
    }
    Ok(changed.into_iter().collect())
}

/// The polygons of an operand or a mask.
fn areas(given: &Layer, listener: &dyn Listener) -> Result<Layer> {
    let (file, (polygons, others)) =
        (&given.name, given.clone().with_points_joined(listener)?.polygons()?);
    if polygons.len() == 0 && others > 0 {
        return Err(Error::Input(format!(
            "{file} has no polygons or closed lines; buffer makes polygons of lines, and clip cuts them"
        )));
    } else if others > 0 {
        listener.note(format!(
            "{file}: left out the points and open lines of {}",
            counted(others, "feature")
        ));
    }
    Ok(polygons)
}

fn only_polygons(given: &Layer) -> Result<Layer> {
    match with_shapes!(given.shapes(), |all| all
        .iter()
        .position(|shape| shape.points().count() + shape.lines().count() > 0))
    {
        Some(row) => Err(Error::Input(format!(
            "row {row} of {} has points or lines; an overlay takes polygons, and clip takes any shapes",
            given.name
        ))),
        None => Ok(given.clone()),
    }
}

/// Where there is no polygon, what `measure` would take for some.
fn rings(given: &Layer, listener: &dyn Listener) -> Result<Layer> {
    if with_shapes!(given.shapes(), |all| all.iter().any(|shape| shape.polygons().next().is_some()))
    {
        return Ok(given.clone());
    }
    let (polygons, others) = given.clone().with_points_joined(listener)?.polygons()?;
    if others > 0 || polygons.len() == 0 {
        return Ok(given.clone());
    } else if with_shapes!(given.shapes(), |all| all
        .iter()
        .any(|shape| shape.lines().next().is_some()))
    {
        listener.note(format!("{}: took its closed lines as polygons", given.name));
    }
    Ok(polygons)
}

/// A question whose answer has the type of its input.
fn make<T: Common>(
    question: Question,
    [a, b]: [&Geometries<T>; 2],
    grid: Option<f64>,
) -> Result<Made<T>> {
    let options = grid.map_or(Options::new(), |step| Options::new().grid(step));
    let made = match question {
        Question::EachOverlay(_) | Question::Clip(Kept::Split) if IS_LEAN => unreachable!(),
        Question::Overlay(operation) => overlay::overlay(a, b, operation, options),
        Question::EachOverlay(operation) => each::overlay(a, b, operation, options),
        Question::Dissolve(Some(groups)) => overlay::dissolve_groups(a, groups, options),
        Question::Dissolve(None) | Question::Buffer(_) | Question::InteriorPoint => {
            overlay::dissolve(a, options)
        }
        Question::Simplify { tolerance, each: false } => simplify::simplify(a, tolerance),
        Question::Simplify { tolerance, each: true } => each::simplify(a, tolerance),
        Question::Repair(fill) => overlay::repair(a, fill, options),
        Question::Clip(Kept::Inside) => overlay::clip(a, b, options),
        Question::Clip(Kept::Outside) => overlay::clip_outside(a, b, options),
        Question::Clip(Kept::Split) => {
            return overlay::split(a, b, options)
                .map(|made| (made.pieces, made.pairs))
                .map_err(Error::of_argument);
        }
    };
    Ok((made.map_err(Error::of_argument)?, Vec::new()))
}

/// Any question, in floats.
fn make_in_floats(
    question: Question,
    columns: [&Geometries<f64>; 2],
    grid: Option<f64>,
) -> Result<Made<f64>> {
    match question {
        Question::Buffer(asked) => Ok((asked.of(columns[0])?, Vec::new())),
        Question::InteriorPoint if IS_LEAN => unreachable!(),
        Question::InteriorPoint => Ok((each::interior_point(columns[0])?, Vec::new())),
        _ => make(question, columns, grid),
    }
}

impl Question<'_> {
    /// The same, with its lengths changed.
    fn with_lengths(self, change: impl Fn(f64) -> f64) -> Self {
        match self {
            Self::Buffer(own) => Self::Buffer(Buffer {
                distance: change(own.distance),
                tolerance: own.tolerance.map(change),
                ..own
            }),
            Self::Simplify { tolerance, each } => {
                Self::Simplify { tolerance: change(tolerance), each }
            }
            other => other,
        }
    }
}

impl Buffer {
    fn of(self, shapes: &Geometries<f64>) -> Result<Geometries<f64>> {
        let options = buffer::Options::new().join(self.join).cap(self.cap).dissolve(self.dissolve);
        buffer::buffer(
            shapes,
            self.distance,
            self.tolerance.map_or(options, |own| options.tolerance(own)),
        )
        .map_err(Error::of_argument)
    }
}

/// Shapes whose vertices were rounded a second time, valid again.
fn mended(shapes: &Geometries<f64>) -> Result<Geometries<f64>> {
    Ok(overlay::repair(shapes, Fill::NonZero, Options::new())?)
}

impl Regions<'_> {
    /// For a split, the rows of the inputs that each piece comes from.
    pub fn pairs(&self) -> impl Iterator<Item = [usize; 2]> {
        self.pairs.iter().map(|&[row, zone]| {
            [row, self.second.as_ref().map_or(zone, |zones| zones.origin(zone))]
        })
    }

    /// The row of the first input that each shape comes from, if it comes from one.
    pub fn origins(&self) -> impl Iterator<Item = usize> {
        (0..self.shapes.len()).map_while(|at| self.row(at)).map(|row| self.first.origin(row))
    }

    fn tell_of_hairs(&self, listener: &dyn Listener) {
        let planum_io::AnyGeometries::Float(shapes) = self.shapes.shapes() else { return };
        let largest = shapes
            .vertices()
            .as_flattened()
            .iter()
            .fold(0.0, |largest: f64, value| largest.max(value.abs()));
        let is_thin = |ring: &[[f64; 2]]| {
            let scaled =
                |[x, y]: [f64; 2]| [(x - ring[0][0]) / largest, (y - ring[0][1]) / largest];
            let twice_area: f64 = ring
                .windows(2)
                .map(|edge| [scaled(edge[0]), scaled(edge[1])])
                .map(|[a, b]| a[0] * b[1] - a[1] * b[0])
                .sum();
            twice_area.abs() < HAIR * ring.len() as f64 * 4.0
                && twice_area.abs()
                    < HAIR * (polygon::ring_perimeter(ring).unwrap_or(0.0) / largest)
        };
        let mut counts = [0; 2];
        for polygon in shapes.iter().flat_map(|shape| shape.polygons()) {
            polygon
                .chains()
                .enumerate()
                .filter(|ring| is_thin(ring.1))
                .for_each(|(number, _)| counts[number.min(1)] += 1);
        }
        let found: Vec<_> = counts
            .into_iter()
            .zip(["part", "hole"])
            .filter(|pair| pair.0 > 0)
            .map(|(count, noun)| counted(count, &format!("hair-thin {noun}")))
            .collect();
        if !found.is_empty() {
            let step = if self.first.space.is_earth() {
                "0.01".to_owned()
            } else {
                format!("1e{}", (100.0 * HAIR * largest).log10().floor())
            };
            listener.note(format!("the result has {}, as where borders differ in their last digits; rounding with --grid {step} joins such borders", found.join(" and ")));
        }
    }
}
