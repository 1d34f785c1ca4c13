//! What joins to what: noding, the half-edge mesh, and rounding new vertices so that nothing crosses.

pub(crate) mod mesh;
pub(crate) mod noding;
pub(crate) mod rings;
pub(crate) mod rounding;
pub(crate) mod vertex;
