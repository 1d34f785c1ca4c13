//! The shortest route round obstacles.

mod answer;

use planum::path::Step;
use planum::route::{self, Router, Waypoint, hull_detour};
use planum::{End, Geometries};
use planum_io::AnyGeometries;

use crate::earth::{Local, Plane, Space, geodesic};
use crate::input::{Cached, Common, Unit};
use crate::text::counted;
use crate::{Array, Error, IS_LEAN, Layer, Listener, NumberType, Result, Source, Table, Written};

/// Obstacles, and perhaps a region, ready for many routes. Polygons and closed lines are solid, and
/// an obstacle that is an open line is a thin wall.
#[derive(Debug)]
pub struct Scene {
    obstacles: Layer,
    region: Option<Layer>,
    /// On the Earth, the projection about the obstacles and the region, and those in it.
    projected: Option<(Plane, Vec<Layer>)>,
    number_type: NumberType,
    /// That of the disc that moves, or 0.
    radius: f64,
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

fn rings<T: Common>(polygons: &Geometries<T>) -> Vec<Vec<&[[T; 2]]>> {
    polygons.iter().map(|polygon| polygon.chains().collect()).collect()
}

impl Scene {
    /// The ends of its routes are `expected` to be of this type. With a `radius` they are floats, and points are
    /// obstacles too.
    pub fn new(
        obstacles: Option<&Layer>,
        region: Option<&Layer>,
        expected: NumberType,
        radius: f64,
        listener: &dyn Listener,
    ) -> Result<Self> {
        if !(radius >= 0.0 && radius.is_finite()) {
            return Err(Error::Usage("the radius must be finite, and 0 or more".to_owned()));
        }
        let expected = if radius > 0.0 { NumberType::Float } else { expected };
        let solids = |given: &Layer, walls| -> Result<Layer> {
            let (layer, left_out) = given.solids(walls, walls && radius > 0.0)?;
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
        let mut none = Layer::new("", AnyGeometries::Float(Geometries::default()));
        none.space = region.map(|region| region.space.clone()).unwrap_or_default();
        let obstacles = solids(obstacles.unwrap_or(&none), true)?;
        let region = region.map(|region| solids(region, false)).transpose()?;
        let layers: Vec<_> = [&obstacles].into_iter().chain(&region).collect();
        let projected =
            obstacles.space.is_earth().then(|| Plane::of_layers(&layers)).transpose()?;
        Ok(Self {
            obstacles,
            region,
            projected,
            number_type,
            radius,
            whole: Cached::new(),
            float: Cached::new(),
        })
    }

    /// Prepares its router in floats, if that is for a disc.
    fn grow(&self) -> Result<()> {
        if self.radius > 0.0 {
            self.float.get_or(|| {
                let (obstacles, region) =
                    (self.layers().0.floats()?, self.layers().1.map(Layer::floats).transpose()?);
                Ok(Router::for_disc(
                    &rings(&obstacles),
                    region.as_ref().map(rings).as_deref(),
                    self.radius,
                )?)
            })?;
        }
        Ok(())
    }

    fn space(&self) -> &Space {
        &self.obstacles.space
    }

    /// The obstacles and the region, in the plane of the search.
    fn layers(&self) -> (&Layer, Option<&Layer>) {
        self.projected
            .as_ref()
            .map_or((&self.obstacles, self.region.as_ref()), |(_, flat)| (&flat[0], flat.get(1)))
    }

    /// With no queries, a search only prepares the scene.
    pub fn routes<'a>(
        &'a self,
        queries: &'a Table<4>,
        method: Method,
        listener: &dyn Listener,
    ) -> Result<Routes<'a>> {
        if self.radius > 0.0 && matches!(method, Method::Hull { .. }) {
            return Err(Error::Usage("the hull method takes no radius".to_owned()));
        }
        self.grow()?;
        let number_type = self.number_type.max(queries.number_type());
        let mut routes =
            Routes { found: Vec::new(), number_type, scene: self, queries, explored: Vec::new() };
        match (number_type, &self.projected) {
            (_, Some(_)) if IS_LEAN => unreachable!(),
            (_, Some((plane, _))) => routes.find_on_earth(plane, method, listener),
            (NumberType::Float, _) => {
                routes.find(&self.float, queries, method, &Plane::default(), listener)
            }
            (NumberType::Whole(_), _) => routes.find(
                &self.whole,
                queries,
                method,
                &Plane::own(self.number_type.unit()),
                listener,
            ),
        }?;
        Ok(routes)
    }

    fn router<T: Common>(&self, unit: Unit) -> Result<Router<T>> {
        let (obstacles, region) = self.layers();
        let obstacles = T::shapes(obstacles, unit)?;
        Ok(match region {
            Some(region) => Router::within(&rings(&obstacles), &rings(&T::shapes(region, unit)?))?,
            None => Router::new(&rings(&obstacles))?,
        })
    }
}

impl Routes<'_> {
    /// The routes are found in a local projection, and measured along geodesics.
    fn find_on_earth(
        &mut self,
        plane: &Plane,
        method: Method,
        listener: &dyn Listener,
    ) -> Result<()> {
        let (local, ends) = (plane.local().unwrap_or_default(), self.queries.places()?);
        let flat: Vec<_> =
            ends.as_flattened().as_chunks().0.iter().map(|&end| local.flatten(end)).collect();
        if !plane.flat().is_empty() && !flat.is_empty() {
            Local::check(plane.reach().max(Local::reach(&flat)), "the scene", listener)?;
        }
        let other = match method {
            Method::Hull { of: Some(layer) } => {
                Some(layer.with_shapes(layer.floats()?.map(|at| local.flatten(at))?))
            }
            _ => None,
        };
        let method = other.as_ref().map_or(method, |flat| Method::Hull { of: Some(flat) });
        self.find(
            &self.scene.float,
            &Table::borrowed("", Array::F64(flat.as_flattened().as_chunks().0)),
            method,
            plane,
            listener,
        )?;
        for (route, ends) in self.found.iter_mut().zip(ends.iter()) {
            if let [start, .., goal] = &mut route.points[..] {
                (*start, *goal) = ([ends[0], ends[1]].into(), [ends[2], ends[3]].into());
                route.length = Some(geodesic::line_length(
                    &route.points.iter().map(|at| at.nearest()).collect::<Vec<_>>(),
                ));
            }
        }
        Ok(())
    }

    /// `queries` are its own, in the `plane`.
    fn find<T: Common>(
        &mut self,
        router: &Cached<Router<T>>,
        queries: &Table<4>,
        method: Method,
        plane: &Plane,
        listener: &dyn Listener,
    ) -> Result<()> {
        let (rows, unit) = (T::rows(queries, plane.unit)?, plane.unit);
        let queries: &[[[T; 2]; 2]] = rows.as_flattened().as_chunks().0.as_chunks().0;
        let routes = match method {
            Method::Hull { .. } if IS_LEAN => unreachable!(),
            Method::Hull { of } => {
                let obstacles = T::shapes(of.unwrap_or(self.scene.layers().0), unit)?;
                let vertices = obstacles.vertices();
                let corners: Vec<_> =
                    planum::convex_hull(vertices)?.into_iter().map(|at| vertices[at]).collect();
                queries.iter().map(|[from, to]| hull_detour(&corners, from, to).map(Some)).collect()
            }
            Method::Search { for_plot } => {
                let router = router.get_or(|| self.scene.router(unit))?;
                let mut watch = |step: Step<Waypoint<T>>| {
                    if let Step::Push { node, parent: Some(parent), .. } = step {
                        self.explored.push([parent, node].map(|at| plane.place(at.to_f64())));
                    }
                };
                match queries {
                    [[from, to]] if for_plot && !IS_LEAN => {
                        vec![router.route_observed(from, to, &mut watch)]
                    }
                    _ => listener.in_batches(queries, |batch| router.route_all(batch)),
                }
            }
        };
        for (position, route) in routes.into_iter().enumerate() {
            let route: Option<route::Route<T>> =
                route.map_err(|error| self.refusal(position, &error))?;
            let point = |waypoint: &Waypoint<T>| match *waypoint {
                Waypoint::Given(at) => plane.written(at),
                Waypoint::Crossing(at) => plane.place(at).into(),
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
            planum::Error::InsideObstacle { end, index } if self.scene.radius > 0.0 => {
                format!(
                    "a disc at {} would overlap obstacle {}, or clear it by under 0.1%",
                    at(end),
                    obstacles.source(index).label()
                )
            }
            planum::Error::OutsideRegion { end } if self.scene.radius > 0.0 => {
                format!("a disc at {} would not fit in the region, or only within 0.1%", at(end))
            }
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
