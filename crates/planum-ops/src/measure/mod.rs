//! The measures and the validity of polygons.

mod answer;

use planum::each;
use planum::geometry::{Builder, GeometryType, Shape};
use planum::polygon::{RingIndex, Winding};
use serde::Serialize;

use crate::earth::rows::Flattened;
use crate::input::Unit;
use crate::text::counted;
use crate::{Error, Layer, Listener, NumberType, Result, Table};

/// The measures of each row of a layer that has a polygon.
#[derive(Debug)]
pub struct Measured {
    polygons: Layer,
    found: Vec<each::Measures>,
}

/// An entry of `polygons`.
#[derive(Debug, Serialize)]
pub struct Measures {
    pub area: f64,
    pub perimeter: f64,
    pub centroid: Option<[f64; 2]>,
    /// That of the shells, if they agree.
    pub winding: Option<&'static str>,
    pub simple: bool,
    pub convex: bool,
    pub valid: bool,
    pub problem: Option<Problem>,
    pub lattice: Option<Lattice>,
}

#[derive(Debug, Serialize)]
pub struct Problem {
    pub what: String,
    #[serde(rename = "where")]
    pub at: Option<[f64; 2]>,
    pub rings: Vec<Ring>,
}

#[derive(Debug, Serialize)]
pub struct Ring {
    pub part: usize,
    pub ring: usize,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Lattice {
    pub interior: u128,
    pub boundary: u128,
}

/// Measures each feature. Lone points and open lines are left out, with a note.
pub fn features(layer: &Layer, listener: &dyn Listener) -> Result<Measured> {
    let (file, (polygons, others)) = (&layer.name, layer.polygons()?);
    if polygons.len() == 0 && others > 0 {
        return Err(Error::Input(format!("{file}: there are no polygons or closed lines")));
    } else if others > 0 {
        let features = counted(others, "feature");
        listener.note(format!("{file}: left out the points and open lines of {features}"));
    }
    let measured = Measured::new(polygons)?;
    let largest =
        |of: fn(&each::Measures) -> f64| measured.found.iter().map(of).fold(0.0, f64::max);
    listener.measure("area", largest(|one| one.area.abs()));
    listener.measure("perimeter", largest(|one| one.perimeter));
    Ok(measured)
}

/// Measures all the rows together, as one multipolygon.
pub fn as_one(layer: &Layer) -> Result<Measured> {
    match layer.polygons()? {
        (polygons, 0) => Measured::new(polygons.merged()?),
        _ => Err(Error::Input("only polygons and closed lines can be measured".to_owned())),
    }
}

/// The first fault of each row whose polygons are not valid.
pub(crate) fn problems(layer: &Layer) -> Result<Vec<(usize, Problem)>> {
    let (rows, suspects) = with_shapes!(layer.shapes(), |all| {
        let (mut column, mut rows) = (Builder::new(), Vec::new());
        for (row, (shape, is_valid)) in all.iter().zip(each::is_valid(all)).enumerate() {
            // The members of a collection may overlap, and the antimeridian may hide a fault or feign one.
            if !is_valid
                || layer.space.is_earth()
                || shape.geometry_type() == Some(GeometryType::GeometryCollection)
            {
                column.push(GeometryType::MultiPolygon, shape.polygons().map(Shape::chains))?;
                rows.push(row);
            }
        }
        (rows, layer.with_shapes(column.finish()?))
    });
    let measured = Measured::new(suspects)?;
    Ok(rows
        .into_iter()
        .enumerate()
        .filter_map(|(at, row)| Some((row, measured.get(at).problem?)))
        .collect())
}

impl Measured {
    pub fn has_invalid(&self) -> bool {
        self.found.iter().any(|one| one.problem.is_some())
    }

    /// The row of the input that each polygon comes from.
    pub fn origins(&self) -> impl Iterator<Item = usize> {
        (0..self.found.len()).map(|row| self.polygons.origin(row))
    }

    fn new(polygons: Layer) -> Result<Self> {
        if polygons.space.is_earth() {
            return Ok(Self { found: Flattened::new(polygons.floats()?)?.measure()?, polygons });
        }
        let has_lattice = polygons.number_type() == NumberType::Whole(Unit::default());
        let found = with_shapes!(polygons.shapes(), |shapes| each::measure(shapes, has_lattice));
        Ok(Self { polygons, found })
    }

    pub fn get(&self, row: usize) -> Measures {
        let (one, unit) = (&self.found[row], self.polygons.unit());
        Measures {
            area: unit.area(one.area),
            perimeter: unit.length(one.perimeter),
            centroid: one.centroid.map(|at| unit.place(at)),
            winding: one.winding.map(|winding| match winding {
                Winding::Clockwise => "clockwise",
                Winding::CounterClockwise => "counter-clockwise",
            }),
            simple: one.simple,
            convex: one.convex,
            valid: one.problem.is_none(),
            problem: one.problem.map(|problem| Problem {
                what: problem.kind.to_string(),
                at: problem.at.map(|at| unit.place(at)),
                rings: ([problem.ring].into_iter().chain(problem.other))
                    .map(|RingIndex { part, ring }| Ring { part, ring })
                    .collect(),
            }),
            lattice: one
                .lattice
                .map(|all| Lattice { interior: all.interior, boundary: all.boundary }),
        }
    }
}

/// Whether the ring through some points never meets itself.
pub fn is_simple(ring: &Table<2>) -> Result<bool> {
    Ok(with_rows!(ring.array(), |points| planum::polygon::is_simple(points))?)
}
