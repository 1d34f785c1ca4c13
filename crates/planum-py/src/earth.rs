//! The argument `earth`, and the warnings about coordinate systems.

use std::sync::Mutex;

use planum_ops::Listener;
use planum_ops::earth::{Placed, Wanted, settle};
use pyo3::prelude::*;

use crate::call::{run, warn};

/// Whether a call works on the Earth. If so, its notes become warnings.
#[derive(Debug)]
pub struct Earth {
    pub is_asked: bool,
    /// They wait here while the GIL is released.
    notes: Option<Mutex<Vec<String>>>,
}

impl FromPyObject<'_, '_> for Earth {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        object.is_truthy().map(Self::new)
    }
}

impl Listener for Earth {
    fn note(&self, message: String) {
        self.notes
            .iter()
            .flat_map(Mutex::lock)
            .for_each(|mut notes| notes.push(in_python(&message)));
    }
}

/// A message, with the command's options for systems as Python has them.
pub fn in_python(message: &str) -> String {
    let options = [
        (" --input-crs", " Geometries(crs=)"),
        (" --crs", " to_crs"),
        (" --earth", " earth=True"),
        (" --max-added", " max_added"),
        (" --grid ", " grid="),
        (" --points", " delaunay"),
    ];
    options.iter().fold(message.to_owned(), |message, (option, own)| message.replace(option, own))
}

impl Earth {
    pub fn new(is_asked: bool) -> Self {
        Self { is_asked, notes: is_asked.then(Mutex::default) }
    }

    /// One that warns, though it stays in the plane.
    pub fn warning() -> Self {
        Self { is_asked: false, ..Self::new(true) }
    }

    /// One that warns or is silent, wherever it works.
    pub fn telling(is_asked: bool, warns: bool) -> Self {
        Self { is_asked, ..Self::new(warns) }
    }

    /// As [`run`], and then gives the warnings.
    pub fn run<R: Send>(
        &self,
        py: Python,
        threads: usize,
        work: impl FnOnce() -> planum_ops::Result<R> + Send,
    ) -> PyResult<R> {
        let answer = run(py, threads, work)?;
        let notes = self
            .notes
            .iter()
            .flat_map(Mutex::lock)
            .flat_map(|mut notes| std::mem::take(&mut *notes));
        for note in notes {
            warn(py, &note)?;
        }
        Ok(answer)
    }

    /// Checks the inputs of a call, which the package has brought into one system.
    pub fn settle<'a>(&self, inputs: &mut [&mut (dyn Placed + 'a)]) -> planum_ops::Result<()> {
        let is_needed = self.is_asked
            || inputs.len() > 1 && inputs.iter_mut().any(|input| input.space().is_lon_lat);
        if is_needed {
            settle(inputs, &Wanted { earth: self.is_asked, ..Wanted::default() }, self)
        } else {
            Ok(())
        }
    }

    #[inline]
    pub fn settled<P: Placed + Send>(&self, py: Python, mut input: P) -> PyResult<P> {
        if self.is_asked {
            self.run(py, 1, || self.settle(&mut [&mut input]))?;
        }
        Ok(input)
    }
}
