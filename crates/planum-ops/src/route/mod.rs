//! The shortest route round obstacles.

mod answer;

use planum::path::Step;
use planum::route::{self, Router, Waypoint, hull_detour};
use planum::{End, Geometries};
use planum_io::AnyGeometries;

use crate::input::{Cached, Common, Unit};
use crate::text::counted;
use crate::{Error, Layer, Listener, NumberType, Result, Source, Table, Written};

/// Obstacles, and perhaps a region, ready for many routes. Polygons and closed lines are solid, and
/// an obstacle that is an open line is a thin wall.
#[derive(Debug)]
pub struct Scene {
    obstacles: Layer,
    region: Option<Layer>,
    number_type: NumberType,
    whole: Cached<Router<i64>>,
    float: Cached<Router<f64>>,
}

#[derive(Debug, serde::Serialize)]
pub struct Route {
    /// Tells "no route" from a length past the range of `f64`, which is null too.
    reachable: bool,
    pub length: Option<f64>,
    pub points: Vec<Written>,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<Source>,
}

/// The route for each row of `x1, y1, x2, y2`.
#[derive(Debug)]
pub struct Routes<'a> {
    pub found: Vec<Route>,
    /// The type in which they were sought.
    pub number_type: NumberType,
    scene: &'a Scene,
    queries: &'a Table<'a, 4>,
    /// The lines of sight that the search for a single route took up.
    explored: Vec<[[f64; 2]; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub enum Method<'a> {
    /// The true shortest route. For a plot, a single search keeps what it explored.
    Search { for_plot: bool },
    /// The shorter way round the hull of the obstacles, or of all the vertices of another layer.
    Hull { of: Option<&'a Layer> },
}

impl Scene {
    /// The ends of its routes are `expected` to be of this type.
    pub fn new(
        obstacles: Option<&Layer>,
        region: Option<&Layer>,
        expected: NumberType,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let solids = |given: &Layer, walls| -> Result<Layer> {
            let (layer, left_out) = given.solids(walls)?;
            if left_out > 0 {
                listener.note(format!(
                    "{}: left out {} with no area",
                    layer.name,
                    counted(left_out, "shape")
                ));
            }
            Ok(layer)
        };
        let types = [obstacles, region].into_iter().flatten().map(Layer::number_type);
        let number_type = types.fold(expected, NumberType::max);
        let none = Layer::new("", AnyGeometries::Int(Geometries::default()));
        let obstacles = solids(obstacles.unwrap_or(&none), true)?;
        let region = region.map(|region| solids(region, false)).transpose()?;
        Ok(Self { obstacles, region, number_type, whole: Cached::new(), float: Cached::new() })
    }

    /// With no queries, a search only prepares the scene.
    pub fn routes<'a>(
        &'a self,
        queries: &'a Table<4>,
        method: Method,
        listener: &dyn Listener,
    ) -> Result<Routes<'a>> {
        let number_type = self.number_type.max(queries.number_type());
        let mut routes =
            Routes { found: Vec::new(), number_type, scene: self, queries, explored: Vec::new() };
        match number_type {
            NumberType::Float => routes.find(&self.float, method, Unit::default(), listener),
            NumberType::Whole(_) => {
                routes.find(&self.whole, method, self.number_type.unit(), listener)
            }
        }?;
        Ok(routes)
    }

    fn router<T: Common>(&self, unit: Unit) -> Result<Router<T>> {
        fn rings<T: Common>(polygons: &Geometries<T>) -> Vec<Vec<&[[T; 2]]>> {
            polygons.iter().map(|polygon| polygon.chains().collect()).collect()
        }
        let obstacles = T::shapes(&self.obstacles, unit)?;
        Ok(match &self.region {
            Some(region) => Router::within(&rings(&obstacles), &rings(&T::shapes(region, unit)?))?,
            None => Router::new(&rings(&obstacles))?,
        })
    }
}

impl Routes<'_> {
    fn find<T: Common>(
        &mut self,
        router: &Cached<Router<T>>,
        method: Method,
        unit: Unit,
        listener: &dyn Listener,
    ) -> Result<()> {
        let rows = T::rows(self.queries, unit)?;
        let queries: &[[[T; 2]; 2]] = rows.as_flattened().as_chunks().0.as_chunks().0;
        let routes = match method {
            Method::Hull { of } => {
                let obstacles = T::shapes(of.unwrap_or(&self.scene.obstacles), unit)?;
                let vertices = obstacles.vertices();
                let corners: Vec<_> =
                    planum::convex_hull(vertices)?.into_iter().map(|at| vertices[at]).collect();
                queries.iter().map(|[from, to]| hull_detour(&corners, from, to).map(Some)).collect()
            }
            Method::Search { for_plot } => {
                let router = router.get_or(|| self.scene.router(unit))?;
                let mut watch = |step: Step<Waypoint<T>>| {
                    if let Step::Push { node, parent: Some(parent), .. } = step {
                        self.explored.push([parent, node].map(|at| unit.place(at.to_f64())));
                    }
                };
                match queries {
                    [[from, to]] if for_plot => vec![router.route_observed(from, to, &mut watch)],
                    _ => listener.in_batches(queries, |batch| router.route_all(batch)),
                }
            }
        };
        for (position, route) in routes.into_iter().enumerate() {
            let route: Option<route::Route<T>> =
                route.map_err(|error| self.refusal(position, &error))?;
            let point = |waypoint: &Waypoint<T>| match *waypoint {
                Waypoint::Given(at) => unit.written(at),
                Waypoint::Crossing(at) => unit.place(at).into(),
            };
            let points = route.iter().flat_map(|route| &route.waypoints).map(point).collect();
            let length = route.map(|route| listener.measure("length", unit.length(route.length)));
            let source = self.is_batch().then(|| self.queries.source(position));
            self.found.push(Route { reachable: length.is_some(), length, points, source });
        }
        Ok(())
    }

    fn is_batch(&self) -> bool {
        self.queries.file().is_some() || self.queries.len() != 1
    }

    /// Why a query has no answer. Files and options are named only to one who gave them.
    fn refusal(&self, position: usize, error: &planum::Error) -> Error {
        let (queries, obstacles) = (self.queries, &self.scene.obstacles);
        let at = |end: End| {
            format!("the {end} {}", queries.point(position, usize::from(end == End::Goal)))
        };
        let cause = match *error {
            _ if !queries.is_text() => error.to_string(),
            planum::Error::InsideObstacle { end, index } => {
                let (file, source) = (&obstacles.name, obstacles.source(index));
                format!(
                    "{} is inside obstacle {} ({file}, {})",
                    at(end),
                    source.label(),
                    source.place()
                )
            }
            planum::Error::OutsideRegion { end } => {
                format!("{} is outside the region of --within", at(end))
            }
            planum::Error::InsideHull { .. } => format!("{error}; use --algorithm auto"),
            _ => error.to_string(),
        };
        Error::Input(match (self.is_batch(), queries.file()) {
            (false, _) => cause,
            (true, Some(_)) => {
                format!("{}, {}: {cause}", queries.name, queries.source(position).place())
            }
            (true, None) => format!("row {position}: {cause}"),
        })
    }
}
