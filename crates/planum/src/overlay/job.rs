//! Each question, in one of the two working types, so that it is compiled only for those.

use std::any::{Any, TypeId};
use std::iter::once;

use super::engine::Engine;
use super::{Fill, Operation, Options, clip};
use crate::each::parts::rings;
use crate::each::rows::build_with;
use crate::geometry::{Builder, GeometryType, Shape};
use crate::kernel::working::Working;
use crate::polygon::{Validator, Winding, winding_of};
use crate::topology::lattice::Lattice;
use crate::{Coord, Error, Geometries, Point, Result, locate};

#[derive(Clone, Copy)]
pub(crate) enum Job<'a> {
    Overlay(Operation),
    Rows(Operation),
    Dissolve(&'a [&'a [usize]]),
    Repair(Fill),
    Clip { is_inside: bool },
    Split,
}

/// The shapes, and for [`Job::Split`] the rows that each comes from.
pub(crate) type Made<T> = (Geometries<T>, Vec<[usize; 2]>);

/// The same column in another type. Unless they are the same, an `f64` must hold each value, or be meant to round it.
pub(crate) fn cast<T: Coord, U: Coord>(column: &Geometries<T>) -> Result<Geometries<U>> {
    match (column as &dyn Any).downcast_ref::<Geometries<U>>() {
        Some(same) => Ok(same.clone()),
        None => column.map(|vertex| vertex.map(|value| U::near(value.approx()))),
    }
}

pub(crate) fn run<T: Coord>(
    job: Job<'_>,
    first: &Geometries<T>,
    second: Option<&Geometries<T>>,
    options: Options,
) -> Result<Made<T>> {
    if options.grid.is_some_and(|step| {
        !(step > 0.0 && step.is_finite()) || (T::INTEGER && step.fract() != 0.0)
    }) {
        let expected = if T::INTEGER {
            "a positive whole number, as the coordinates are whole"
        } else {
            "positive and finite"
        };
        return Err(Error::InvalidArgument { name: "the step of the grid", expected });
    }
    let lattice = Lattice::new(options.grid, TypeId::of::<T>() == TypeId::of::<f32>());
    let none = Geometries::default();
    let second = second.unwrap_or(&none);
    if !T::INTEGER {
        let (made, pairs) = in_floats(job, [cast(first)?, cast(second)?], lattice)?;
        return Ok((cast(&made)?, pairs));
    }
    let (made, pairs) = in_whole_numbers(job, [cast(first)?, cast(second)?], lattice)?;
    let narrowed = cast(&made)?;
    // A grid may round a value out of a narrow type.
    if options.grid.is_some() && cast::<T, i64>(&narrowed)?.vertices() != made.vertices() {
        return Err(Error::Overflow);
    }
    Ok((narrowed, pairs))
}

#[inline(never)]
fn in_floats(job: Job<'_>, columns: [Geometries<f64>; 2], lattice: Lattice) -> Result<Made<f64>> {
    work(job, columns, lattice)
}

#[inline(never)]
fn in_whole_numbers(
    job: Job<'_>,
    columns: [Geometries<i64>; 2],
    lattice: Lattice,
) -> Result<Made<i64>> {
    work(job, columns, lattice)
}

fn work<T: Working>(
    job: Job<'_>,
    mut columns: [Geometries<T>; 2],
    lattice: Lattice,
) -> Result<Made<T>> {
    for column in columns.iter_mut().filter(|_| lattice.is_grid()) {
        *column = column.map(|vertex| vertex.map(|value| lattice.snap(value)))?;
    }
    let [a, b] = &columns;
    let is_one_large = |all: &Geometries<T>| {
        all.len() == 1 && a.len() != b.len() && all.vertices().len() > clip::LARGE
    };
    let rows = match job {
        Job::Clip { is_inside } => return Ok((clip::clip(a, b, is_inside, lattice)?, Vec::new())),
        Job::Split => return clip::split(a, b, lattice),
        Job::Rows(operation @ (Operation::Intersection | Operation::Difference))
            if is_one_large(b) =>
        {
            return Ok((
                clip::overlay_with_one(a, b, operation == Operation::Intersection, lattice)?,
                Vec::new(),
            ));
        }
        Job::Rows(Operation::Intersection) if is_one_large(a) => {
            return Ok((clip::overlay_with_one(b, a, true, lattice)?, Vec::new()));
        }
        Job::Overlay(_) => 1,
        Job::Rows(_) if a.len() == 1 => b.len(),
        Job::Dissolve(groups) => groups.len(),
        Job::Rows(_) | Job::Repair(_) => a.len(),
    };
    let made = build_with(
        rows,
        a.vertices().len() + b.vertices().len(),
        |(engine, validator): &mut (Engine<T>, Validator<T>), row, column| {
            engine.walks.lattice = lattice;
            let (operands, operation) = match job {
                Job::Overlay(operation) => ([a.whole(), b.whole()], operation),
                Job::Rows(operation) => {
                    ([a, b].map(|all| all.row(row.min(all.len() - 1))), operation)
                }
                Job::Dissolve(groups) => {
                    return engine.dissolve(a, groups[row].iter().map(|&row| a.row(row)), column);
                }
                Job::Repair(fill) => return engine.repair(validator, a.row(row), fill, column),
                Job::Clip { .. } | Job::Split => return Ok(()),
            };
            if operands.iter().any(|shape| shape.geometry_type().is_none()) {
                column.push_null();
                return Ok(());
            }
            engine.graph.edges.load(&operands.map(once), Fill::EvenOdd);
            engine.make_polygons(operation)?;
            engine.push_row(column, GeometryType::Polygon)
        },
    );
    Ok((made?, Vec::new()))
}

impl<T: Working> Engine<T> {
    fn dissolve<'a>(
        &mut self,
        all: &Geometries<T>,
        shapes: impl Iterator<Item = Shape<'a, T>> + Clone,
        column: &mut Builder<T>,
    ) -> Result<()> {
        self.graph.edges.load(std::slice::from_ref(&shapes), Fill::EvenOdd);
        self.make_polygons(Operation::Union)?;
        if shapes
            .clone()
            .flat_map(Shape::parts)
            .any(|part| part.geometry_type() != Some(GeometryType::Polygon))
        {
            self.merge_others(shapes.clone(), || locate::Index::of_shapes(all, shapes))?;
        }
        self.push_row(column, GeometryType::Polygon)
    }

    fn repair(
        &mut self,
        validator: &mut Validator<T>,
        shape: Shape<'_, T>,
        fill: Fill,
        column: &mut Builder<T>,
    ) -> Result<()> {
        let Some(geometry_type) =
            shape.geometry_type().filter(|_| shape.polygons().next().is_some())
        else {
            return column.push_shape(shape);
        };
        if validator.find_problem(rings(shape), shape.vertices().len()).is_some() {
            self.graph.edges.load(&[once(shape)], fill);
            self.make_polygons(Operation::Union)?;
            self.points.extend(shape.points().map(Point::from));
            for line in shape.lines() {
                self.lines.points.extend(line.iter().map(|&vertex| Point::from(vertex)));
                self.lines.finish(1);
            }
            return self.push_row(column, GeometryType::Polygon);
        } else if geometry_type != GeometryType::GeometryCollection {
            return column.push(geometry_type, shape.parts().map(wound));
        }
        column.push_empty(geometry_type)?;
        shape.members().try_for_each(|member| {
            column.push_member(
                member.geometry_type().unwrap_or(geometry_type),
                member.parts().map(wound),
            )
        })
    }
}

/// The chains of a part. If it is a valid polygon, they are closed and run the right way, from the same vertex.
fn wound<T: Coord>(part: Shape<'_, T>) -> impl Iterator<Item = impl Iterator<Item = [T; 2]>> {
    let is_polygon = part.geometry_type() == Some(GeometryType::Polygon);
    part.chains().enumerate().map(move |(number, chain)| {
        let len = chain.len() + usize::from(is_polygon && chain.first() != chain.last());
        let wrong = if number == 0 { Winding::Clockwise } else { Winding::CounterClockwise };
        let is_reversed = is_polygon && winding_of(chain) == Some(wrong);
        (0..len).map(move |at| {
            *chain.get(if is_reversed { len - 1 - at } else { at }).unwrap_or(&chain[0])
        })
    })
}
