//! The arguments of a call, as tables and layers.

use std::borrow::Cow;
use std::sync::{Mutex, PoisonError};

use planum::Geometries;
use planum::geometry::{GeometryType, Layout};
use planum_io::{AnyGeometries, parse_wkb};
use planum_ops::{Array, Error, Layer, Listener, Result, Table};
use serde_json::Value;

use crate::options::Options;

#[derive(Debug)]
pub enum Argument {
    Numbers(Vec<f64>),
    /// Text, or rows of shapes: each its length in four bytes, and then its WKB.
    Bytes(Vec<u8>),
}

#[derive(Debug)]
pub struct Request {
    pub options: Options,
    arguments: Vec<Argument>,
    notes: Mutex<Vec<String>>,
}

impl Listener for Request {
    fn note(&self, message: String) {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).push(message);
    }
}

pub fn table<'a, const N: usize>(rows: &'a [[f64; N]]) -> Table<'a, N> {
    Table::borrowed("the input", Array::F64(rows))
}

fn shapes(mut bytes: &[u8], name: &str) -> Result<Geometries<f64>> {
    let rows = std::iter::from_fn(|| {
        let (length, rest) = bytes.split_first_chunk()?;
        let row;
        (row, bytes) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        Some(Some(row))
    });
    let read = parse_wkb(rows).map_err(|error| Error::Input(format!("{name}: {}", error.cause)))?;
    let AnyGeometries::Float(shapes) = read.column() else { unreachable!("WKB holds floats") };
    Ok(shapes.clone())
}

impl Request {
    /// The name of the operation, and its request.
    pub fn new(mut arguments: Vec<Argument>, json_length: usize) -> (String, Self) {
        let Some(Argument::Bytes(last)) = arguments.pop() else { unreachable!("JSON comes last") };
        let mut parts = serde_json::from_str(&String::from_utf8_lossy(&last[..json_length]))
            .unwrap_or(Value::Null);
        let mut object = |at| {
            parts.get_mut(at).and_then(Value::as_object_mut).map(std::mem::take).unwrap_or_default()
        };
        let options = Options::new(object(1), object(2));
        (
            parts[0].as_str().unwrap_or_default().to_owned(),
            Self { options, arguments, notes: Mutex::default() },
        )
    }

    pub fn into_notes(self) -> Vec<String> {
        self.notes.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn len(&self) -> usize {
        self.arguments.len()
    }

    pub fn bytes(&self, at: usize) -> &[u8] {
        if let Argument::Bytes(bytes) = &self.arguments[at] { bytes } else { &[] }
    }

    /// Shapes give their vertices as points, and their edges as segments.
    pub fn rows<const N: usize>(
        &self,
        at: usize,
        name: &'static str,
    ) -> Result<Cow<'_, [[f64; N]]>> {
        Ok(match &self.arguments[at] {
            Argument::Numbers(all) => all.as_chunks().0.into(),
            Argument::Bytes(bytes) => {
                self.flat(&shapes(bytes, name)?, N, name)?.as_chunks().0.to_vec().into()
            }
        })
    }

    fn flat(&self, shapes: &Geometries<f64>, width: usize, name: &str) -> Result<Vec<f64>> {
        if width == 2 {
            return Ok(shapes.vertices().as_flattened().to_vec());
        } else if width > 4 {
            return Err(Error::Input(format!(
                "{name}: geometries cannot give rows of {width} numbers"
            )));
        }
        let edges = Vec::from_iter(shapes.iter().flat_map(|shape| shape.edges()));
        match shapes.iter().any(|shape| shape.points().next().is_some()) {
            true if edges.is_empty() => {
                return Err(Error::Input(format!(
                    "{name}: there are only points, but segments are needed"
                )));
            }
            true => self.note(format!("{name}: left out its points")),
            false => {}
        }
        Ok(edges.into_flattened().into_flattened())
    }

    /// Rows of numbers are points, or the vertices of one line or polygon, as `flat` says.
    pub fn layer(&self, at: usize, name: &'static str, flat: GeometryType) -> Result<Layer> {
        let shapes = match &self.arguments[at] {
            Argument::Bytes(bytes) => shapes(bytes, name)?,
            Argument::Numbers(all) => {
                let (vertices, mut layout) = (all.as_chunks().0, Layout::new());
                if let Some(index) = all.iter().position(|value| !value.is_finite()) {
                    return Err(planum::Error::NonFinite { index: index / 2 }.into());
                }
                let (rows, length) = match flat {
                    GeometryType::Point => (vertices.len(), 1),
                    _ => (vertices.len().min(1), vertices.len()),
                };
                (0..rows).try_for_each(|_| layout.push(flat, [[length]]))?;
                Geometries::new(layout, vertices.to_vec())?
            }
        };
        Ok(Layer::new(name, AnyGeometries::Float(shapes)))
    }

    /// The argument at this place, as polygons, if there are so `many`.
    pub fn polygons_if(&self, many: usize, at: usize, name: &'static str) -> Result<Option<Layer>> {
        (self.len() >= many).then(|| self.layer(at, name, GeometryType::Polygon)).transpose()
    }
}
