//! Questions about polygons: their measures, what they hold, and how near other shapes they come.

use numpy::{Element, PyArray1, PyReadonlyArray2};
use planum::locate::{self, Place};
use planum::polygon::{self, Winding, multi};
use planum::proximity::{ConvexPolygon, Separation, Set, nearest};
use planum::{Coord, Error};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::{Indices, Polygons, chains, polygons, rows, run};

#[pyfunction]
pub fn is_simple(ring: &Bound<'_, PyAny>) -> PyResult<bool> {
    with_rows!(ring, 2, |points| run(ring.py(), 1, || polygon::is_simple(points)))
}

/// The area and the perimeter.
#[pyfunction]
pub fn ring_measures(ring: &Bound<'_, PyAny>) -> PyResult<(f64, f64)> {
    with_rows!(ring, 2, |points| run(ring.py(), 1, || Ok((
        polygon::ring_area(points)?,
        polygon::ring_perimeter(points)?
    ))))
}

#[pyfunction]
pub fn measure<'py>(parts: &Bound<'py, PyAny>, whole: bool) -> PyResult<Bound<'py, PyDict>> {
    if whole { measure_as::<i64>(parts, true) } else { measure_as::<f64>(parts, false) }
}

fn measure_as<'py, T: Coord + Element>(
    parts: &Bound<'py, PyAny>,
    whole: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let (py, borrowed) = (parts.py(), parts.extract::<Polygons<T>>()?);
    let (parts, found) = (polygons(&borrowed)?, PyDict::new(py));
    let (rings, problem) = (parts.concat(), run(py, 1, || multi::find_problem(&parts))?);
    let valid = problem.is_none();
    macro_rules! put {
        ($name:literal, $value:expr) => {
            found.set_item($name, run(py, 1, || Ok($value))?)?
        };
    }
    put!("area", multi::area(&parts)?);
    put!("perimeter", multi::perimeter(&parts)?);
    put!("centroid", multi::centroid(&parts)?.map(|at| (at.x, at.y)));
    put!("simple", valid || rings.iter().all(|ring| polygon::is_simple(ring) == Ok(true)));
    put!("convex", rings.len() == 1 && polygon::is_convex(rings[0])?);
    put!("valid", valid);
    put!(
        "problem",
        problem
            .as_ref()
            .map(|problem| (problem.kind.to_string(), problem.at.map(|at| (at.x, at.y))))
    );
    put!(
        "lattice",
        (valid && whole)
            .then(|| multi::lattice_points(&parts))
            .transpose()?
            .map(|all| (all.interior, all.boundary))
    );
    put!("winding", {
        let shells = parts.iter().filter_map(|part| part.first());
        let mut windings =
            shells.map(|shell| polygon::winding(shell)).collect::<Result<Vec<_>, _>>()?;
        windings.dedup();
        match windings[..] {
            [Some(Winding::Clockwise)] => Some("clockwise"),
            [Some(Winding::CounterClockwise)] => Some("counter-clockwise"),
            _ => None,
        }
    });
    Ok(found)
}

/// Prepared features, in one of the two types that hold all four.
#[pyclass(frozen)]
#[derive(Debug)]
pub struct Index(Prepared);

#[derive(Debug)]
enum Prepared {
    Whole(locate::Index<i64>),
    Float(locate::Index<f64>),
}

fn prepare<T: Coord + Element>(features: &Bound<'_, PyAny>) -> PyResult<locate::Index<T>> {
    let borrowed: Vec<Polygons<T>> = features.extract()?;
    let shapes = borrowed.iter().map(polygons).collect::<PyResult<Vec<_>>>()?;
    run(features.py(), 1, || locate::Index::of_features(&shapes))
}

/// Locates narrower points a batch at a time, so that they are never all copied.
fn widened<S: Copy + Into<T>, T: Coord>(
    index: &locate::Index<T>,
    points: &[[S; 2]],
) -> planum::Result<Vec<Place>> {
    let mut places = Vec::with_capacity(points.len());
    for batch in points.chunks(1 << 17) {
        let batch: Vec<[T; 2]> = batch.iter().map(|point| point.map(Into::into)).collect();
        places.extend(index.locate_all(&batch).map_err(|error| match error {
            Error::NonFinite { index } => Error::NonFinite { index: places.len() + index },
            other => other,
        })?);
    }
    Ok(places)
}

#[pymethods]
impl Index {
    #[new]
    fn new(features: &Bound<'_, PyAny>, whole: bool) -> PyResult<Self> {
        Ok(Self(if whole {
            Prepared::Whole(prepare(features)?)
        } else {
            Prepared::Float(prepare(features)?)
        }))
    }

    /// Each point's location, and its feature or -1 if those are wanted.
    fn locate<'py>(
        &self,
        points: &Bound<'py, PyAny>,
        with_features: bool,
        threads: usize,
    ) -> PyResult<(Bound<'py, PyArray1<i8>>, Indices<'py>)> {
        let py = points.py();
        let places = match &self.0 {
            Prepared::Whole(index) if points.cast::<numpy::PyArray2<i64>>().is_ok() => {
                with_rows!([i64], points, 2, |rows| run(py, threads, || index.locate_all(rows)))
            }
            Prepared::Float(index) if points.cast::<numpy::PyArray2<f64>>().is_ok() => {
                with_rows!([f64], points, 2, |rows| run(py, threads, || index.locate_all(rows)))
            }
            Prepared::Whole(index) => {
                with_rows!([i32], points, 2, |rows| run(py, threads, || widened(index, rows)))
            }
            Prepared::Float(index) => {
                with_rows!([f32, i32], points, 2, |rows| run(py, threads, || widened(index, rows)))
            }
        }?;
        let features = if with_features { &places[..] } else { &[] }
            .iter()
            .map(|place| place.feature().map_or(-1, |at| at as i64));
        Ok((
            PyArray1::from_iter(py, places.iter().map(|place| place.location() as i8)),
            PyArray1::from_iter(py, features),
        ))
    }
}

/// Lone points, lines and polygons.
type Shapes<'py, T> = (PyReadonlyArray2<'py, T>, Vec<PyReadonlyArray2<'py, T>>, Polygons<'py, T>);

#[pyfunction]
pub fn distance<'py>(
    both: &Bound<'py, PyAny>,
    whole: bool,
    hulls: bool,
    threads: usize,
) -> PyResult<Bound<'py, PyAny>> {
    if whole {
        distance_as::<i64>(both, hulls, threads)
    } else {
        distance_as::<f64>(both, hulls, threads)
    }
}

/// The distance, whether they meet, the nearest points, and for hulls a separating line.
fn distance_as<'py, T: Coord + Element + IntoPyObject<'py>>(
    both: &Bound<'py, PyAny>,
    hulls: bool,
    threads: usize,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, borrowed) = (both.py(), both.extract::<Vec<Shapes<T>>>()?);
    let (mut sets, mut convex) = (Vec::new(), Vec::new());
    for (points, lines, areas) in &borrowed {
        let (points, lines, areas) = (rows::<T, 2>(points)?, chains(lines)?, polygons(areas)?);
        let mut set = Set::new();
        run(py, threads, || {
            if hulls {
                let hull = ConvexPolygon::hull_of(
                    &[points.to_vec(), lines.concat(), areas.concat().concat()].concat(),
                )?;
                set.add_polygon(&[hull.corners()])?;
                convex.push(hull);
                return Ok(());
            }
            set.add_points(points)?;
            lines.iter().try_for_each(|line| set.add_line(line).map(drop))?;
            areas.iter().try_for_each(|rings| set.add_polygon(rings).map(drop))
        })?;
        sets.push(set);
    }
    let [first, second] = &sets[..] else {
        return Err(pyo3::exceptions::PyTypeError::new_err("expected two sets"));
    };
    let found = run(py, threads, || nearest(first, second))?;
    let separator =
        convex.first().zip(convex.last()).and_then(|(a, b)| a.separation(b)).map(|line| {
            let (kind, a, b) = match line {
                Separation::EdgeOfFirst(a, b) => ("edge_of_first", a, b),
                Separation::EdgeOfSecond(a, b) => ("edge_of_second", a, b),
                Separation::Across(a, b) => ("across", a, b),
            };
            (kind, (a.x, a.y), (b.x, b.y))
        });
    let points = found.sites.map(|site| (site.point.x, site.point.y));
    Ok((found.distance, found.meet, points, separator).into_pyobject(py)?.into_any())
}
