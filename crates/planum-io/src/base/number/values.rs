//! The store that keeps the number rule.

use super::{Coords, Number, scale_to_places};
use crate::base::error::NumberError;

/// Coordinates that stay integers until the first float arrives.
#[derive(Debug, Clone)]
pub(crate) enum Values {
    Int(Vec<i64>),
    Float(Vec<f64>),
    /// Decimals as typed, until [`Values::settle`] knows how many places they all need.
    Typed(Vec<Number>),
}

impl Default for Values {
    fn default() -> Self {
        Self::Int(Vec::new())
    }
}

impl Values {
    pub fn len(&self) -> usize {
        match self {
            Self::Int(values) => values.len(),
            Self::Float(values) => values.len(),
            Self::Typed(values) => values.len(),
        }
    }

    pub fn copy_of<const N: usize>(coords: Coords<'_, N>) -> Self {
        match coords {
            Coords::Int(rows) => Self::Int(rows.as_flattened().to_vec()),
            Coords::Float(rows) => Self::Float(rows.as_flattened().to_vec()),
        }
    }

    pub fn get(&self, at: usize) -> Number {
        match self {
            Self::Int(values) => Number::Int(values[at]),
            Self::Float(values) => Number::Float(values[at]),
            Self::Typed(values) => values[at],
        }
    }

    #[inline(always)]
    pub fn push(&mut self, number: Number) {
        match (&mut *self, number) {
            (Self::Int(values), Number::Int(value)) => values.push(value),
            (Self::Float(values), Number::Float(value)) => values.push(value),
            _ => self.push_mixed(number),
        }
    }

    fn push_mixed(&mut self, number: Number) {
        match (&mut *self, number) {
            (Self::Typed(values), _) => values.push(number),
            (_, Number::Decimal { .. }) => {
                *self = Self::Typed(self.numbers().chain([number]).collect())
            }
            (Self::Float(values), _) => values.push(number.to_f64()),
            (Self::Int(_), _) => {
                self.make_float();
                self.push(number);
            }
        }
    }

    pub fn truncate(&mut self, len: usize) {
        match self {
            Self::Int(values) => values.truncate(len),
            Self::Float(values) => values.truncate(len),
            Self::Typed(values) => values.truncate(len),
        }
    }

    pub fn append(&mut self, more: &Self) {
        if matches!(more, Self::Float(_)) {
            self.make_float();
        }
        match (self, more) {
            (Self::Int(values), Self::Int(more)) => values.extend(more),
            (Self::Float(values), Self::Float(more)) => values.extend(more),
            (Self::Float(values), Self::Int(more)) => values.extend(more.iter().map(|&v| v as f64)),
            (this, _) => more.numbers().for_each(|number| this.push(number)),
        }
    }

    pub fn numbers(&self) -> impl Iterator<Item = Number> {
        (0..self.len()).map(|at| self.get(at))
    }

    /// With `is_decimal`, scales all to whole numbers, and returns by how many places.
    pub fn settle(&mut self, is_decimal: bool) -> Result<u32, NumberError> {
        if !is_decimal {
            return Ok(0);
        }
        let places = self.numbers().map(Number::places).max().unwrap_or(0);
        *self = Self::Int(scale_to_places(self.numbers(), places)?);
        Ok(places)
    }

    /// Scales settled values from one number of places to a greater.
    pub fn rescale(&mut self, from: u32, to: u32) -> Result<(), NumberError> {
        let unscaled = |number| match number {
            Number::Int(digits) => Number::Decimal { digits, exponent: -(from as i32) },
            other => other,
        };
        *self = Self::Int(scale_to_places(self.numbers().map(unscaled), to)?);
        Ok(())
    }

    /// The cast rounds to nearest, as parsing the digits would. Collecting reuses the allocation.
    pub fn make_float(&mut self) {
        if let Self::Int(values) = self {
            *self = Self::Float(std::mem::take(values).into_iter().map(|v| v as f64).collect());
        }
    }

    /// Empties the store and makes it integer again, keeping the allocation.
    pub fn clear(&mut self) {
        match self {
            Self::Int(values) => values.clear(),
            Self::Typed(_) => *self = Self::default(),
            Self::Float(values) => {
                values.clear();
                *self = Self::Int(std::mem::take(values).into_iter().map(|v| v as i64).collect());
            }
        }
    }

    pub fn coords<const N: usize>(&self) -> Coords<'_, N> {
        match self {
            Self::Int(values) => Coords::Int(values.as_chunks().0),
            Self::Float(values) => Coords::Float(values.as_chunks().0),
            Self::Typed(_) => unreachable!("decimals are settled before they are handed out"),
        }
    }
}
