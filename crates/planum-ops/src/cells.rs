//! Square cells, in which close points of different partitions find one another. A cell is known by its hash.
//!
//! Each point is in its own cell, and in those within a `reach` to its left and below. So two points that are that
//! close share the cell that holds the lower left corner of their box.

use crate::Array;

/// A cell is at least 2^5 times the reach wide, so under a tenth of the points are in two.
const CELL_BITS: i32 = 5;

/// The column of a value, and that of the least value within reach of it.
type Columns = [u64; 2];

fn mixed(mut bits: u64) -> u64 {
    for factor in [0x9e37_79b9_7f4a_7c15_u64, 0xd6e8_feb8_6659_fd93] {
        bits = (bits ^ bits >> 32).wrapping_mul(factor);
    }
    bits
}

fn visit_by<T: Copy>(
    points: &[[T; 2]],
    columns: impl Fn(T) -> Columns,
    mut visit: impl FnMut(usize, u64),
) {
    for (row, &[x, y]) in points.iter().enumerate() {
        let ([own, left], [level, below]) = (columns(x), columns(y));
        for &column in &[own, left][..1 + usize::from(own != left)] {
            for &height in &[level, below][..1 + usize::from(level != below)] {
                visit(row, mixed(mixed(column) ^ height));
            }
        }
    }
}

/// Visits each row with the hash of each of its cells. With a `reach` of 0, only equal points share one.
pub fn visit(points: Array<'_, 2>, reach: f64, visit: impl FnMut(usize, u64)) {
    // The least power of two above the reach, which every machine must agree on.
    let exponent = match reach.to_bits() >> 52 {
        0 => -1010 - reach.to_bits().leading_zeros() as i32,
        biased => biased as i32 - 1022,
    };
    let bits = exponent + CELL_BITS;
    let scales =
        [bits / 2, bits - bits / 2].map(|half| f64::from_bits(((1023 - half) as u64) << 52));
    // Scaling by a power of two is exact. A value that overflows is a multiple of it already.
    let corner = |value: f64| {
        Some((value * scales[0] * scales[1]).floor()).filter(|own| own.is_finite()).unwrap_or(value)
    };
    // Rounding to nearest never passes a float, so no point within reach is below the rounded value.
    let of_float = |value: f64| match reach {
        0.0 => [(value + 0.0).to_bits(); 2],
        1e300.. => [0; 2],
        _ => [value, (value - reach).max(f64::MIN)].map(|own| (corner(own) + 0.0).to_bits()),
    };
    let of_whole = |value: i64| match bits {
        63.. => [0; 2],
        _ => [value, value.saturating_sub(reach as i64)].map(|own| (own >> bits.max(0)) as u64),
    };
    match points {
        Array::F64(all) => visit_by(all, of_float, visit),
        Array::F32(all) => visit_by(all, |value| of_float(value.into()), visit),
        Array::I64(all) => visit_by(all, of_whole, visit),
        Array::I32(all) => visit_by(all, |value| of_whole(value.into()), visit),
    }
}

/// For each value of the top `bits` of a hash, from 1 to 16, the next 32 of the cells that have it.
pub fn fingerprints(points: Array<'_, 2>, reach: f64, bits: u32) -> Vec<Vec<u32>> {
    let expected = with_rows!(points, |all| (all.len() + all.len() / 12) >> bits);
    let mut lists = Vec::from_iter((0..1 << bits).map(|_| Vec::with_capacity(expected)));
    visit(points, reach, |_, hash| {
        lists[(hash >> (64 - bits)) as usize].push((hash >> (32 - bits)) as u32)
    });
    // Only the reach limits how many share a cell.
    for list in lists.iter_mut().filter(|_| reach == 0.0) {
        list.sort_unstable();
        *list =
            list.chunk_by(|a, b| a == b).flat_map(|equal| equal.iter().take(2)).copied().collect();
    }
    lists
}

/// Those that come again, once for each time.
pub fn repeats(mut fingerprints: Vec<u32>) -> Vec<u32> {
    fingerprints.sort_unstable();
    fingerprints.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect()
}
