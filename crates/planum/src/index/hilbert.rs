//! Sorting points along a Hilbert curve, so that those which follow one another lie near one another.
//!
//! Only the time that a caller takes depends on the order, so it is found in plain floats.

use std::sync::LazyLock;

use super::kd_tree::Item;
use super::sort::{Buckets, Grouped};
use crate::{BoundingBox, Coord};

/// The finest grid of one pass has 2 to this power cells a side.
const MOST_BITS: u32 = 7;
/// A cell with more points than this is sorted again, in its own box.
const CROWDED: usize = 12;
const DEEPEST: u32 = 8;

/// The place along the curve of each cell of the finest grid, row by row. That of a coarser cell is a prefix.
/// It is filled when first needed, since as a constant it would add 28 KB to a download of WebAssembly.
static PLACES: LazyLock<Vec<u16>> =
    LazyLock::new(|| (0..1 << (2 * MOST_BITS)).map(place).collect());

fn place(cell: usize) -> u16 {
    let (mut x, mut y, mut place) = (cell & ((1 << MOST_BITS) - 1), cell >> MOST_BITS, 0);
    for bit in (0..MOST_BITS).rev() {
        let (right, up) = (x >> bit & 1, y >> bit & 1);
        place = place << 2 | ((3 * right) ^ up) as u16;
        if up == 0 {
            (x, y) = if right == 1 { (!y, !x) } else { (y, x) };
        }
    }
    place
}

/// Sorts finite points, in linear time.
pub(crate) fn sort<T: Coord>(items: &mut [Item<T>]) {
    sort_below(items, 0);
}

fn sort_below<T: Coord>(items: &mut [Item<T>], depth: u32) {
    let bounds = BoundingBox::around(items.iter().map(|item| item.at.to_f64()));
    let Some(BoundingBox { min, max }) = bounds.filter(|all| all.min != all.max && depth < DEEPEST)
    else {
        return;
    };
    // The cells are square, and no fewer than the points.
    let side = (max.x / 2.0 - min.x / 2.0).max(max.y / 2.0 - min.y / 2.0);
    let [xs, ys] = [min.x, min.y]
        .map(|least| Buckets::new(least, (least + side + side).min(f64::MAX), 1 << MOST_BITS));
    let bits = (items.len().ilog2() / 2 + 1).min(MOST_BITS);
    let places = &PLACES[..];
    let cell = |item: &Item<T>| {
        let at = item.at.to_f64();
        places[ys.of(at.y) << MOST_BITS | xs.of(at.x)] >> (2 * (MOST_BITS - bits))
    };
    let cells: Vec<u16> = items.iter().map(cell).collect();
    let pairs = cells.iter().zip(&*items).map(|(&cell, &item)| (cell.into(), item));
    let grouped = Grouped::new(1 << (2 * bits), pairs);
    items.copy_from_slice(&grouped.items);
    for range in grouped.starts.windows(2).filter(|range| range[1] - range[0] > CROWDED) {
        sort_below(&mut items[range[0]..range[1]], depth + 1);
    }
}

#[test]
fn each_cell_of_the_curve_borders_the_last() {
    let mut cells: Vec<_> = (0..PLACES.len()).collect();
    cells.sort_by_key(|&cell| PLACES[cell]);
    assert!(cells.windows(2).all(|pair| [1, 1 << MOST_BITS].contains(&pair[0].abs_diff(pair[1]))));
}
