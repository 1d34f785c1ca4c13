//! Cutting shapes into arcs: runs of edges between vertices that must stay. An arc that shapes share comes once.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::ops::Range;

use super::chord::Chord;
use crate::geometry::{ChainKind, Shape};
use crate::kernel::coord::ordered;
use crate::topology::edges::{Edges, Owner, Rule};
use crate::topology::noding::Nodes;
use crate::{Coord, Point, Result};

/// Consecutive points of an arc, with at least one between the first and the last.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub first: u32,
    pub last: u32,
    /// The last of the whole arc.
    pub end: u32,
    /// Whether its shortcut would coincide with no other edge or shortcut.
    pub is_free: bool,
    /// How many lopsided splits it has come of.
    pub lopsided: u8,
}

#[derive(Default)]
pub(super) struct Arcs<T> {
    edges: Edges<T>,
    nodes: Nodes<T>,
    /// The vertices of each chain, with no repeats. A ring's first comes again at its end.
    walks: Vec<u32>,
    chains: Vec<(Range<usize>, ChainKind)>,
    /// For each vertex, whether it stays.
    pub is_kept: Vec<bool>,
    /// For each vertex, whether it is next to an end of an arc that has been added.
    is_added: Vec<bool>,
    /// Arc after arc, and then the vertices that are fixed.
    pub points: Vec<Point<T>>,
    /// The vertex that each point of an arc is.
    pub vertices: Vec<u32>,
    pub runs: Vec<Run>,
}

impl<T: Coord> Arcs<T> {
    pub fn cut(&mut self, all: Shape<'_, T>) -> Result<()> {
        self.load(all);
        self.edges.merge_equal();
        self.nodes.find(&mut self.edges, true)?;
        self.fix_vertices();
        self.is_added.clear();
        self.is_added.resize(self.is_kept.len(), false);
        self.points.clear();
        self.points.reserve(self.is_kept.len() + 2);
        self.vertices.clear();
        self.runs.clear();
        (0..self.chains.len()).for_each(|chain| self.cut_chain(chain));
        self.share_out_shortcuts();
        self.points.extend(
            self.edges.places.iter().zip(&self.is_kept).filter(|own| *own.1).map(|own| *own.0),
        );
        Ok(())
    }

    fn load(&mut self, all: Shape<'_, T>) {
        let Self { edges, walks, chains, .. } = self;
        edges.clear(all.vertices().len());
        walks.clear();
        walks.reserve(all.vertices().len());
        chains.clear();
        let label = edges.new_owner(Owner { operand: 0, rule: Rule::Line });
        for part in all.parts() {
            for chain in part.chains() {
                let (before, start) = (edges.ends.len(), walks.len());
                edges.add_chain(chain, part.chain_kind() != ChainKind::Line, label);
                if let Some(&[first, _]) = edges.ends.get(before) {
                    walks.push(first);
                    walks.extend(edges.ends[before..].iter().map(|ends| ends[1]));
                } else if let Some(&only) = chain.first() {
                    walks.push(edges.add_point(only.into()));
                }
                chains.push((start..walks.len(), part.chain_kind()));
            }
        }
    }

    /// A vertex may go only if it has two edges, which nothing else meets, and every chain passes through it.
    fn fix_vertices(&mut self) {
        let (mut degrees, is_kept) = (vec![0_u8; self.edges.places.len()], &mut self.is_kept);
        for (edge, ends) in self.edges.ends.iter().enumerate() {
            let inside = self.nodes.along(edge);
            let weight = if inside.is_empty() && ends[0] != ends[1] { 1 } else { 3 };
            for &vertex in ends.iter().chain(inside) {
                if let Some(degree) = degrees.get_mut(vertex as usize) {
                    *degree = degree.saturating_add(weight);
                }
            }
        }
        is_kept.clear();
        is_kept.extend(degrees.iter().map(|&degree| degree != 2));
        for (range, kind) in &self.chains {
            let walk = &self.walks[range.clone()];
            walk.windows(3)
                .filter(|own| own[0] == own[2])
                .for_each(|own| is_kept[own[1] as usize] = true);
            if walk.len() > 1 && (*kind == ChainKind::Line || walk[1] == walk[walk.len() - 2]) {
                is_kept[walk[0] as usize] = true;
                is_kept[walk[walk.len() - 1] as usize] = true;
            }
        }
    }

    fn cut_chain(&mut self, chain: usize) {
        let range = self.chains[chain].0.clone();
        if range.len() < 3 {
            return;
        }
        let (walks, len) = (std::mem::take(&mut self.walks), range.len() - 1);
        let walk = &walks[range];
        let start = walk
            .iter()
            .position(|&vertex| self.is_kept[vertex as usize])
            .unwrap_or_else(|| self.anchor(&walk[..len]));
        // Only a ring can start elsewhere.
        let mut rest = [&walk[start + 1..], &walk[1..=start]];
        let mut from = walk[start];
        while let Some(&next) = rest[0].first().or(rest[1].first()) {
            let to_kept = |part: &[u32]| {
                part.iter().position(|&vertex| self.is_kept[vertex as usize]).map(|at| at + 1)
            };
            let lens = to_kept(rest[0]).map_or_else(
                || [rest[0].len(), to_kept(rest[1]).unwrap_or(rest[1].len())],
                |len| [len, 0],
            );
            let arc = [0, 1].map(|half| rest[half].split_off(..lens[half]).unwrap_or_default());
            if !self.is_kept[next as usize] && !self.is_added[next as usize] {
                self.add_arc([&[from], arc[0], arc[1]]);
            }
            from = *arc[1].last().or(arc[0].last()).unwrap_or(&from);
        }
        self.walks = walks;
    }

    /// Fixes a vertex of a ring that has none, and gives its place there. It is the farthest from the least, so it
    /// does not depend on where the ring starts.
    fn anchor(&mut self, ring: &[u32]) -> usize {
        let (place, before) = (|at: usize| self.edges.places[ring[at] as usize], self.points.len());
        let least = (0..ring.len())
            .reduce(|least, at| if place(at).precedes(place(least)) { at } else { least })
            .unwrap_or(0);
        self.points.extend((least..ring.len()).chain(0..=least).map(place));
        let chord = Chord::of(&self.points[before..]);
        let at = (least + chord.farthest(&chord.scan_inner())) % ring.len();
        self.points.truncate(before);
        self.is_kept[ring[at] as usize] = true;
        at
    }

    fn add_arc(&mut self, parts: [&[u32]; 3]) {
        let first = self.points.len();
        parts.into_iter().for_each(|part| self.vertices.extend(part));
        self.points.extend(
            self.vertices[first..].iter().map(|&vertex| self.edges.places[vertex as usize]),
        );
        let last = self.points.len() - 1;
        for next_to_end in [first + 1, last - 1] {
            self.is_added[self.vertices[next_to_end] as usize] = true;
        }
        // A loop has no shortcut, so its farthest vertex stays.
        let mut middle = last;
        if self.vertices[first] == self.vertices[last] {
            let chord = Chord::of(&self.points[first..]);
            middle = first + chord.farthest(&chord.scan_inner());
            self.is_kept[self.vertices[middle] as usize] = true;
            [middle - 1, middle + 1]
                .into_iter()
                .for_each(|at| self.is_added[self.vertices[at] as usize] = true);
        }
        let runs =
            [[first, middle], [middle, last]].into_iter().filter(|[first, last]| last - first > 1);
        self.runs.extend(runs.map(|[first, last]| Run {
            first: first as u32,
            last: last as u32,
            end: last as u32,
            is_free: false,
            lopsided: 0,
        }));
    }

    /// Of the runs between two vertices, only the flattest may become straight, and none if an edge is already.
    fn share_out_shortcuts(&mut self) {
        let Self { runs, points, vertices, edges, nodes, is_kept, .. } = self;
        let height = |run: &Run| {
            let chord = Chord::of(&points[run.first as usize..=run.last as usize]);
            chord.gap(chord.farthest(&chord.scan_inner()))
        };
        let mut flattest = HashMap::with_capacity(runs.len());
        for (at, run) in runs.iter().enumerate() {
            match flattest.entry(ordered(vertices[run.first as usize], vertices[run.last as usize]))
            {
                Entry::Vacant(slot) => _ = slot.insert((at, None)),
                Entry::Occupied(mut slot) => {
                    let ((best, least), own) = (slot.get_mut(), height(run));
                    if own.compare(least.get_or_insert_with(|| height(&runs[*best]))).is_lt() {
                        (*best, *least) = (at, Some(own));
                    }
                }
            }
        }
        for (edge, &[from, to]) in edges.ends.iter().enumerate() {
            if is_kept[from as usize] && is_kept[to as usize] && !flattest.is_empty() {
                nodes.along(edge).iter().chain([&to]).fold(from, |last, &node| {
                    flattest.remove(&ordered(last, node));
                    node
                });
            }
        }
        flattest.into_values().for_each(|(at, _)| runs[at].is_free = true);
    }

    /// What is left of a chain, given its number and its `own` vertices. A ring is closed if it was.
    pub fn kept<'a>(
        &'a self,
        chain: usize,
        own: &[[T; 2]],
        kind: ChainKind,
    ) -> impl Iterator<Item = Point<T>> + use<'a, T> {
        let walk = &self.walks[self.chains[chain].0.clone()];
        let is_ring = kind != ChainKind::Line && walk.len() > 1;
        let kept = walk[..walk.len() - usize::from(is_ring)]
            .iter()
            .filter(|&&vertex| self.is_kept[vertex as usize]);
        let again = if walk.len() == 1 {
            own.len() - 1
        } else {
            usize::from(is_ring && own.first() == own.last())
        };
        let first = kept.clone().next().into_iter().cycle().take(again);
        kept.chain(first).map(|&vertex| self.edges.places[vertex as usize])
    }
}
