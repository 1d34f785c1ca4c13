//! What operations take: tables of numbers and layers of shapes, from a file or from memory.

/// Evaluates `$body` with `$rows` bound to the rows of an [`Array`], whatever their type.
macro_rules! with_rows {
    ($array:expr, |$rows:ident| $body:expr) => {
        match $array {
            $crate::Array::F64($rows) => $body,
            _ if $crate::IS_LEAN => unreachable!(),
            $crate::Array::I64($rows) => $body,
            $crate::Array::F32($rows) => $body,
            $crate::Array::I32($rows) => $body,
        }
    };
}

/// Evaluates `$body` with `$shapes` bound to the column of a [`planum_io::AnyGeometries`].
#[macro_export]
macro_rules! with_shapes {
    ($column:expr, |$shapes:ident| $body:expr) => {
        match $column {
            planum_io::AnyGeometries::Float($shapes) => $body,
            _ if $crate::IS_LEAN => unreachable!(),
            planum_io::AnyGeometries::Int($shapes) => $body,
        }
    };
}

mod groups;
mod layer;
mod number_type;
mod placed;
mod polygons;
mod source;
mod table;
mod unit;
mod written;

pub use groups::Groups;
pub use layer::Layer;
pub(crate) use number_type::{Cached, Common};
pub use number_type::{NumberType, Numbers};
pub(crate) use placed::change_rows;
pub use source::Source;
pub use table::{Array, Table};
pub(crate) use unit::times_ten_to;
pub(crate) use unit::{Coordinate, Unit};
pub(crate) use written::AllDigits;
pub use written::Written;
