//! Fills a column, one geometry at a time, with the rules for empty and unreadable ones.

use super::attributes::{Attributes, Numbering, Records};
use super::column::AnyGeometries;
use super::draft::Draft;
use super::features::Features;
use crate::base::crs::Crs;
use crate::base::error::Fault;
use crate::base::note::{NoteKind, Notes};
use crate::base::number::{Number, Values};
use crate::base::options::ReadOptions;
use planum::geometry::{GeometryType, Layout};

/// The type of the geometry that was drafted, `None` for a null, or why it is unreadable.
pub(crate) type Drafted<E = String> = Result<Option<GeometryType>, E>;

/// [`Features`] in the making.
#[derive(Default)]
pub(crate) struct Collector {
    pub draft: Draft,
    pub attributes: Attributes,
    pub numbering: Numbering,
    pub notes: Notes,
    layout: Layout,
    values: Values,
    lines: Vec<u64>,
    kept: usize,
    keep_empty: bool,
    skip_invalid: bool,
}

impl Collector {
    pub fn new(options: &ReadOptions, notes: Notes) -> Self {
        let ReadOptions { keep_empty, skip_invalid, .. } = *options;
        let mut collector = Self { notes, keep_empty, skip_invalid, ..Self::default() };
        collector.draft.is_decimal = options.decimal;
        collector
    }

    /// Makes room for about this many floats, if there is room, so that they are not moved again.
    #[cfg(feature = "parquet")]
    pub fn reserve(&mut self, count: usize) {
        if let Values::Int(values) = &mut self.values {
            // The allocation is kept when the first float arrives.
            let _ = values.try_reserve_exact(count);
        }
    }

    /// The index of the feature being read.
    pub fn index(&self) -> u64 {
        self.numbering.first + (self.kept + self.numbering.skipped.len()) as u64
    }

    /// Takes the draft as the next feature. An empty or unreadable one is skipped if the options say.
    pub fn add(&mut self, drafted: Drafted<Fault>, line: Option<u64>) -> Result<(), Fault> {
        match drafted {
            Err(fault) => {
                self.notes.skip_or_fail(self.skip_invalid, fault)?;
                self.numbering.skipped.push((self.kept, NoteKind::Invalid));
            }
            Ok(_) if self.draft.values.len() == 0 && !self.keep_empty => {
                self.skip(NoteKind::EmptyGeometries, line);
            }
            Ok(row_type) => {
                match row_type {
                    Some(row_type) => self.draft.describe(row_type, &mut self.layout)?,
                    None => self.layout.push_null(),
                }
                if self.draft.values.len() > 0 {
                    self.values.append(&self.draft.values);
                }
                self.lines.extend(line);
                self.kept += 1;
            }
        }
        self.draft.clear();
        Ok(())
    }

    /// As [`Self::add`], for a format with no lines. A fault names the item by `noun` and index.
    pub fn add_numbered(&mut self, noun: &str, drafted: Drafted) -> Result<(), Fault> {
        let index = self.index();
        self.add(drafted.map_err(|cause| Fault::new(format!("{noun} {index}: {cause}"))), None)
    }

    /// Passes over the next feature, with a note.
    pub fn skip(&mut self, why: NoteKind, line: Option<u64>) {
        self.notes.count(why, line);
        self.numbering.skipped.push((self.kept, why));
    }

    /// For formats that hold degrees unless they say otherwise: notes it when the numbers agree.
    pub fn note_if_lon_lat(&mut self) {
        let is_in_range = |(value, limit): (Number, &f64)| value.to_f64().abs() < *limit;
        if self.notes.crs.is_none()
            && !matches!(self.values, Values::Int(_))
            && self.values.numbers().zip([181.0, 91.0].iter().cycle()).all(is_in_range)
        {
            self.notes.count(NoteKind::LonLat, None);
        }
    }

    /// Keeps the records of all its features.
    pub fn keep(&mut self, records: impl Records + 'static) {
        self.attributes.blocks.push((0, std::sync::Arc::new(records)));
    }

    pub fn finish(mut self) -> Result<Features, Fault> {
        if self.draft.has_z {
            self.notes.count(NoteKind::Heights, None);
        }
        match self.draft.srids {
            [Some(first), Some(other)] => self.notes.assume(format!(
                "it mixes the SRIDs {first} and {other}, so its system is unknown"
            )),
            [Some(only), None] if self.notes.crs.is_none() => {
                self.notes.declare(Crs::new(&format!("EPSG:{only}")))
            }
            _ => {}
        }
        let places = self.values.settle(self.draft.is_decimal)?;
        let Self { layout, values, numbering, lines, attributes, notes, .. } = self;
        let column = AnyGeometries::new(layout, values)?;
        Ok(Features { column, places, numbering, lines, attributes, notes })
    }
}

/// A column with a row for each item, which `read` drafts.
pub(super) fn collect<T>(
    items: impl IntoIterator<Item = Option<T>>,
    read: impl Fn(T, &mut Draft) -> Drafted,
) -> Result<Features, Fault> {
    let mut collector = Collector { keep_empty: true, ..Collector::default() };
    for item in items {
        let drafted = item.map_or(Ok(None), |item| read(item, &mut collector.draft));
        collector.add_numbered("row", drafted)?;
    }
    collector.finish()
}
