//! The nearest neighbours of each row.

mod answer;

use planum::neighbours::{Index, Neighbours, Options};
use planum::{Geometries, Metric};

use crate::earth::{Local, Nearby, Plane};
use crate::input::{Cached, Common, Unit, times_ten_to};
use crate::{Error, Layer, Listener, NumberType, Result};
pub use answer::Nearest;

#[derive(Clone, Copy, Debug, Default)]
pub struct Question {
    /// By default 1; or with only a `max_distance`, all.
    pub k: Option<usize>,
    pub max_distance: Option<f64>,
    pub ties: bool,
    pub metric: Metric,
}

impl Question {
    pub(crate) fn count(&self) -> usize {
        self.k.unwrap_or(if self.max_distance.is_some() && !self.ties { usize::MAX } else { 1 })
    }

    fn options(&self, unit: Unit) -> Options {
        let scaled = |most: f64| times_ten_to(most, unit.places);
        let options = Options::new().k(self.count()).ties(self.ties).metric(self.metric);
        options.max_distance(self.max_distance.map_or(f64::INFINITY, scaled))
    }
}

/// Shapes, indexed when they are first asked about.
#[derive(Debug)]
pub struct Targets {
    layer: Layer,
    whole: Cached<Index<i64>>,
    float: Cached<Index<f64>>,
    on_earth: Cached<Nearby>,
}

fn are_points(shapes: &Geometries<f64>) -> bool {
    shapes.iter().all(|shape| shape.vertices().len() <= 1)
}

fn search<T: Common>(
    index: &Index<T>,
    queries: Option<&Layer>,
    question: Question,
    unit: Unit,
) -> Result<Neighbours> {
    Ok(match queries {
        Some(queries) => {
            index.nearest_to_shapes(&T::shapes(queries, unit)?, question.options(unit))?
        }
        None => index.nearest_others(question.options(unit))?,
    })
}

impl Targets {
    pub fn new(layer: Layer) -> Self {
        Self { layer, whole: Cached::new(), float: Cached::new(), on_earth: Cached::new() }
    }

    pub fn layer(&self) -> &Layer {
        &self.layer
    }

    /// With no `queries`, each target asks about the others.
    pub fn find<'a>(
        &'a self,
        queries: Option<&'a Layer>,
        question: Question,
        listener: &dyn Listener,
    ) -> Result<Nearest<'a>> {
        if question.k == Some(0)
            || question.max_distance.is_some_and(|most| most.is_nan() || most < 0.0)
        {
            return Err(Error::Usage(
                "k must be 1 or more, and the greatest distance 0 or more".to_owned(),
            ));
        }
        let number_type =
            self.layer.number_type().max(queries.map(Layer::number_type).unwrap_or_default());
        let (unit, own) = (number_type.unit(), self.layer.unit());
        let found = match number_type {
            _ if self.layer.space.is_earth() => self.by_geodesics(queries, question, listener),
            NumberType::Float => {
                search(self.float.get_or(|| self.index(unit))?, queries, question, unit)
            }
            _ if unit == own => {
                search(self.whole.get_or(|| self.index(unit))?, queries, question, unit)
            }
            _ => search(&self.index::<i64>(unit)?, queries, question, unit),
        }?;
        let nearest = Nearest {
            queries: queries.unwrap_or(&self.layer),
            targets: &self.layer,
            found,
            question,
            unit,
        };
        listener.measure("distance", nearest.greatest());
        Ok(nearest)
    }

    fn index<T: Common>(&self, unit: Unit) -> Result<Index<T>> {
        Ok(Index::from_geometries(&T::shapes(&self.layer, unit)?)?)
    }

    /// From points, over the whole globe; from other shapes, in a local projection.
    fn by_geodesics(
        &self,
        queries: Option<&Layer>,
        question: Question,
        listener: &dyn Listener,
    ) -> Result<Neighbours> {
        if question.metric != Metric::Euclidean {
            return Err(Error::Usage("on the Earth, the only metric is the geodesic".to_owned()));
        }
        let asking = queries.unwrap_or(&self.layer).floats()?;
        if are_points(&asking) {
            let nearby = self.on_earth.get_or(|| {
                Nearby::new(&self.layer.floats()?, self.layer.space.has_spherical_edges)
            })?;
            return nearby.neighbours(&asking, queries.is_none(), question);
        }
        let (plane, flat) =
            Plane::of_layers(&[&self.layer].into_iter().chain(queries).collect::<Vec<_>>())?;
        Local::check(plane.reach(), &queries.unwrap_or(&self.layer).name, listener)?;
        search(&Index::from_geometries(&flat[0].floats()?)?, flat.get(1), question, Unit::default())
    }
}
