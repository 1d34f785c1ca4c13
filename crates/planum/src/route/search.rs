//! A* over the corners. The links between them are found when first needed, and kept.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use super::corners::{self, Corner};
use super::length::{leg, unscaled};
use super::terrain::Terrain;
use super::visibility::{Side, Viewer, is_in_cone, look};
use super::{Route, Waypoint};
use crate::index::ordering::Sort;
use crate::path::Step;
use crate::path::cost::Cost;
use crate::topology::mesh::NONE;
use crate::topology::vertex::{Vertex, orient};
use crate::trace::report;
use crate::{Coord, Observer, Turn};

/// Corners that are in sight along a tangent, each with its distance.
type Links = Box<[(u32, Cost)]>;

pub(super) struct Scene<T> {
    pub terrain: Terrain<T>,
    corners: Vec<Corner>,
    corner_at: Vec<u32>,
    links: Vec<OnceLock<Links>>,
}

/// An end of a route, with the free triangles that hold it, ascending.
pub(super) struct Terminal<T> {
    pub vertex: Vertex<T>,
    pub triangles: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Label {
    cost: Cost,
    parent: u32,
    is_reached: bool,
    sees_goal: bool,
}

const BLANK: Label = Label { cost: Cost(0), parent: NONE, is_reached: false, sees_goal: false };

/// The state of a search. Only what one search touched is cleared for the next.
#[derive(Default)]
pub(super) struct Scratch {
    /// One for each corner, then one for the goal.
    labels: Vec<Label>,
    touched: Vec<u32>,
    /// The priority, the corner, and its cost when it was queued.
    queue: BinaryHeap<Reverse<(Cost, u32, Cost)>>,
}

/// Gathers the corners that a taut route could go to next.
struct Tangents<'a, T> {
    scene: &'a Scene<T>,
    eye: &'a Vertex<T>,
    /// The eye's corner, if it is one.
    corner: Option<&'a Corner>,
    goal: Option<&'a Terminal<T>>,
    sees_goal: bool,
    found: Vec<u32>,
}

impl<T: Coord> Viewer<T> for Tangents<'_, T> {
    #[inline]
    fn sees(&mut self, edge: u32) {
        let (other, vertices) = (self.scene.corner_at[edge as usize], &self.scene.terrain.vertices);
        if let Some(corner) = self.scene.corners.get(other as usize)
            && corner.heading_from(self.eye, vertices) != Turn::Left
            && self.corner.is_none_or(|own| {
                own.heading_from(&vertices[corner.vertex as usize], vertices) != Turn::Left
            })
        {
            self.found.push(other);
        }
    }

    #[inline]
    fn ignores(&self, vertex: &Vertex<T>, is_clear: bool) -> bool {
        self.corner.is_some_and(|own| {
            match own.heading_from(vertex, &self.scene.terrain.vertices) {
                // The ray along a wall's line is a tangent, and matters if sight goes on along it.
                Turn::Collinear => !is_clear,
                heading => heading == Turn::Left,
            }
        })
    }

    #[inline]
    fn enters(&mut self, triangle: u32, cone: [Side<T>; 2]) {
        if let Some(goal) = self.goal.filter(|goal| goal.triangles.binary_search(&triangle).is_ok())
        {
            self.sees_goal |= is_in_cone(self.eye, cone, &goal.vertex);
        }
    }
}

impl<T: Coord> Scene<T> {
    pub fn new(terrain: Terrain<T>) -> Self {
        let (corners, corner_at) = corners::find(&terrain);
        Self {
            links: corners.iter().map(|_| OnceLock::new()).collect(),
            terrain,
            corners,
            corner_at,
        }
    }

    fn vertex(&self, corner: u32) -> &Vertex<T> {
        &self.terrain.vertices[self.corners[corner as usize].vertex as usize]
    }

    /// The links from `eye`, and whether it sees the `goal`.
    fn tangents(
        &self,
        eye: &Vertex<T>,
        triangles: impl Iterator<Item = u32>,
        corner: Option<&Corner>,
        goal: Option<&Terminal<T>>,
    ) -> (Links, bool) {
        let mut viewer =
            Tangents { scene: self, eye, corner, goal, sees_goal: false, found: Vec::new() };
        look(&self.terrain, eye, triangles, &mut viewer);
        viewer.found.sort_with(Ord::cmp);
        viewer.found.dedup();
        let link = |&other: &u32| (other, leg(eye, self.vertex(other)));
        (viewer.found.iter().map(link).collect(), viewer.sees_goal)
    }

    fn links(&self, index: u32) -> &Links {
        self.links[index as usize].get_or_init(|| {
            let corner = &self.corners[index as usize];
            self.tangents(
                self.vertex(index),
                corner.fan(&self.terrain).map(|edge| edge / 3),
                Some(corner),
                None,
            )
            .0
        })
    }

    /// The shortest route between ends in one part of free space.
    pub fn search(
        &self,
        [start, goal]: &[Terminal<T>; 2],
        Scratch { labels, touched, queue }: &mut Scratch,
        observer: &mut impl Observer<Step<Waypoint<T>>>,
    ) -> Option<Route<T>> {
        let (first_links, is_in_sight) =
            self.tangents(&start.vertex, start.triangles.iter().copied(), None, Some(goal));
        if is_in_sight
            || start.triangles.iter().any(|triangle| goal.triangles.binary_search(triangle).is_ok())
        {
            return Some(Route::through(&[start.vertex.clone(), goal.vertex.clone()]));
        }
        let last = self.corners.len() as u32;
        labels.resize(last as usize + 1, BLANK);
        touched.drain(..).for_each(|corner| labels[corner as usize] = BLANK);
        queue.clear();
        for (corner, _) in self.tangents(&goal.vertex, goal.triangles.iter().copied(), None, None).0
        {
            labels[corner as usize].sees_goal = true;
            touched.push(corner);
        }
        let vertex = |node: u32| match node {
            NONE => &start.vertex,
            _ if node == last => &goal.vertex,
            _ => self.vertex(node),
        };

        let (mut here, mut so_far) = (NONE, Cost(0));
        while here != last {
            report(observer, || Step::Pop {
                node: vertex(here).waypoint(),
                cost: unscaled(so_far),
            });
            let links = if here == NONE { &first_links } else { self.links(here) };
            let to_goal = labels.get(here as usize).filter(|label| label.sees_goal);
            let to_goal = to_goal.map(|_| (last, leg(vertex(here), &goal.vertex)));
            for &(next, length) in links.iter().chain(&to_goal) {
                let (label, cost) = (&mut labels[next as usize], so_far + length);
                if !label.is_reached || cost < label.cost {
                    *label = Label { cost, parent: here, is_reached: true, ..*label };
                    let priority = cost + leg(vertex(next), &goal.vertex);
                    report(observer, || Step::Push {
                        node: vertex(next).waypoint(),
                        parent: Some(vertex(here).waypoint()),
                        cost: unscaled(cost),
                        priority: unscaled(priority),
                    });
                    touched.push(next);
                    queue.push(Reverse((priority, next, cost)));
                }
            }
            let mut entries =
                std::iter::from_fn(|| queue.pop()).map(|Reverse((_, node, cost))| (node, cost));
            (here, so_far) = entries.find(|&(node, cost)| labels[node as usize].cost == cost)?;
        }

        let mut bends: Vec<&Vertex<T>> = Vec::new();
        for node in
            std::iter::successors(Some(last), |&node| Some(labels.get(node as usize)?.parent))
        {
            while matches!(bends[..], [.., a, b] if orient(a, b, vertex(node)) == Turn::Collinear) {
                bends.pop();
            }
            bends.push(vertex(node));
        }
        Some(Route::through(&bends.into_iter().rev().cloned().collect::<Vec<_>>()))
    }
}
