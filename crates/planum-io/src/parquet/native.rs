//! GeoParquet's native encodings: x and y in lists nested as deep as the type needs.

use super::cells::{Cells, Data};
use crate::GeometryType;
use crate::binary::finite;
use crate::features::{Draft, Role};

/// How many lists enclose a vertex.
pub(super) fn depth(kind: GeometryType) -> Option<i16> {
    match kind {
        GeometryType::Point => Some(0),
        GeometryType::MultiPoint | GeometryType::LineString => Some(1),
        GeometryType::MultiLineString | GeometryType::Polygon => Some(2),
        GeometryType::MultiPolygon => Some(3),
        _ => None,
    }
}

/// The geometries of a batch, row after row.
pub(super) struct Native<'a> {
    kind: GeometryType,
    levels: &'a Cells,
    axes: [&'a [f64]; 2],
    next_level: usize,
    next_vertex: usize,
}

impl<'a> Native<'a> {
    /// `None` unless x and y are floats that pair up.
    pub fn new(kind: GeometryType, x: &'a Cells, y: &'a Cells) -> Option<Self> {
        let (Data::Double(xs), Data::Double(ys)) = (&x.data, &y.data) else { return None };
        let is_paired = xs.len() == ys.len() && x.defined == y.defined && x.repeated == y.repeated;
        is_paired.then_some(Self { kind, levels: x, axes: [xs, ys], next_level: 0, next_vertex: 0 })
    }

    /// Reads the next row to its end, also when it has a fault.
    pub fn next(&mut self, draft: &mut Draft) -> Result<GeometryType, String> {
        let Cells { column, defined, repeated, .. } = self.levels;
        let depth = column.max_rep_level();
        let first_role = match self.kind {
            GeometryType::Point | GeometryType::MultiPoint => Role::Points,
            GeometryType::LineString | GeometryType::MultiLineString => Role::Line,
            _ => Role::Shell,
        };
        let (mut role, mut has_shell, mut outcome) = (first_role, false, Ok(self.kind));
        loop {
            let level = defined.get(self.next_level).copied().unwrap_or(column.max_def_level());
            if level == column.max_def_level() {
                let [x, y] = self.axes.map(|axis| axis[self.next_vertex]);
                self.next_vertex += 1;
                match (finite(x), finite(y)) {
                    (Ok(x), Ok(y)) => draft.push([x, y]),
                    // An empty point is written as two NaNs.
                    _ if role == Role::Points && x.is_nan() && y.is_nan() => {}
                    (Err(cause), _) | (_, Err(cause)) => outcome = Err(cause),
                }
            } else if role != Role::Points && level >= column.repeated_ancestor_def_level() {
                outcome = Err("a vertex is null".to_owned());
            }
            self.next_level += 1;
            // The number of lists that the next entry shares with this one.
            let shared = repeated.get(self.next_level).copied().unwrap_or(0);
            if shared == 0 || shared < depth {
                let any = draft.end_part(role);
                if role != Role::Hole {
                    has_shell = any;
                } else if any && !has_shell {
                    outcome = Err("a polygon has a hole but an empty shell".to_owned());
                }
                let is_hole = first_role == Role::Shell && shared == depth - 1;
                role = if is_hole { Role::Hole } else { first_role };
            }
            if shared == 0 {
                return outcome;
            }
        }
    }
}
