//! Moving AI `.scen` files, read as a table of starts and goals.

use crate::base::error::Fault;
use crate::base::note::Notes;
use crate::base::number::looks_numeric;
use crate::base::options::{ReadOptions, Want};
use crate::base::text::{after_line_end, line_end, lines, words};
use crate::table::{Blocks, Coordinates, Layout, Table, WHITESPACE};
use std::sync::Arc;

const COLUMNS: [&str; 9] =
    ["bucket", "map", "width", "height", "start_x", "start_y", "goal_x", "goal_y", "length"];

/// The table of a scenario, or else any table of segments.
pub(crate) fn open(mut blocks: Blocks, options: &ReadOptions) -> Result<Table, Fault> {
    let (head, _) = blocks.head()?;
    let Some(layout) = layout(head, options) else {
        return Table::open(blocks, Want::Rows(4), options);
    };
    let offset = after_line_end(head, line_end(head, 0));
    blocks.start_at(offset, layout.delimiter);
    let (layout, notes) = (Arc::new(layout), Notes::default());
    Ok(Table { layout, blocks, first_line: 2, announced: None, notes })
}

/// The layout of the rows under the first line, if that is a scenario's `version 1`.
fn layout(head: &[u8], options: &ReadOptions) -> Option<Layout> {
    let mut lines = lines(head);
    let is_scenario = lines.next().is_some_and(|(number, line)| {
        number == 1 && matches!(words(line)[..], [b"version", v] if looks_numeric(v))
    });
    // A map's name may hold spaces if tabs separate the fields.
    let has_tabs = lines.next().is_some_and(|(_, row)| row.contains(&b'\t'));
    (is_scenario && options.columns.is_empty()).then(|| {
        let (names, ends) =
            (COLUMNS.map(str::to_owned).to_vec(), Coordinates::Numbers(vec![4, 5, 6, 7]));
        Layout::new(
            if has_tabs { b'\t' } else { WHITESPACE },
            Some(names),
            COLUMNS.len(),
            ends,
            options,
        )
    })
}
