//! The search structures and sorts that the algorithms share.

pub(crate) mod box_tree;
pub(crate) mod hilbert;
pub(crate) mod kd_tree;
pub(crate) mod memory;
pub(crate) mod ordering;
pub(crate) mod packed;
pub(crate) mod sort;
pub(crate) mod status;
