//! GeoParquet's native encodings: x and y in lists nested as deep as the type needs.

use super::cells::{Cells, Data};
use crate::model::collector::Drafted;
use crate::model::draft::Draft;
use planum::geometry::GeometryType;

#[derive(Debug, Clone, Copy)]
pub(super) struct Encoding {
    pub kind: GeometryType,
    /// If so, a definition level of 0 is a null geometry, and not an empty one.
    pub is_nullable: bool,
}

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
    encoding: Encoding,
    levels: &'a Cells,
    axes: [&'a [f64]; 2],
    next_level: usize,
    next_vertex: usize,
}

impl<'a> Native<'a> {
    /// `None` unless x and y are floats that pair up.
    pub fn new(encoding: Encoding, x: &'a Cells, y: &'a Cells) -> Option<Self> {
        let (Data::Double(xs), Data::Double(ys)) = (&x.data, &y.data) else { return None };
        let is_paired = xs.len() == ys.len() && x.defined == y.defined && x.repeated == y.repeated;
        is_paired.then_some(Self {
            encoding,
            levels: x,
            axes: [xs, ys],
            next_level: 0,
            next_vertex: 0,
        })
    }

    /// Reads the next row to its end, also when it has a fault.
    pub fn next(&mut self, draft: &mut Draft) -> Drafted {
        let Cells { column, defined, repeated, .. } = self.levels;
        let Encoding { kind, is_nullable } = self.encoding;
        let is_points = kind.part_type() == GeometryType::Point;
        let is_polygons = kind.part_type() == GeometryType::Polygon;
        let is_null = is_nullable && defined.get(self.next_level) == Some(&0);
        let mut outcome = Ok(());
        loop {
            let level = defined.get(self.next_level).copied().unwrap_or(column.max_def_level());
            if level == column.max_def_level() {
                let [x, y] = self.axes.map(|axis| axis[self.next_vertex]);
                self.next_vertex += 1;
                // An empty point is written as two NaNs.
                if !(is_points && x.is_nan() && y.is_nan()) {
                    outcome = draft.extend([[x, y]].into_iter()).and(outcome);
                }
            } else if !is_points && level >= column.repeated_ancestor_def_level() {
                outcome = Err("a vertex is null".to_owned());
            }
            self.next_level += 1;
            // The number of lists that the next entry shares with this one.
            let shared = repeated.get(self.next_level).copied().unwrap_or(0);
            if is_polygons && shared < column.max_rep_level() {
                outcome = draft.end_ring().and(outcome);
            }
            // In a multi-geometry, the outermost list is that of the parts.
            if shared <= i16::from(kind != kind.part_type()) {
                draft.end_part();
            }
            if shared <= 0 {
                return outcome.map(|()| (!is_null).then(|| draft.end_member(kind)));
            }
        }
    }
}
