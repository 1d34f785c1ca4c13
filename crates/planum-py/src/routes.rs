//! Routes round obstacles.

use planum_ops::NumberType;
use planum_ops::route::{self, Method, Route};
use pyo3::prelude::*;

use crate::arrays::{Rows, matrix, written};
use crate::call::{Reply, reply};
use crate::column::Column;
use crate::earth::Earth;

#[pyclass(frozen)]
#[derive(Debug)]
pub struct Scene {
    scene: route::Scene,
    /// Every vertex of these counts for the hull, even a lone point.
    obstacles: planum_ops::Layer,
}

#[pymethods]
impl Scene {
    #[new]
    fn new(
        py: Python,
        obstacles: &Column,
        region: Option<&Column>,
        earth: Earth,
        radius: f64,
    ) -> PyResult<Self> {
        let obstacles = earth.settled(py, obstacles.layer("the scene"))?;
        let region =
            region.map(|shapes| earth.settled(py, shapes.layer("the region"))).transpose()?;
        let scene = earth.run(py, 1, || {
            route::Scene::new(
                Some(&obstacles),
                region.as_ref(),
                NumberType::default(),
                radius,
                &earth,
            )
        })?;
        Ok(Self { scene, obstacles })
    }

    /// The length, if there is a route, and its points, for each row of `x1, y1, x2, y2`.
    fn routes<'py>(
        &self,
        py: Python<'py>,
        queries: Rows,
        round_hull: bool,
        threads: usize,
        draw: bool,
    ) -> Reply<'py> {
        let earth = Earth::new(self.obstacles.space.is_earth());
        let queries = earth.settled(py, queries.table("the queries")?)?;
        let method = if round_hull {
            Method::Hull { of: Some(&self.obstacles) }
        } else {
            Method::Search { for_plot: draw }
        };
        reply(
            py,
            earth.run(py, threads, || self.scene.routes(&queries, method, &earth))?,
            draw,
            |routes| {
                let points = |route: &Route| match (&route.points[..], routes.number_type) {
                    ([], NumberType::Float) => matrix::<f64, 2>(py, Vec::new()),
                    (points, _) => written(py, points.iter().copied()),
                };
                routes
                    .found
                    .iter()
                    .map(|route| Ok((route.length, points(route)?)))
                    .collect::<PyResult<Vec<_>>>()
            },
        )
    }
}
