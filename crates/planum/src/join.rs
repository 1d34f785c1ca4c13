//! The spatial join: all pairs of rows of two columns for which something holds.
//!
//! The column with fewer rows goes into a box tree, and only pairs whose boxes meet are [related](crate::relate). The
//! time is O((n + m) log n), and more for each such pair. So it is O(nm) for many long slanted shapes side by side.
//!
//! ```
//! use planum::geometry::{Builder, GeometryType};
//! use planum::{join, relate::Predicate};
//!
//! let (mut wells, mut fields) = (Builder::new(), Builder::new());
//! wells.push(GeometryType::Point, [[[[1, 1]]]])?;
//! wells.push(GeometryType::Point, [[[[7, 0]]]])?;
//! fields.push(GeometryType::Polygon, [[[[0, 0], [4, 0], [0, 4]]]])?;
//! fields.push(GeometryType::Polygon, [[[[0, 0], [3, 0], [3, 3], [0, 3]]]])?;
//! let (wells, fields) = (wells.finish()?, fields.finish()?);
//!
//! assert_eq!(join::pairs(&wells, Predicate::Within, &fields)?, [[0, 0], [0, 1]]);
//! assert_eq!(join::pairs_within(&wells, 3.0, &fields)?, [[0, 0], [0, 1], [1, 0]]);
//! # Ok::<(), planum::Error>(())
//! ```

use std::ops::Range;

use fearless_simd::{Level, dispatch, f64x8, prelude::*};

use crate::each::rows::batches;
use crate::index::packed::{self, Boxed, Packed};
use crate::index::sort::Grouped;
use crate::kernel::simd::prefetch;
use crate::neighbours::{Index, Options};
use crate::relate::{Operands, Predicate, Relater};
use crate::{Coord, Error, Geometries, Result, parallel};

/// Rows are sorted at least so many at a time. A thread takes each lot along a Hilbert curve, and finds the tree cached.
const LEAST_SORTED: usize = 1 << 15;
/// So many rows that are near one another share a search of the tree, unless that looks at too many boxes.
const GROUP: usize = 32;
const MOST_SHARED: usize = 768;

/// The sorted pairs `[i, j]` such that a predicate holds from row `i` of `a` to row `j` of `b`. A null or empty row
/// is in none. See the [module](self) for an example.
///
/// # Errors
/// [`Error::InvalidArgument`] for a predicate that can hold for shapes that do not meet, or [`Error::TooLarge`].
pub fn pairs<T: Coord>(
    a: &Geometries<T>,
    predicate: Predicate,
    b: &Geometries<T>,
) -> Result<Vec<[usize; 2]>> {
    if !predicate.needs_meeting() {
        let expected = "one that holds only for shapes that meet";
        return Err(Error::InvalidArgument { name: "the predicate of a join", expected });
    }
    let found = if a.len() < b.len() {
        search(b, predicate.converse(), a, |asked, indexed| [indexed, asked])
    } else {
        search(a, predicate, b, |asked, indexed| [asked, indexed])
    }?;
    let mut rows = Grouped::new(a.len(), found.iter().flatten().map(|&[i, j]| (i as usize, j)));
    let mut sorted = Vec::with_capacity(rows.items.len());
    for (i, range) in rows.starts.windows(2).enumerate() {
        let partners = &mut rows.items[range[0]..range[1]];
        partners.sort_unstable();
        sorted.extend(partners.iter().map(|&j| [i, j as usize]));
    }
    Ok(sorted)
}

/// The sorted pairs of rows that are no more than a `distance` apart, by an exact comparison. See the [module](self)
/// for an example.
///
/// # Errors
/// [`Error::InvalidArgument`] if the distance is negative or NaN, or [`Error::TooLarge`].
pub fn pairs_within<T: Coord>(
    a: &Geometries<T>,
    distance: f64,
    b: &Geometries<T>,
) -> Result<Vec<[usize; 2]>> {
    let options = Options::new().k(usize::MAX).max_distance(distance);
    let (near, mut sorted) =
        (Index::from_geometries(b)?.nearest_to_shapes(a, options)?, Vec::new());
    for i in 0..near.len() {
        let start = sorted.len();
        sorted.extend(near.indices(i).iter().map(|&j| [i, j as usize]));
        sorted[start..].sort_unstable();
    }
    Ok(sorted)
}

/// Those of some rows that are not empty.
fn boxes_of<T: Coord>(operands: &Operands<T>, rows: Range<usize>) -> Vec<Boxed<T>> {
    let mut boxes = Vec::with_capacity(rows.len());
    boxes.extend(rows.filter_map(|row| Some((row as u32, operands.get(row).bounds?))));
    boxes
}

/// Adds each of a `group` with each row of the tree whose box may meet its own. `near` is scratch memory.
fn add_candidates<T: Coord>(
    tree: &Packed<T>,
    group: &[Boxed<T>],
    near: &mut Vec<Boxed<T>>,
    found: &mut Vec<[Boxed<T>; 2]>,
) {
    let around = group.iter().fold(group[0].1, |all, own| all.union(&own.1));
    if !tree.list(&around, if group.len() > 1 { MOST_SHARED } else { usize::MAX }, near) {
        return group
            .chunks(group.len().div_ceil(4))
            .for_each(|part| add_candidates(tree, part, near, found));
    }
    // Rounding never reverses an order, so no pair is lost.
    let rounded = |(_, own): &Boxed<T>| [own.min.x, own.min.y, own.max.x, own.max.y].map(T::approx);
    let mut sides = [[f64::NAN; GROUP]; 4];
    for (at, own) in group.iter().enumerate() {
        [sides[0][at], sides[1][at], sides[2][at], sides[3][at]] = rounded(own);
    }
    dispatch!(Level::new(), simd => for other in near.iter() {
        let ([left, bottom, right, top], mut hits) = (rounded(other), 0);
        for first in (0..GROUP).step_by(8) {
            let side = |k: usize| f64x8::from_slice(simd, &sides[k][first..first + 8]);
            let meet = side(0).simd_le(right) & side(1).simd_le(top) & side(2).simd_ge(left) & side(3).simd_ge(bottom);
            hits |= meet.to_bitmask() << first;
        }
        while hits != 0 {
            found.push([group[hits.trailing_zeros() as usize], *other]);
            hits &= hits - 1;
        }
    });
}

/// The pairs in no order, a list for each batch.
fn search<T: Coord>(
    asked: &Geometries<T>,
    predicate: Predicate,
    indexed: &Geometries<T>,
    pair: fn(u32, u32) -> [u32; 2],
) -> Result<Vec<Vec<[u32; 2]>>> {
    let targets = Operands::new(indexed.clone());
    let tree = Packed::new(&boxes_of(&targets, 0..indexed.len()));
    let others = (!asked.is_shared_with(indexed)).then(|| Operands::new(asked.clone()));
    let (queries, is_mirrored) = (
        others.as_ref().unwrap_or(&targets),
        others.is_none() && predicate == predicate.converse(),
    );

    let join = |sorted: &[Boxed<T>]| {
        let (mut relater, mut found, mut near, mut candidates, mut pairs) =
            (Relater::default(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for group in sorted.chunks(GROUP) {
            add_candidates(&tree, group, &mut near, &mut candidates);
            // All the shapes are fetched together.
            for [(row, own), (other, bounds)] in
                candidates.drain(..).filter(|own| !(is_mirrored && own[1].0 < own[0].0))
            {
                let both = [
                    queries.with_bounds(row as usize, |_| Some(own)),
                    targets.with_bounds(other as usize, |_| Some(bounds)),
                ];
                both.iter().for_each(|one| {
                    one.shape
                        .vertices()
                        .iter()
                        .step_by(4)
                        .take(4)
                        .for_each(|vertex| prefetch(vertex))
                });
                pairs.push((row, other, both));
            }
            for (row, other, [a, b]) in pairs.drain(..) {
                if relater.holds(&a, predicate, &b)? {
                    found.push(pair(row, other));
                    found.extend((is_mirrored && other != row).then_some([other, row]));
                }
            }
        }
        Ok(found)
    };
    let (mut found, lot) = (
        Vec::new(),
        LEAST_SORTED.max(indexed.vertices().len()).saturating_mul(parallel::threads()),
    );
    for rows in
        (0..asked.len()).step_by(lot).map(|first| first..asked.len().min(first.saturating_add(lot)))
    {
        let sorted = packed::sorted(&boxes_of(queries, rows));
        let batches = batches(sorted.len(), asked.vertices().len() + indexed.vertices().len());
        found.extend(parallel::map(batches, |batch| join(&sorted[batch])));
    }
    found.into_iter().collect()
}
