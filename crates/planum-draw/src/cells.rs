//! The marked cells of a grid.

use crate::bounds::Bounds;

/// Unit squares centred on whole coordinates, as runs along the rows.
#[derive(Clone, Debug)]
pub(crate) struct Cells {
    /// The whole grid, marked or not.
    pub bounds: Bounds,
    pub runs: Vec<Bounds>,
}

impl Cells {
    pub fn new(width: usize, marked: impl IntoIterator<Item = bool>) -> Self {
        let mut cells = Cells { bounds: Bounds::default(), runs: Vec::new() };
        if width == 0 {
            return cells;
        }
        let (mut count, mut follows_mark) = (0, false);
        for is_marked in marked {
            let (column, row) = (count % width, count / width);
            let (x, y) = (column as f64, row as f64);
            match cells.runs.last_mut() {
                _ if !is_marked => {}
                Some(run) if follows_mark && column > 0 => run.max[0] = x + 0.5,
                _ => cells.runs.push(Bounds { min: [x - 0.5, y - 0.5], max: [x + 0.5, y + 0.5] }),
            }
            (count, follows_mark) = (count + 1, is_marked);
        }
        if count > 0 {
            let max = [width, count.div_ceil(width)].map(|side| side as f64 - 0.5);
            cells.bounds = Bounds { min: [-0.5; 2], max };
        }
        cells
    }
}

#[test]
fn runs_stop_at_gaps_and_at_the_ends_of_rows() {
    let cells = Cells::new(3, [true, false, true, true, true, false, false]);
    let runs: Vec<_> = cells.runs.iter().map(|run| [run.min, run.max]).collect();
    let expected =
        [[[-0.5, -0.5], [0.5, 0.5]], [[1.5, -0.5], [2.5, 0.5]], [[-0.5, 0.5], [1.5, 1.5]]];
    assert_eq!(runs, expected);
    assert_eq!(cells.bounds.max, [2.5, 2.5]);
}
