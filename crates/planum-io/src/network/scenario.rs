//! Moving AI `.scen` files, read as a table of starts and goals.

use super::{lines, words};
use crate::ReadOptions;
use crate::number::{Notation, looks_numeric};
use crate::table::{Layout, WHITESPACE};

const COLUMNS: [&str; 9] =
    ["bucket", "map", "width", "height", "start_x", "start_y", "goal_x", "goal_y", "length"];

/// The layout of the rows under the first line, if that is a scenario's `version 1`.
pub(crate) fn layout(head: &[u8], options: &ReadOptions) -> Option<Layout> {
    let mut lines = lines(head);
    let is_scenario = lines.next().is_some_and(|(number, line)| {
        number == 1 && matches!(words(line)[..], [b"version", v] if looks_numeric(v))
    });
    (is_scenario && options.columns.is_empty()).then(|| Layout {
        // A map's name may hold spaces if tabs separate the fields.
        delimiter: if lines.next().is_some_and(|(_, row)| row.contains(&b'\t')) {
            b'\t'
        } else {
            WHITESPACE
        },
        notation: Notation::POINT,
        header: Some(COLUMNS.map(str::to_owned).to_vec()),
        width: COLUMNS.len(),
        columns: vec![4, 5, 6, 7],
        holds_wkt: false,
        name: None,
        skip_invalid: options.skip_invalid,
        decimal: options.decimal,
        is_sheet: false,
    })
}
