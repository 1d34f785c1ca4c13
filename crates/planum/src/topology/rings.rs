//! From the walks round the faces of a region to valid polygons, in one canonical order.
//!
//! Each ring starts at its least vertex, by x and then y. Polygons, and the holes of each, are in the order of their
//! first two vertices.

use std::ops::Range;

use super::below::Below;
use super::chains::Chains;
use super::mesh::NONE;
use crate::index::ordering::Sort;
use crate::kernel::predicates::turn;
use crate::segment::Segment;
use crate::{Coord, Point, Turn};

#[derive(Clone)]
struct Ring<T> {
    start: Point<T>,
    points: Range<u32>,
    /// Its walk, until that of its shell is known; and in the end, the place of its polygon.
    group: u32,
}

#[derive(Default)]
pub(crate) struct Rings<T> {
    points: Vec<Point<T>>,
    shells: Vec<Ring<T>>,
    holes: Vec<Ring<T>>,
    /// For each walk, the place of its polygon among the shells.
    polygons: Vec<u32>,
    /// The points of a walk that are in no ring yet, and their nodes.
    open: (Vec<Point<T>>, Vec<u32>),
    /// For each node, its place among those.
    places: Vec<u32>,
    below: Below<T>,
}

impl<T: Coord> Rings<T> {
    pub fn clear(&mut self) {
        self.points.clear();
        self.shells.clear();
        self.holes.clear();
    }

    /// The `walks` are closed, and touch only where their `nodes`, which are under `limit`, are the same.
    pub fn build(&mut self, walks: &Chains<T>, nodes: &[u32], limit: usize) {
        self.clear();
        self.places.resize(limit.max(self.places.len()), NONE);
        for walk in 0..walks.len() {
            self.cut(walks.get(walk), &nodes[walks.range(walk)], walk as u32);
        }
        let order = |points: &[Point<T>], a: &Ring<T>, b: &Ring<T>| {
            a.start.order(b.start).then_with(|| {
                points[a.points.start as usize + 1].order(points[b.points.start as usize + 1])
            })
        };
        self.shells.sort_with(|a, b| order(&self.points, a, b));
        self.holes.sort_with(|a, b| order(&self.points, a, b));
        if self.shells.len() > 1 && !self.holes.is_empty() {
            self.nest(walks);
            self.holes.sort_stably_with(|a, b| a.group.cmp(&b.group));
        } else {
            self.holes.iter_mut().for_each(|hole| hole.group = 0);
        }
    }

    /// Cuts a ring from a walk wherever it comes back to a node.
    fn cut(&mut self, points: &[Point<T>], nodes: &[u32], walk: u32) {
        let (open, open_nodes) = &mut self.open;
        open.clear();
        open_nodes.clear();
        for (&point, &node) in points.iter().zip(nodes) {
            let place = self.places[node as usize] as usize;
            if open_nodes.get(place) == Some(&node) {
                let (ring, start) = (&open[place..], self.points.len());
                let (mut least, mut lowest) = (0, ring[0]);
                for (at, &vertex) in ring.iter().enumerate() {
                    if vertex.x <= lowest.x && vertex.precedes(lowest) {
                        (least, lowest) = (at, vertex);
                    }
                }
                self.points.extend_from_slice(&ring[least..]);
                self.points.extend_from_slice(&ring[..=least]);
                let ring = &self.points[start..];
                let is_shell = turn(ring[ring.len() - 2], ring[0], ring[1]) == Turn::Left;
                let ring = Ring {
                    start: ring[0],
                    points: start as u32..self.points.len() as u32,
                    group: walk,
                };
                if is_shell { &mut self.shells } else { &mut self.holes }.push(ring);
                open.truncate(place + 1);
                open_nodes.truncate(place + 1);
            } else {
                self.places[node as usize] = open.len() as u32;
                open.push(point);
                open_nodes.push(node);
            }
        }
    }

    /// A walk with a shell is the outside of its face. Any other borders the face that lies left of its least vertex.
    fn nest(&mut self, walks: &Chains<T>) {
        const ASKED: u32 = NONE - 1;
        let Self { shells, holes, polygons, below, .. } = self;
        polygons.clear();
        polygons.resize(walks.len(), NONE);
        shells.iter().zip(0..).for_each(|(shell, place)| polygons[shell.group as usize] = place);
        let mut is_first = |hole: &&Ring<T>| {
            let own = &mut polygons[hole.group as usize];
            *own == NONE && std::mem::replace(own, ASKED) == NONE
        };
        below
            .start(holes.iter().filter(|hole| is_first(hole)).map(|hole| (hole.start, hole.group)));
        for (points, walk) in walks.iter().zip(0..) {
            below.move_to(|x| points[0].x >= x);
            for edge in points.windows(2) {
                below.line_to(
                    Segment { start: edge[0], end: edge[1] },
                    |x| edge[1].x >= x,
                    [walk; 2],
                );
            }
        }
        below.finish(|walk, nearest| polygons[walk as usize] = polygons[nearest as usize]);
        holes.iter_mut().for_each(|hole| hole.group = polygons[hole.group as usize]);
    }

    /// Each is its closed rings: the shell counter-clockwise, and then the holes clockwise.
    pub fn polygons(&self) -> impl ExactSizeIterator<Item = impl Iterator<Item = &[Point<T>]>> {
        let mut holes = &self.holes[..];
        self.shells.iter().enumerate().map(move |(place, shell)| {
            let count = holes.iter().take_while(|hole| hole.group as usize == place).count();
            let rings = std::iter::once(shell).chain(holes.split_off(..count).unwrap_or_default());
            rings.map(|ring| &self.points[ring.points.start as usize..ring.points.end as usize])
        })
    }
}
