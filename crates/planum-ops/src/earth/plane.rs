//! The plane in which an operation decides, and the way from there back to its input's coordinates.

use std::collections::HashMap;
use std::sync::OnceLock;

use planum::Point;

use super::geodesic::Place;
use super::{Local, unwrap};
use crate::input::{Common, Coordinate, Unit};
use crate::{Array, Layer, Listener, Result, Table, Written};

/// The input's own plane, or on the Earth a local projection.
#[derive(Debug, Default)]
pub(crate) struct Plane {
    pub unit: Unit,
    projection: Option<Box<Projection>>,
}

#[derive(Debug)]
struct Projection {
    local: Local,
    places: Vec<Place>,
    flat: Vec<[f64; 2]>,
    /// An input's vertex comes back unchanged.
    by_flat: OnceLock<HashMap<[u64; 2], Place>>,
}

fn key(point: [f64; 2]) -> [u64; 2] {
    point.map(|value| (value + 0.0).to_bits())
}

impl Plane {
    #[inline]
    pub fn own(unit: Unit) -> Self {
        Self { unit, projection: None }
    }

    /// The projection about some places, however wide they are.
    pub fn about(places: Vec<Place>) -> Self {
        let local = Local::about(&places);
        let flat = super::map(&places, |&place| local.flatten(place));
        Self {
            unit: Unit::default(),
            projection: Some(Box::new(Projection {
                local,
                places,
                flat,
                by_flat: OnceLock::new(),
            })),
        }
    }

    /// That of points or segments.
    #[inline]
    pub fn of_table<const N: usize>(table: &Table<N>, listener: &dyn Listener) -> Result<Self> {
        if !table.space.is_earth() {
            return Ok(Self::own(table.unit()));
        }
        let plane = Self::about(table.places()?.as_flattened().as_chunks().0.to_vec());
        Local::check(plane.reach(), &table.name, listener)?;
        Ok(plane)
    }

    /// The projection about some layers on the Earth, however wide they are, and those layers in it.
    pub fn of_layers(layers: &[&Layer]) -> Result<(Self, Vec<Layer>)> {
        let columns = layers
            .iter()
            .map(|layer| unwrap::with_parallels(layer.floats()?))
            .collect::<Result<Vec<_>>>()?;
        let plane =
            Self::about(columns.iter().flat_map(|column| column.vertices()).copied().collect());
        let mut flat = plane.flat().iter().copied();
        let flatten = |(layer, column): (&&Layer, &planum::Geometries<f64>)| {
            Ok(layer.with_shapes(column.map(|_| flat.next().unwrap_or_default())?))
        };
        let layers = layers.iter().zip(&columns).map(flatten).collect::<Result<_>>()?;
        Ok((plane, layers))
    }

    pub fn local(&self) -> Option<Local> {
        self.projection.as_ref().map(|projection| projection.local)
    }

    /// The places that it is about, in it.
    pub fn flat(&self) -> &[[f64; 2]] {
        self.projection.as_ref().map_or(&[], |projection| &projection.flat)
    }

    pub fn reach(&self) -> f64 {
        Local::reach(self.flat())
    }

    /// The rows of the table that it is of.
    #[inline]
    pub fn rows<'a, const N: usize>(&'a self, table: &'a Table<N>) -> Array<'a, N> {
        self.projection
            .as_ref()
            .map_or_else(|| table.array(), |all| Array::F64(all.flat.as_flattened().as_chunks().0))
    }

    /// A point that the library computed.
    #[inline]
    pub fn place(&self, point: Point<f64>) -> [f64; 2] {
        self.projection
            .as_ref()
            .map_or_else(|| self.unit.place(point), |all| all.lift(point.into()))
    }

    /// An input point, as the input had it.
    #[inline]
    pub fn written<T: Coordinate>(&self, point: impl Into<[T; 2]>) -> Written {
        let written = self.unit.written(point);
        self.projection.as_ref().map_or(written, |all| all.lift(written.nearest()).into())
    }
}

impl Projection {
    fn lift(&self, point: [f64; 2]) -> Place {
        if crate::IS_LEAN {
            unreachable!()
        }
        let known = self.by_flat.get_or_init(|| {
            self.flat.iter().map(|&flat| key(flat)).zip(self.places.iter().copied()).rev().collect()
        });
        known.get(&key(point)).copied().unwrap_or_else(|| self.local.lift(point))
    }
}

impl<const N: usize> Table<'_, N> {
    /// Its rows as floats.
    pub(crate) fn places(&self) -> Result<std::borrow::Cow<'_, [[f64; N]]>> {
        f64::rows(self, Unit::default())
    }
}
