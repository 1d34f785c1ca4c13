//! An overlay that reports its steps.

use std::iter::once;

use super::engine::Engine;
use super::{Fill, Operation};
use crate::geometry::{Builder, GeometryType};
use crate::index::ordering::Sort;
use crate::topology::mesh::NONE;
use crate::trace::report;
use crate::{Geometries, Observer, Point, Result};

/// A step of an overlay.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Step {
    /// Edges cross here, and are cut.
    Crossing {
        /// The nearest point.
        at: Point<f64>,
    },
    /// The sides of an arc between two cuts are labelled.
    Arc {
        /// Its vertices.
        path: Vec<Point<f64>>,
        /// Whether the first operand covers its left, and whether the second does.
        left: [bool; 2],
        /// The same for its right.
        right: [bool; 2],
        /// Whether the result has just one of its sides.
        is_kept: bool,
    },
}

/// [`overlay`](super::overlay), reporting its steps.
///
/// # Errors
/// [`Error::TooLarge`](crate::Error::TooLarge).
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
/// use planum::overlay::{Operation, Step, overlay_observed};
///
/// let mut a = Builder::new();
/// a.push(GeometryType::Polygon, [[[[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]]]])?;
/// let (a, mut steps) = (a.finish()?, Vec::new());
/// overlay_observed(&a, &a.map(|[x, y]| [x + 1.0, y + 1.0])?, Operation::Union, &mut steps)?;
/// assert_eq!(steps.iter().filter(|step| matches!(step, Step::Crossing { .. })).count(), 2);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn overlay_observed(
    a: &Geometries<f64>,
    b: &Geometries<f64>,
    operation: Operation,
    observer: &mut impl Observer<Step>,
) -> Result<Geometries<f64>> {
    let (made, steps) = with_steps([a, b], operation)?;
    steps.into_iter().for_each(|step| report(observer, || step));
    Ok(made)
}

fn with_steps(
    operands: [&Geometries<f64>; 2],
    operation: Operation,
) -> Result<(Geometries<f64>, Vec<Step>)> {
    let (mut engine, operands) = (Engine::default(), operands.map(|all| once(all.whole())));
    engine.graph.edges.load(&operands, Fill::EvenOdd);
    engine.label()?;
    let Engine { graph, covers, .. } = &engine;
    let place = |node: u32| graph.nodes.vertex(&graph.edges, node).rounded();
    let crossings = (0..graph.nodes.len() as u32)
        .filter(|&node| graph.nodes.crossing(node).is_some() && graph.first[node as usize] != NONE);
    let mut crossings: Vec<_> = crossings.map(place).collect();
    crossings.sort_with(|a, b| a.order(*b));
    let arcs = graph.originals().map(|(half, arc)| {
        let sides = [half, half + 1].map(|half| covers.left[half as usize]);
        let path = once(arc.nodes[0])
            .chain(graph.inner_vertices(half))
            .chain([arc.nodes[1]])
            .map(place)
            .collect();
        let [left, right] = sides.map(|cover| [cover & 1 != 0, cover & 2 != 0]);
        Step::Arc {
            path,
            left,
            right,
            is_kept: operation.keeps(sides[0]) != operation.keeps(sides[1]),
        }
    });
    let (steps, mut column) = (
        crossings.into_iter().map(|at| Step::Crossing { at }).chain(arcs).collect(),
        Builder::new(),
    );
    engine.graph.edges.load(&operands, Fill::EvenOdd);
    engine.make_polygons(operation)?;
    engine.push_row(&mut column, GeometryType::Polygon)?;
    Ok((column.finish()?, steps))
}
