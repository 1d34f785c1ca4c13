//! Tells a spreadsheet's last row of totals from a place that happens to be called Total.

use super::{Block, Layout, Record};
use crate::base::note::{NoteKind, Notes};
use crate::base::number::Values;
use crate::model::rows::Rows;

const LABELS: [&str; 12] = [
    "total",
    "totals",
    "grand total",
    "sum",
    "summe",
    "gesamt",
    "totale",
    "totaal",
    "suma",
    "razem",
    "итого",
    "ergebnis",
];

impl Layout {
    fn is_labelled(&self, record: &Record, text: &[u8]) -> bool {
        let is_label = |column| {
            let label = record.string(text, column).to_lowercase();
            LABELS.contains(&label.trim().trim_end_matches(':'))
        };
        (0..record.len()).any(is_label)
    }

    /// For a last row of features or edges: it is labelled as totals, and lacks some field.
    pub(super) fn is_totals(&self, record: &Record, text: &[u8]) -> bool {
        let lacks = |column| record.bytes(text, column).is_empty();
        let lacks_needed = || match self.coordinates.columns()[..] {
            [geometry] => lacks(geometry),
            _ => (0..self.width.min(3)).any(lacks),
        };
        self.totals.unwrap_or_else(|| self.is_labelled(record, text) && lacks_needed())
    }

    /// Takes the last of a last block's `rows` away if it holds totals. It must be labelled so or have
    /// no name, and be the sum of the rest; or in a long table, lie outside the rows above it.
    pub(super) fn drop_totals<const N: usize>(
        &self,
        block: &Block,
        rows: &mut Rows<N>,
        notes: &mut Notes,
    ) {
        let text = block.text.trim_ascii_end();
        let mut record = Record::default();
        record.split(
            text,
            memchr::memrchr2(b'\n', b'\r', text).map_or(0, |end| end + 1),
            self.delimiter,
        );
        let was_read =
            self.is_data(&record, text) && matches!(self.numbers::<N>(&record, text), Ok(Some(_)));
        let Some(above) = rows.len().checked_sub(1).filter(|_| was_read) else { return };
        let is_labelled = self.is_labelled(&record, text);
        let is_nameless = self.name.is_some_and(|column| record.bytes(text, column).is_empty());
        let is_totals = self.totals.unwrap_or_else(|| match block.is_first {
            true => {
                (is_labelled
                    || is_nameless && (0..N).any(|axis| is_outside::<N>(&rows.values, axis)))
                    && above >= 2
                    && (0..N).all(|axis| is_sum::<N>(&rows.values, axis))
            }
            false => is_labelled && (0..N).any(|axis| is_outside::<N>(&rows.values, axis)),
        });
        if is_totals {
            rows.values.truncate(above * N);
            rows.skip(NoteKind::Totals);
            notes.count(NoteKind::Totals, None);
        } else if is_labelled && self.totals.is_none() {
            notes.assume("the last row is labelled as a total, but is read like the others; --totals yes skips it".to_owned());
        }
    }
}

/// The values of one axis above the last row, and that of the last row.
fn column<const N: usize>(
    values: &Values,
    axis: usize,
) -> (impl Iterator<Item = f64> + Clone, f64) {
    let last = values.len() - N + axis;
    ((axis..last).step_by(N).map(|at| values.get(at).to_f64()), values.get(last).to_f64())
}

/// A sum is shown with fewer digits than it has.
fn is_sum<const N: usize>(values: &Values, axis: usize) -> bool {
    let (above, last) = column::<N>(values, axis);
    (above.clone().sum::<f64>() - last).abs() <= 1e-4 * above.map(f64::abs).sum::<f64>()
}

fn is_outside<const N: usize>(values: &Values, axis: usize) -> bool {
    let (mut above, last) = column::<N>(values, axis);
    above.clone().all(|value| value < last) || above.all(|value| value > last)
}
