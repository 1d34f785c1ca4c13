//! Obstacles prepared for many routes.

use std::fmt;
use std::sync::{Mutex, PoisonError};

use super::detour::finite_ends;
use super::search::{Scene, Scratch, Terminal};
use super::terrain::{Cover, Terrain};
use super::{Route, Waypoint, steiner};
use crate::error::check_size;
use crate::kernel::point::check_rings;
use crate::path::Step;
use crate::polygon::edges;
use crate::segment::Segment;
use crate::topology::pieces::Pieces;
use crate::topology::vertex::Vertex;
use crate::{AsPoint, Coord, End, Error, Observer, Point, Result, parallel};

/// The shortest route from `start` to `goal` round `obstacles`, or `None` if they wall one off.
///
/// # Errors
/// As [`Router::new`] and [`Router::route`].
///
/// ```
/// // The squares touch at (1, 1), so the route goes round one of them.
/// let squares = [[[[0, 0], [1, 0], [1, 1], [0, 1]]], [[[1, 1], [2, 1], [2, 2], [1, 2]]]];
/// assert_eq!(planum::shortest_route(&squares, [0, 2], [2, 0])?.unwrap().length, 4.0);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn shortest_route<T: Coord, P: AsPoint<Coord = T>, R: AsRef<[P]>>(
    obstacles: &[impl AsRef<[R]>],
    start: impl AsPoint<Coord = T>,
    goal: impl AsPoint<Coord = T>,
) -> Result<Option<Route<T>>> {
    Router::new(obstacles)?.route(start, goal)
}

/// Obstacles, and perhaps a region, prepared for many routes. Threads can share it.
///
/// With `n` vertices and `k` pairs of edges that meet, preparing takes expected O((n + k) log² n) time
/// and O(n + k) memory. A route is an A* search over corners. What a corner can see is found when a search
/// first reaches it, and kept, so later routes are faster. The slowest scenes have many small
/// obstacles in plain sight of one another, and a route that must search past them all: O(n²).
///
/// ```
/// use planum::route::Router;
///
/// let room = [[[[-5, -5], [5, -5], [5, 5], [-5, 5]]]];
/// let wall = [[[[-5, 1], [5, 1], [5, 2], [-5, 2]]]];
/// let router = Router::within(&wall, &room)?;
/// assert_eq!(router.route([0, 0], [0, 4])?, None);
/// assert_eq!(router.route([0, 0], [3, -4])?.unwrap().length, 5.0);
/// # Ok::<(), planum::Error>(())
/// ```
pub struct Router<T> {
    /// `None` if nothing has an edge.
    scene: Option<Scene<T>>,
    has_region: bool,
    spare: Mutex<Vec<Scratch>>,
}

impl<T: Coord> Router<T> {
    /// Prepares obstacles in the open plane.
    ///
    /// # Errors
    /// [`Error::NonFinite`], with vertices counted through all obstacles; or [`Error::TooLarge`].
    ///
    /// ```
    /// let router = planum::route::Router::new(&[[[[3, -4], [3, 9], [4, 0]]]])?;
    /// assert_eq!(router.route([0, 0], [6, 0])?.unwrap().length, 10.0);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn new<P: AsPoint<Coord = T>, R: AsRef<[P]>>(
        obstacles: &[impl AsRef<[R]>],
    ) -> Result<Self> {
        Self::prepare(
            &obstacles.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
            obstacles.len(),
            false,
        )
    }

    /// Prepares obstacles for routes that stay within the union of the polygons of `region`.
    /// Obstacles may cross its edge. See [`Router`] for an example.
    ///
    /// # Errors
    /// As [`Router::new`], with the region's vertices counted after the obstacles'.
    pub fn within<P: AsPoint<Coord = T>, R: AsRef<[P]>, G: AsRef<[R]>>(
        obstacles: &[G],
        region: &[G],
    ) -> Result<Self> {
        Self::prepare(
            &obstacles.iter().chain(region).map(G::as_ref).collect::<Vec<_>>(),
            obstacles.len(),
            true,
        )
    }

    fn prepare<P: AsPoint<Coord = T>, R: AsRef<[P]>>(
        polygons: &[&[R]],
        obstacles: usize,
        has_region: bool,
    ) -> Result<Self> {
        check_size(polygons.len())?;
        check_rings(polygons.iter().copied().flatten().map(R::as_ref))?;
        let numbered = polygons.iter().zip(0_u32..).flat_map(|(rings, polygon)| {
            let edges = rings.iter().flat_map(|ring| edges(ring.as_ref())).filter(|(a, b)| a != b);
            edges.map(move |(start, end)| (Segment { start, end }, polygon))
        });
        let (mut edges, owners): (Vec<_>, Vec<_>) = numbered.unzip();
        let extra = steiner::points(edges.iter().map(|edge| edge.start));
        edges.extend(extra.into_iter().map(|vertex| Segment::new(vertex, vertex)));
        let arrangement = Pieces::new(&edges, &owners)?;
        let scene = (!edges.is_empty())
            .then(|| Scene::new(Terrain::new(arrangement, obstacles as u32, has_region)));
        Ok(Self { scene, has_region, spare: Mutex::default() })
    }

    /// The shortest route from `start` to `goal`, or `None` if there is none. See [`Router`] for an
    /// example.
    ///
    /// # Errors
    /// [`Error::InsideObstacle`] or [`Error::OutsideRegion`] for an end with no free space beside
    /// it, and [`Error::InvalidArgument`] for one that is not finite.
    pub fn route(
        &self,
        start: impl AsPoint<Coord = T>,
        goal: impl AsPoint<Coord = T>,
    ) -> Result<Option<Route<T>>> {
        self.route_observed(start, goal, &mut ())
    }

    /// [`Router::route`], reporting each [`Step`] of the search. A straight route has none.
    ///
    /// # Errors
    /// As [`Router::route`].
    ///
    /// ```
    /// use planum::{path::Step, route::Router};
    ///
    /// let mut steps = Vec::new();
    /// Router::new(&[[[[3, -4], [3, 9], [4, 0]]]])?.route_observed([0, 0], [6, 0], &mut steps)?;
    /// assert_eq!(steps.iter().filter(|step| matches!(step, Step::Pop { .. })).count(), 2);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn route_observed(
        &self,
        start: impl AsPoint<Coord = T>,
        goal: impl AsPoint<Coord = T>,
        observer: &mut impl Observer<Step<Waypoint<T>>>,
    ) -> Result<Option<Route<T>>> {
        let [start, goal] = finite_ends(start, goal)?;
        let Some(scene) = &self.scene else {
            let straight = Route::through(&[start, goal].map(Vertex::Given));
            return if self.has_region {
                Err(Error::OutsideRegion { end: End::Start })
            } else {
                Ok(Some(straight))
            };
        };
        let ends = [
            terminal(&scene.terrain, start, End::Start)?,
            terminal(&scene.terrain, goal, End::Goal)?,
        ];
        let parts = |end: &Terminal<T>| {
            end.triangles
                .iter()
                .map(|&t| scene.terrain.covers[t as usize])
                .collect::<std::collections::BTreeSet<_>>()
        };
        if parts(&ends[0]).is_disjoint(&parts(&ends[1])) {
            return Ok(None);
        }
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = spare().pop().unwrap_or_default();
        let route = scene.search(&ends, &mut scratch, observer);
        spare().push(scratch);
        Ok(route)
    }

    /// [`Router::route`] for each `[start, goal]`, in order, on all threads.
    ///
    /// ```
    /// let router = planum::route::Router::new(&[[[[3, -4], [3, 9], [4, 0]]]])?;
    /// let routes = router.route_all(&[[[0, 0], [6, 0]], [[0, 0], [0, 2]]]);
    /// assert_eq!(routes[1].clone()?.unwrap().length, 2.0);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn route_all<P: AsPoint<Coord = T>>(
        &self,
        queries: &[[P; 2]],
    ) -> Vec<Result<Option<Route<T>>>> {
        parallel::map_with(queries, || (), |(), [start, goal]| self.route(start, goal))
    }
}

fn terminal<T: Coord>(terrain: &Terrain<T>, point: Point<T>, end: End) -> Result<Terminal<T>> {
    let vertex = Vertex::Given(point);
    let mut triangles = terrain.triangles_at(&vertex);
    match triangles.iter().map(|&triangle| terrain.covers[triangle as usize]).min() {
        Some(Cover::Free(_)) => {
            triangles
                .retain(|&triangle| matches!(terrain.covers[triangle as usize], Cover::Free(_)));
            Ok(Terminal { vertex, triangles })
        }
        Some(Cover::Obstacle(index)) => Err(Error::InsideObstacle { end, index: index as usize }),
        _ => Err(Error::OutsideRegion { end }),
    }
}

impl<T> fmt::Debug for Router<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Router").field("has_region", &self.has_region).finish_non_exhaustive()
    }
}
