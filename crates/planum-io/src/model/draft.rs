//! The geometry being read, which joins its column only once it has proved sound.

use crate::base::binary::finite;
use crate::base::number::{Number, Values};
use planum::geometry::{GeometryType, Layout};
use std::ops::Range;

/// How deep collections may nest.
const NESTING_LIMIT: usize = 64;

pub(crate) fn check_nesting(depth: usize) -> Result<(), String> {
    if depth > NESTING_LIMIT {
        return Err(format!("collections nest deeper than the limit of {NESTING_LIMIT}"));
    }
    Ok(())
}

/// The type with this name, in any letter case.
pub(crate) fn type_named(name: &[u8]) -> Option<GeometryType> {
    use GeometryType as T;
    let single = [T::Point, T::LineString, T::LinearRing, T::Polygon];
    let many = [T::MultiPoint, T::MultiLineString, T::MultiPolygon, T::GeometryCollection];
    let all = || single.into_iter().chain(many);
    let exact = all().find(|kind| kind.name().as_bytes() == name);
    exact.or_else(|| all().find(|kind| kind.name().as_bytes().eq_ignore_ascii_case(name)))
}

/// A reader pushes vertices, and ends each ring, each part and each member as it passes them.
/// A geometry that is no collection is its own one member.
#[derive(Default)]
pub(crate) struct Draft {
    pub(super) values: Values,
    /// The number of vertices in each chain. Empty chains are left out.
    chains: Vec<usize>,
    /// The chains of each part.
    parts: Vec<Range<usize>>,
    /// The parts of each member.
    members: Vec<(GeometryType, Range<usize>)>,
    /// The vertices in `chains`.
    chained: usize,
    has_empty_shell: bool,
    /// Whether its numbers are to be read exactly as typed.
    pub is_decimal: bool,
    /// Some height that is not zero has been dropped, from this geometry or an earlier one.
    pub has_z: bool,
    /// The first two different SRIDs of this geometry and earlier ones.
    pub(super) srids: [Option<u32>; 2],
}

impl Draft {
    /// Takes an SRID, of which 0 and less mean none.
    pub(super) fn declare(&mut self, srid: Option<u32>) {
        if let Some(srid @ 1..0x8000_0000) = srid {
            self.srids[usize::from(self.srids[0].is_some_and(|first| first != srid))]
                .get_or_insert(srid);
        }
    }

    #[inline(always)]
    pub fn push(&mut self, [x, y]: [Number; 2]) {
        self.values.push(x);
        self.values.push(y);
    }

    /// Pushes the vertices of a binary format, which must be finite.
    #[inline]
    pub fn extend(&mut self, vertices: impl Iterator<Item = [f64; 2]>) -> Result<(), String> {
        self.values.make_float();
        let Values::Float(values) = &mut self.values else { unreachable!("binary is not typed") };
        let start = values.len();
        values.extend(vertices.flatten());
        // A pass with no early exit vectorises.
        if values[start..].iter().fold(true, |all, value| all & value.is_finite()) {
            return Ok(());
        }
        values[start..].iter().try_for_each(|&value| finite(value).map(drop))
    }

    /// Whether one of its numbers so far is a float, which makes them all floats.
    #[inline]
    pub fn is_float(&self) -> bool {
        matches!(self.values, Values::Float(_))
    }

    /// Adds a geometry that is no collection from the chains of its parts, as floats.
    #[cfg(any(feature = "arrow", feature = "shapefile"))]
    pub fn add_member<'a>(
        &mut self,
        geometry_type: GeometryType,
        parts: impl IntoIterator<Item = impl IntoIterator<Item = &'a [[f64; 2]]>>,
    ) -> Result<GeometryType, String> {
        for chains in parts {
            for chain in chains {
                self.extend(chain.iter().copied())?;
                self.end_ring()?;
            }
            self.end_part();
        }
        Ok(self.end_member(geometry_type))
    }

    /// Ends the shell, or the next hole, of a polygon.
    pub fn end_ring(&mut self) -> Result<(), String> {
        let is_shell = self.chains.len() == self.first_open_chain();
        match self.end_chain() {
            true if self.has_empty_shell => {
                return Err("a polygon has a hole but an empty shell".to_owned());
            }
            is_filled => self.has_empty_shell = is_shell && !is_filled,
        }
        Ok(())
    }

    /// Ends a point, a line, or a polygon whose rings are ended.
    pub fn end_part(&mut self) {
        self.end_chain();
        self.parts.push(self.first_open_chain()..self.chains.len());
        self.has_empty_shell = false;
    }

    /// Ends a geometry whose parts are ended, and hands its type back. Nested collections are
    /// flattened, so a collection is no member.
    pub fn end_member(&mut self, geometry_type: GeometryType) -> GeometryType {
        let first = self.members.last().map_or(0, |(_, parts)| parts.end);
        if self.parts[first..].iter().all(Range::is_empty) {
            self.parts.truncate(first);
        }
        if geometry_type != GeometryType::GeometryCollection {
            self.members.push((geometry_type, first..self.parts.len()));
        }
        geometry_type
    }

    fn first_open_chain(&self) -> usize {
        self.parts.last().map_or(0, |chains| chains.end)
    }

    /// Makes a chain of the vertices pushed since the last, and says whether there were any.
    fn end_chain(&mut self) -> bool {
        let count = self.values.len() / 2 - self.chained;
        self.chained += count;
        self.chains.extend((count > 0).then_some(count));
        count > 0
    }

    /// Adds its structure to a layout, as one row.
    pub(super) fn describe(
        &self,
        row_type: GeometryType,
        layout: &mut Layout,
    ) -> planum::Result<()> {
        let is_collection = row_type == GeometryType::GeometryCollection;
        if is_collection {
            layout.push(row_type, [[]; 0])?;
        }
        self.members.iter().try_for_each(|(member_type, parts)| {
            let lengths = |chains: &Range<usize>| self.chains[chains.clone()].iter().copied();
            let parts = self.parts[parts.clone()].iter().map(lengths);
            if is_collection {
                layout.push_member(*member_type, parts)
            } else {
                layout.push(*member_type, parts)
            }
        })
    }

    pub fn clear(&mut self) {
        self.values.clear();
        self.chains.clear();
        self.parts.clear();
        self.members.clear();
        (self.chained, self.has_empty_shell) = (0, false);
    }
}
