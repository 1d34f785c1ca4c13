//! Row-by-row answers on the Earth: measured along geodesics, or found in each row's own projection.

use planum::geometry::{Builder, GeometryType};
use planum::{Geometries, Point, each};

use super::geodesic::{self, Place};
use super::{Local, unwrap};
use crate::{Layer, Listener, Result};

/// The area and the length of each row.
pub fn measures(layer: &Layer) -> Result<Vec<[f64; 2]>> {
    Ok(each::map(&unwrap::with_parallels(layer.floats()?)?, geodesic::measures))
}

/// A column with each row in a projection of its own.
#[derive(Debug)]
pub struct Flattened {
    shapes: Geometries<f64>,
    pub(crate) locals: Vec<Local>,
    pub(crate) flat: Geometries<f64>,
}

/// Changes each vertex, given its row.
fn map_rows(
    column: &Geometries<f64>,
    change: impl Fn(usize, Place) -> Place + Sync,
) -> Result<Geometries<f64>> {
    let owned = column
        .iter()
        .enumerate()
        .flat_map(|(row, shape)| shape.vertices().iter().map(move |&vertex| (row, vertex)));
    let mut changed =
        super::map(&owned.collect::<Vec<_>>(), |&(row, vertex)| change(row, vertex)).into_iter();
    Ok(column.map(|_| changed.next().unwrap_or_default())?)
}

impl Flattened {
    /// However wide its rows are.
    pub fn new(shapes: Geometries<f64>) -> Result<Self> {
        let shapes = unwrap::with_parallels(shapes)?;
        let locals = each::map(&shapes, |shape| Local::about(shape.vertices()));
        let flat = map_rows(&shapes, |row, place| locals[row].flatten(place))?;
        Ok(Self { shapes, locals, flat })
    }

    /// Tells of the scale error of the widest row, or refuses it by its `title`.
    pub fn checked(self, title: impl Fn(usize) -> String, listener: &dyn Listener) -> Result<Self> {
        self.check_made(&Geometries::default(), title, listener).map(|()| self)
    }

    /// As [`Self::checked`], with the shapes that were `made` of the rows.
    pub(crate) fn check_made(
        &self,
        made: &Geometries<f64>,
        title: impl Fn(usize) -> String,
        listener: &dyn Listener,
    ) -> Result<()> {
        let rows = self.flat.iter().enumerate().chain(made.iter().enumerate());
        check(rows.map(|(row, shape)| (row, Local::reach(shape.vertices()))), title, listener)
    }

    /// Shapes that were made row by row in the projections, in degrees.
    pub(crate) fn lift(&self, made: &Geometries<f64>) -> Result<Geometries<f64>> {
        map_rows(made, |row, point| self.locals[row].lift(point))
    }

    pub fn centroids(&self) -> Result<Geometries<f64>> {
        self.lift(&each::centroid(&self.flat)?)
    }

    pub fn rectangles(&self) -> Result<Geometries<f64>> {
        self.lift(&each::enclosing_rectangle(&self.flat)?)
    }

    pub fn circles(&self) -> Vec<Option<(Point<f64>, f64)>> {
        let lift = |(circle, local): (Option<(Point<f64>, f64)>, &Local)| {
            circle.map(|(centre, radius)| (local.lift(centre.into()).into(), radius))
        };
        each::enclosing_circle(&self.flat).into_iter().zip(&self.locals).map(lift).collect()
    }

    /// Their corners are vertices of the rows, unchanged.
    pub fn hulls(&self) -> Result<Geometries<f64>> {
        let mut column = Builder::new();
        for (corners, shape) in each::map(&self.flat, |shape| planum::convex_hull(shape.vertices()))
            .into_iter()
            .zip(self.shapes.iter())
        {
            let mut ring: Vec<_> =
                corners?.into_iter().map(|corner| shape.vertices()[corner]).collect();
            match ring.len() {
                _ if shape.geometry_type().is_none() => column.push_null(),
                0 => column.push_empty(GeometryType::GeometryCollection)?,
                1 => column.push(GeometryType::Point, [[ring]])?,
                2 => column.push(GeometryType::LineString, [[ring]])?,
                _ => {
                    ring.push(ring[0]);
                    column.push(GeometryType::Polygon, [[ring]])?;
                }
            }
        }
        Ok(column.finish()?)
    }

    /// The rows in the planes where their form is judged: as written, or if they cross the antimeridian, in
    /// their projections. And for each row, whether it does.
    fn forms(&self) -> Result<(Geometries<f64>, Vec<bool>)> {
        let jumps: Vec<bool> =
            self.shapes.iter().map(|shape| shape.edges().any(unwrap::jumps)).collect();
        let chosen = self.shapes.iter().zip(self.flat.iter()).zip(&jumps);
        let mut vertices =
            chosen.flat_map(|((own, flat), &jumps)| if jumps { flat } else { own }.vertices());
        Ok((self.shapes.map(|own| vertices.next().copied().unwrap_or(own))?, jumps))
    }

    pub fn are_valid(&self) -> Result<Vec<bool>> {
        Ok(each::is_valid(&self.forms()?.0))
    }

    pub(crate) fn measure(&self) -> Result<Vec<each::Measures>> {
        let ((forms, jumps), centroids) = (self.forms()?, self.centroids()?);
        let (mut all, sizes) =
            (each::measure(&forms, false), each::map(&self.shapes, geodesic::measures));
        for (row, (one, centroid)) in all.iter_mut().zip(centroids.iter()).enumerate() {
            [one.area, one.perimeter] = sizes[row];
            one.centroid = one.centroid.and(centroid.points().next()).map(Point::from);
            if let Some(problem) = one.problem.as_mut().filter(|_| jumps[row]) {
                problem.at = problem.at.map(|at| self.locals[row].lift(at.into()).into());
            }
        }
        Ok(all)
    }
}

fn check(
    reaches: impl Iterator<Item = (usize, f64)>,
    title: impl Fn(usize) -> String,
    listener: &dyn Listener,
) -> Result<()> {
    let widest = reaches.max_by(|a, b| a.1.total_cmp(&b.1));
    widest.map_or(Ok(()), |(row, reach)| Local::check(reach, &title(row), listener))
}

/// As [`each::distance`]. Between points it is a geodesic, and otherwise that in a local projection:
/// about each pair, or about the one shape that is set against all.
pub(crate) fn distances(layers: [&Layer; 2], listener: &dyn Listener) -> Result<Vec<f64>> {
    let [first, second] = [
        unwrap::with_parallels(layers[0].floats()?)?,
        unwrap::with_parallels(layers[1].floats()?)?,
    ];
    // Where the rows do not pair up, the planar call says so.
    let rows = if first.len() == second.len() || second.len() == 1 {
        first.len()
    } else if first.len() == 1 {
        second.len()
    } else {
        return Ok(each::distance(&first, &second)?);
    };
    let own = |row: usize| {
        [&first, &second]
            .map(|all| all.get(row.min(all.len() - 1)).map_or(&[][..], |shape| shape.vertices()))
    };
    let rows: Vec<usize> = (0..rows).collect();
    if rows.iter().all(|&row| own(row).iter().all(|vertices| vertices.len() <= 1)) {
        return Ok(super::map(&rows, |&row| {
            if let [&[from], &[to]] = own(row) { geodesic::distance(from, to) } else { f64::NAN }
        }));
    }
    let locals = match [&first, &second].into_iter().find(|column| column.len() < rows.len()) {
        Some(lone) => vec![Local::about(lone.vertices()); rows.len()],
        None => super::map(&rows, |&row| Local::about(&own(row).concat())),
    };
    let flatten = |column| map_rows(column, |row, place| locals[row].flatten(place));
    let flat = [flatten(&first)?, flatten(&second)?];
    let reaches = flat
        .iter()
        .flat_map(|column| column.iter().map(|shape| Local::reach(shape.vertices())).enumerate());
    check(reaches, |row| format!("row {row}"), listener)?;
    Ok(each::distance(&flat[0], &flat[1])?)
}
