//! Questions about segments, still or moving.

use numpy::PyArray1;
use planum::Coord;
use planum::segment::{self, Algorithm, Meeting, Options, Pair};
use pyo3::prelude::*;

use crate::arrays::{Indices, Table, choose, indices, run, table};

/// The pairs, their kinds as 0 to 2, and the two ends of what each pair shares.
type Columns = (Vec<[i64; 2]>, Vec<u8>, Vec<[f64; 4]>);

fn columns<T: Coord>(pairs: &[Pair<T>]) -> Columns {
    let ends = |pair: &Pair<T>| {
        let (from, to) = match pair.meeting {
            Meeting::Cross(at) => (at, at),
            Meeting::Touch(at) => (at.to_f64(), at.to_f64()),
            Meeting::Overlap(from, to) => (from.to_f64(), to.to_f64()),
        };
        [from.x, from.y, to.x, to.y]
    };
    let indices = pairs.iter().map(|pair| pair.indices.map(|index| index as i64)).collect();
    (
        indices,
        pairs.iter().map(|pair| pair.meeting.kind() as u8).collect(),
        pairs.iter().map(ends).collect(),
    )
}

/// With `any`, which names an algorithm, it finds at most one pair.
#[pyfunction]
pub fn intersections<'py>(
    segments: &Bound<'py, PyAny>,
    any: Option<&str>,
    ignore_joints: bool,
    threads: usize,
) -> PyResult<(Table<'py, i64>, Bound<'py, PyArray1<u8>>, Table<'py, f64>)> {
    let choices = [
        ("auto", Algorithm::Auto),
        ("sweep", Algorithm::Sweep),
        ("active-list", Algorithm::ActiveList),
        ("brute", Algorithm::BruteForce),
    ];
    let any = any.map(|name| choose("algorithm", name, &choices)).transpose()?;
    let (py, options) = (segments.py(), Options::new().ignore_joints(ignore_joints));
    let (pairs, kinds, ends) =
        with_rows!(segments, 4, |segments| run(py, threads, || Ok(match any {
            Some(algorithm) => columns(
                segment::any_intersection(segments, options.algorithm(algorithm))?.as_slice()
            ),
            None => columns(&segment::intersections_with(segments, options)?),
        })))?;
    Ok((table(py, pairs)?, PyArray1::from_vec(py, kinds), table(py, ends)?))
}

#[pyfunction]
pub fn count_intersections(
    segments: &Bound<'_, PyAny>,
    ignore_joints: bool,
    threads: usize,
) -> PyResult<u64> {
    let options = Options::new().ignore_joints(ignore_joints);
    with_rows!(segments, 4, |rows| run(segments.py(), threads, || segment::count_intersections(
        rows, options
    )))
}

type Collision<'py> = (Indices<'py>, f64, (f64, f64));

#[pyfunction]
pub fn collide<'py>(moving: &Bound<'py, PyAny>, until: f64) -> PyResult<Option<Collision<'py>>> {
    let py = moving.py();
    let found =
        with_rows!(moving, 8, |rows| run(py, 1, || planum::motion::earliest_collision_until(
            rows, until
        )))?;
    Ok(found.map(|collision| {
        (indices(py, collision.indices.into()), collision.time, collision.at.into())
    }))
}
