//! Matrices, predicates and joins.

use numpy::PyArray1;
use planum::relate::{Matrix, Predicate};
use planum_ops::{Layer, Quiet, join, relate};
use pyo3::prelude::*;

use crate::arrays::matrix;
use crate::call::{Reply, exception, reply};
use crate::column::Column;
use crate::earth::Earth;

fn settled(py: Python, [a, b]: [&Column; 2], earth: &Earth) -> PyResult<[Layer; 2]> {
    let [mut a, mut b] = [a.layer("a"), b.layer("b")];
    earth.run(py, 1, || earth.settle(&mut [&mut a, &mut b]))?;
    Ok([a, b])
}

/// Whether a predicate, by its name or pattern, holds for a matrix.
#[pyfunction]
pub fn satisfies(matrix: &str, predicate: &str) -> PyResult<bool> {
    Ok(matrix
        .parse::<Matrix>()
        .map_err(exception)?
        .satisfies(predicate.parse().map_err(exception)?))
}

#[pyfunction]
pub fn relation<'py>(
    py: Python<'py>,
    a: &Column,
    b: &Column,
    earth: Earth,
    threads: usize,
    draw: bool,
) -> Reply<'py> {
    let [a, b] = settled(py, [a, b], &earth)?;
    reply(py, earth.run(py, threads, || relate::find([&a, &b], None, &Quiet))?, draw, |found| {
        Ok(found.matrix.to_string())
    })
}

/// The matrices that occur, and which of them each row has.
#[pyfunction]
pub fn each_relate<'py>(
    py: Python<'py>,
    a: &Column,
    b: &Column,
    earth: Earth,
    threads: usize,
) -> PyResult<(Vec<Option<String>>, Bound<'py, PyArray1<u32>>)> {
    let ([a, b], mut texts, mut known) =
        (settled(py, [a, b], &earth)?, Vec::new(), std::collections::HashMap::new());
    let numbers = earth.run(py, threads, || relate::matrices([&a, &b]))?.into_iter().map(|own| {
        *known.entry(own).or_insert_with(|| {
            texts.push(own.map(|own| own.to_string()));
            texts.len() as u32 - 1
        })
    });
    let numbers = PyArray1::from_iter(py, numbers);
    Ok((texts, numbers))
}

#[pyfunction]
pub fn each_holds<'py>(
    py: Python<'py>,
    a: &Column,
    b: &Column,
    predicate: &str,
    earth: Earth,
    threads: usize,
) -> PyResult<Bound<'py, PyArray1<bool>>> {
    let ([a, b], predicate) = (settled(py, [a, b], &earth)?, predicate.parse().map_err(exception)?);
    Ok(PyArray1::from_vec(py, earth.run(py, threads, || relate::verdicts([&a, &b], predicate))?))
}

/// `wanted` is the predicate, the greatest distance, and whether a row with no match is paired with -1.
#[pyfunction]
pub fn join_pairs<'py>(
    py: Python<'py>,
    a: &Column,
    b: Option<&Column>,
    wanted: (String, Option<f64>, bool),
    earth: Earth,
    threads: usize,
) -> Reply<'py> {
    let predicate: Predicate = wanted.0.parse().map_err(exception)?;
    let [first, second] = settled(py, [a, b.unwrap_or(a)], &earth)?;
    let pairs = earth.run(py, threads, || {
        let found = join::find(
            &first,
            b.map(|_| &second),
            join::Question::new(predicate, wanted.1)?,
            wanted.2,
            &earth,
        )?;
        Ok(found.pairs().map(|(i, j)| [i as i64, j.map_or(-1, |j| j as i64)]).collect())
    })?;
    matrix(py, pairs)
}
