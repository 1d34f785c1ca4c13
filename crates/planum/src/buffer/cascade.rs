//! Pieces that lie many deep are united a few at a time, so that most of their crossings are never found.
//!
//! Each round rounds the new vertices, which moves the boundary by half an ulp.

use crate::index::hilbert;
use crate::index::kd_tree::Item;
use crate::overlay::Operation;
use crate::overlay::engine::Engine;
use crate::topology::chains::Chains;
use crate::topology::edges::pooled;
use crate::{BoundingBox, Point, Result, parallel};

const GROUP: usize = 4;
/// A group is united if its boxes cover their own box so many times.
const LEAST_DEPTH: f64 = 1.5;

/// Closed curves that together wind round no point a negative number of times.
pub(super) struct Piece {
    pub curves: Chains<f64>,
    bounds: BoundingBox<f64>,
}

impl Piece {
    pub fn new(curves: Chains<f64>) -> Option<Self> {
        BoundingBox::around(curves.points.iter().copied()).map(|bounds| Self { curves, bounds })
    }
}

pub(super) fn merge<'a>(
    engine: &mut Engine<f64>,
    all: impl IntoIterator<Item = &'a Chains<f64>> + Clone,
) -> Result<Option<Piece>> {
    let edges = &mut engine.graph.edges;
    edges.clear(all.clone().into_iter().map(|curves| curves.points.len()).sum());
    all.into_iter()
        .flat_map(Chains::iter)
        .for_each(|curve| edges.add_chain(curve, true, pooled(0, true)));
    engine.outline(Operation::Union)?;
    Ok(Piece::new(engine.walks.chains.clone()))
}

fn is_deep(group: &[Piece]) -> bool {
    let sides = |BoundingBox { min, max }: BoundingBox<f64>| {
        [max.x / 2.0 - min.x / 2.0, max.y / 2.0 - min.y / 2.0]
    };
    let [width, height] =
        sides(group.iter().fold(group[0].bounds, |all, piece| all.union(&piece.bounds)));
    group
        .iter()
        .map(|piece| sides(piece.bounds))
        .map(|[x, y]| x / width * (y / height))
        .sum::<f64>()
        >= LEAST_DEPTH
}

/// Pieces with the same union, of which no neighbours along a Hilbert curve lie deep.
pub(super) fn thin_out(pieces: Vec<Piece>) -> Result<Vec<Piece>> {
    if pieces.len() <= GROUP {
        return Ok(pieces);
    }
    let centre = |BoundingBox { min, max }: BoundingBox<f64>| {
        Point::new(min.x / 2.0 + max.x / 2.0, min.y / 2.0 + max.y / 2.0)
    };
    let mut order: Vec<_> = pieces
        .iter()
        .zip(0..)
        .map(|(piece, index)| Item { at: centre(piece.bounds), index })
        .collect();
    hilbert::sort(&mut order);
    let mut unsorted: Vec<_> = pieces.into_iter().map(Some).collect();
    let mut pieces: Vec<_> =
        order.into_iter().filter_map(|item| unsorted[item.index as usize].take()).collect();
    loop {
        let (mut starts, mut at) = (Vec::new(), 0);
        while let Some(group) = pieces.get(at..at + GROUP).filter(|_| pieces.len() > GROUP) {
            starts.extend(is_deep(group).then_some(at));
            at += if starts.last() == Some(&at) { GROUP } else { 1 };
        }
        if starts.is_empty() {
            return Ok(pieces);
        }
        let merged = parallel::map_with(&starts, Engine::default, |engine, &start| {
            merge(engine, pieces[start..][..GROUP].iter().map(|piece| &piece.curves))
        });
        let (mut old, mut taken) = (std::mem::take(&mut pieces).into_iter(), 0);
        for (start, piece) in starts.into_iter().zip(merged) {
            pieces.extend(old.by_ref().take(start - taken));
            pieces.extend(piece?);
            old.nth(GROUP - 1);
            taken = start + GROUP;
        }
        pieces.extend(old);
    }
}
