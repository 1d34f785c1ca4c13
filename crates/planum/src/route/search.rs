//! A* over the corners. The links between them are found when first needed, and kept.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use super::corners::{self, Corner};
use super::mesh::Mesh;
use super::site::{Site, orient};
use super::triangulate::NONE;
use super::visibility::{Side, Viewer, is_in_cone, look};
use super::{Route, Waypoint};
use crate::kernel::float::hypot;
use crate::path::Step;
use crate::trace::report;
use crate::{Coord, Observer, Turn};

/// Corners that are in sight along a tangent, each with its distance.
type Links = Box<[(u32, f64)]>;

pub(super) struct Scene<T> {
    pub mesh: Mesh<T>,
    corners: Vec<Corner>,
    corner_at: Vec<u32>,
    links: Vec<OnceLock<Links>>,
}

/// An end of a route, with the free triangles that hold it, ascending.
pub(super) struct Terminal<T> {
    pub site: Site<T>,
    pub triangles: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Label {
    cost: f64,
    parent: u32,
    is_reached: bool,
    sees_goal: bool,
}

const BLANK: Label = Label { cost: 0.0, parent: NONE, is_reached: false, sees_goal: false };

/// The state of a search. Only what one search touched is cleared for the next.
#[derive(Default)]
pub(super) struct Scratch {
    /// One for each corner, then one for the goal.
    labels: Vec<Label>,
    touched: Vec<u32>,
    /// The bits of the estimate, which order as it does; the corner; and the bits of its cost then.
    queue: BinaryHeap<Reverse<(u64, u32, u64)>>,
}

fn distance<T: Coord>(a: Waypoint<T>, b: Waypoint<T>) -> f64 {
    let (dx, dy) = a.offset_to(b);
    hypot(dx, dy)
}

/// Gathers the corners that a taut route could go to next.
struct Tangents<'a, T> {
    scene: &'a Scene<T>,
    eye: &'a Site<T>,
    /// The eye's corner, if it is one.
    corner: Option<&'a Corner>,
    goal: Option<&'a Terminal<T>>,
    sees_goal: bool,
    found: Vec<u32>,
}

impl<T: Coord> Viewer<T> for Tangents<'_, T> {
    #[inline]
    fn sees(&mut self, edge: u32) {
        let (other, sites) = (self.scene.corner_at[edge as usize], &self.scene.mesh.sites);
        if let Some(corner) = self.scene.corners.get(other as usize)
            && corner.heading_from(self.eye, sites) != Turn::Left
            && self.corner.is_none_or(|own| {
                own.heading_from(&sites[corner.site as usize], sites) != Turn::Left
            })
        {
            self.found.push(other);
        }
    }

    #[inline]
    fn ignores(&self, site: &Site<T>, is_clear: bool) -> bool {
        self.corner.is_some_and(|own| match own.heading_from(site, &self.scene.mesh.sites) {
            // The ray along a wall's line is a tangent, and matters if sight goes on along it.
            Turn::Collinear => !is_clear,
            heading => heading == Turn::Left,
        })
    }

    #[inline]
    fn enters(&mut self, triangle: u32, cone: [Side<T>; 2]) {
        if let Some(goal) = self.goal.filter(|goal| goal.triangles.binary_search(&triangle).is_ok())
        {
            self.sees_goal |= is_in_cone(self.eye, cone, &goal.site);
        }
    }
}

impl<T: Coord> Scene<T> {
    pub fn new(mesh: Mesh<T>) -> Self {
        let (corners, corner_at) = corners::find(&mesh);
        Self { links: corners.iter().map(|_| OnceLock::new()).collect(), mesh, corners, corner_at }
    }

    fn site(&self, corner: u32) -> &Site<T> {
        &self.mesh.sites[self.corners[corner as usize].site as usize]
    }

    /// The links from `eye`, and whether it sees the `goal`.
    fn tangents(
        &self,
        eye: &Site<T>,
        triangles: impl Iterator<Item = u32>,
        corner: Option<&Corner>,
        goal: Option<&Terminal<T>>,
    ) -> (Links, bool) {
        let mut viewer =
            Tangents { scene: self, eye, corner, goal, sees_goal: false, found: Vec::new() };
        look(&self.mesh, eye, triangles, &mut viewer);
        viewer.found.sort_unstable();
        viewer.found.dedup();
        let link = |&other: &u32| (other, distance(eye.waypoint(), self.site(other).waypoint()));
        (viewer.found.iter().map(link).collect(), viewer.sees_goal)
    }

    fn links(&self, index: u32) -> &Links {
        self.links[index as usize].get_or_init(|| {
            let corner = &self.corners[index as usize];
            self.tangents(
                self.site(index),
                corner.fan(&self.mesh).map(|edge| edge / 3),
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
        let (origin, target) = (start.site.waypoint(), goal.site.waypoint());
        let (first_links, is_in_sight) =
            self.tangents(&start.site, start.triangles.iter().copied(), None, Some(goal));
        if is_in_sight
            || start.triangles.iter().any(|triangle| goal.triangles.binary_search(triangle).is_ok())
        {
            return Some(Route::through(vec![origin, target]));
        }
        let last = self.corners.len() as u32;
        labels.resize(last as usize + 1, BLANK);
        touched.drain(..).for_each(|corner| labels[corner as usize] = BLANK);
        queue.clear();
        for (corner, _) in self.tangents(&goal.site, goal.triangles.iter().copied(), None, None).0 {
            labels[corner as usize].sees_goal = true;
            touched.push(corner);
        }
        let site = |node: u32| match node {
            NONE => &start.site,
            _ if node == last => &goal.site,
            _ => self.site(node),
        };

        let (mut here, mut so_far) = (NONE, 0.0);
        while here != last {
            report(observer, || Step::Pop { node: site(here).waypoint(), cost: so_far });
            let links = if here == NONE { &first_links } else { self.links(here) };
            let to_goal = labels.get(here as usize).filter(|label| label.sees_goal);
            let to_goal = to_goal.map(|_| (last, distance(site(here).waypoint(), target)));
            for &(next, length) in links.iter().chain(&to_goal) {
                let (label, cost) = (&mut labels[next as usize], so_far + length);
                if !label.is_reached || cost < label.cost {
                    *label = Label { cost, parent: here, is_reached: true, ..*label };
                    let node = site(next).waypoint();
                    let priority = cost + distance(node, target);
                    report(observer, || Step::Push {
                        node,
                        parent: Some(site(here).waypoint()),
                        cost,
                        priority,
                    });
                    touched.push(next);
                    queue.push(Reverse((priority.to_bits(), next, cost.to_bits())));
                }
            }
            let mut entries = std::iter::from_fn(|| queue.pop())
                .map(|Reverse((_, node, cost))| (node, f64::from_bits(cost)));
            (here, so_far) = entries.find(|&(node, cost)| labels[node as usize].cost == cost)?;
        }

        let mut bends: Vec<&Site<T>> = Vec::new();
        for node in
            std::iter::successors(Some(last), |&node| Some(labels.get(node as usize)?.parent))
        {
            while matches!(bends[..], [.., a, b] if orient(a, b, site(node)) == Turn::Collinear) {
                bends.pop();
            }
            bends.push(site(node));
        }
        Some(Route::through(bends.into_iter().rev().map(Site::waypoint).collect()))
    }
}
