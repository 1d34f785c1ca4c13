//! The store that keeps the number rule.

use super::{Coords, Number};

/// Coordinates that stay integers until the first float arrives.
#[derive(Debug, Clone)]
pub(crate) enum Values {
    Int(Vec<i64>),
    Float(Vec<f64>),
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
        }
    }

    pub fn get(&self, at: usize) -> Number {
        match self {
            Self::Int(values) => Number::Int(values[at]),
            Self::Float(values) => Number::Float(values[at]),
        }
    }

    pub fn push(&mut self, number: Number) {
        match (&mut *self, number) {
            (Self::Int(values), Number::Int(value)) => values.push(value),
            (Self::Float(values), _) => values.push(number.to_f64()),
            (Self::Int(_), Number::Float(_)) => {
                self.make_float();
                self.push(number);
            }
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
            (Self::Int(_), Self::Float(_)) => unreachable!("converted above"),
        }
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
        }
    }
}
