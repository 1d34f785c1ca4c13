//! Joins, matrices and simplification, with every index on the clock.
//!
//! Pairs are compared by their count and the sums of their rows. GEOS simplifies a coverage by areas, and geo's
//! Douglas-Peucker keeps no topology, so their vertices are counted but not compared.

use std::cell::Cell;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use geo::{
    BoundingRect, Contains, CoordsIter, Distance, Euclidean, Intersects, PreparedGeometry, Relate,
    Simplify,
};
use planum::geometry::Shape;
use planum::neighbours::{Index, Options};
use planum::relate::Predicate;
use planum::{Geometries, each, join, simplify};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{PointDistance, RTree, RTreeObject};

use super::Suite;
use crate::bench::{Bench, Ours};
use crate::peer::{Peer, Program, Report};
use crate::shapes;
use crate::table::{self, Row, Target};
use crate::timing::Timer;

pub const SUITE: Suite = Suite { name: "relations", rows, run, rust_peer };

#[derive(Clone, Copy, Debug, PartialEq)]
enum Work {
    Intersects,
    Touches,
    Contains,
    Nearest,
    Matrices,
    Coverage,
    Simplify,
}

/// A name, the work, its inputs, a tolerance and a target.
struct Task(&'static str, Work, &'static [&'static str], f64, Target);

const GEOS: &[&str] = &["GEOS"];

#[rustfmt::skip]
const JOINS: &[Task] = &[
    Task("plots_intersect", Work::Intersects, &["plots_a", "plots_b"], 0.0, Target::Faster(4.0, GEOS)),
    Task("communes_touch", Work::Touches, &["communes"], 0.0, Target::Faster(4.0, GEOS)),
    Task("districts_touch", Work::Touches, &["districts"], 0.0, Target::None),
    Task("districts_contain_homes", Work::Contains, &["districts", "homes"], 0.0, Target::None),
    Task("plots_nearest", Work::Nearest, &["plots_a", "plots_b"], 0.0, Target::Faster(10.0, GEOS)),
    Task("plot_matrices", Work::Matrices, &["pairs_a", "pairs_b"], 0.0, Target::None),
    Task("coasts_matrix", Work::Matrices, &["coasts_a", "coasts_b"], 0.0, Target::None),
];
#[rustfmt::skip]
const SIMPLIFICATIONS: &[Task] = &[
    Task("communes_0.001", Work::Coverage, &["communes"], 0.001, Target::Faster(3.0, GEOS)),
    Task("districts_0.05", Work::Coverage, &["districts"], 0.05, Target::None),
    Task("coast_0.0001", Work::Simplify, &["coasts_a"], 1e-4, Target::Faster(8.0, GEOS)),
    Task("spiral_5", Work::Simplify, &["spiral"], 5.0, Target::None),
    Task("zigzag_1", Work::Simplify, &["zigzag"], 1.0, Target::None),
];
/// Each with the row that it is ten times.
#[rustfmt::skip]
const LARGER: &[(Task, &Task)] = &[
    (Task("coast_0.0001_10x", Work::Simplify, &["coasts_a_10x"], 1e-4, Target::Within(15.0)), &SIMPLIFICATIONS[2]),
    (Task("spiral_5_10x", Work::Simplify, &["spiral_10x"], 5.0, Target::Within(15.0)), &SIMPLIFICATIONS[3]),
    (Task("zigzag_1_10x", Work::Simplify, &["zigzag_10x"], 1.0, Target::Within(15.0)), &SIMPLIFICATIONS[4]),
];

fn tasks() -> impl Iterator<Item = &'static Task> {
    JOINS.iter().chain(SIMPLIFICATIONS).chain(LARGER.iter().map(|pair| &pair.0))
}

fn rows() -> Vec<&'static str> {
    tasks().map(|task| task.0).collect()
}

fn of_pairs(pairs: &[[usize; 2]]) -> Vec<f64> {
    let sum = |side: usize| pairs.iter().map(|pair| pair[side] as f64).sum();
    vec![pairs.len() as f64, sum(0), sum(1)]
}

fn of_distances(distances: impl ExactSizeIterator<Item = f64>) -> Vec<f64> {
    vec![distances.len() as f64, distances.sum()]
}

fn of_matrices(matrices: impl ExactSizeIterator<Item = String>) -> Vec<f64> {
    vec![matrices.len() as f64, matrices.map(|matrix| matrix.matches('F').count() as f64).sum()]
}

/// The inputs, and Planum's times with a summary of its answer that starts with its size.
type Measured = (Vec<PathBuf>, Ours<Vec<f64>>);

fn measure(
    bench: &Bench,
    &Task(name, work, inputs, tolerance, _): &Task,
) -> Result<Option<Measured>> {
    fn summed<T>(ours: Ours<T>, summary: impl Fn(T) -> Vec<f64>) -> Ours<Vec<f64>> {
        Ours { seconds: ours.seconds, answer: summary(ours.answer) }
    }
    let paths = inputs
        .iter()
        .map(|name| shapes::workload(bench, name))
        .collect::<Result<Option<Vec<_>>>>()?;
    let Some(paths) = paths else { return Ok(None) };
    let inputs = paths.iter().map(|path| shapes::read(path)).collect::<Result<Vec<_>>>()?;
    let (a, b) = (&inputs[0], &inputs[inputs.len() - 1]);
    let ours = match work {
        Work::Nearest => summed(
            bench.library(name, || {
                Index::from_geometries(b)?.nearest_to_shapes(a, Options::new())
            })?,
            |found| of_distances((0..found.len()).map(|row| found.distances(row)[0])),
        ),
        Work::Matrices => summed(bench.library(name, || each::relate(a, b))?, |found| {
            of_matrices(
                found.iter().map(|matrix| matrix.map(|own| own.to_string()).unwrap_or_default()),
            )
        }),
        Work::Coverage | Work::Simplify => {
            let ours = bench.library(name, || simplify::simplify(a, tolerance))?;
            ensure!(
                !each::is_valid(&ours.answer).contains(&false),
                "{name}: Planum's result is not valid"
            );
            summed(ours, |made| vec![made.vertices().len() as f64])
        }
        _ => {
            let predicate: Predicate = format!("{work:?}").parse()?;
            summed(bench.library(name, || join::pairs(a, predicate, b))?, |pairs| of_pairs(&pairs))
        }
    };
    Ok(Some((paths, ours)))
}

fn peers_for(Task(name, work, _, tolerance, _): &Task) -> [Peer; 2] {
    let algorithms = vec![&*format!("{name}:{work:?}:{tolerance}").leak()].leak();
    [("GEOS", Program::Python("relations")), ("geo", Program::Rust("relations"))]
        .map(|(name, program)| Peer { name, program, algorithms, exact: false })
}

fn run(bench: &Bench) -> Result<()> {
    for (title, size, tasks) in
        [("Joins and matrices", "pairs", JOINS), ("Simplification", "vertices", SIMPLIFICATIONS)]
    {
        for (index, task @ &Task(name, .., target)) in
            tasks.iter().filter(|task| bench.wants(task.0)).enumerate()
        {
            if index == 0 {
                table::start(title, size, None, bench.peers(&peers_for(task)));
            }
            let Some((paths, ours)) = measure(bench, task)? else { continue };
            let mut outcomes = Vec::new();
            for peer in peers_for(task) {
                let vertices = Cell::new(None);
                let check = |theirs: &[f64]| {
                    if size == "vertices" {
                        vertices.set(Some(theirs[0]));
                        return (theirs[1] != 0.0).then(|| "invalid".to_owned());
                    }
                    let is_off =
                        theirs.iter().zip(&ours.answer).any(|(a, b)| (a - b).abs() > 1e-11 * b);
                    is_off.then(|| "answers".to_owned())
                };
                for mut outcome in bench.against(name, &[peer], &paths, check)? {
                    outcome.variant =
                        vertices.get().map(|count| &*format!("{count} vertices").leak());
                    outcomes.push(outcome);
                }
            }
            Row {
                name,
                size: ours.answer[0] as usize,
                ours: ours.seconds,
                baseline: None,
                peers: &outcomes,
                target,
            }
            .print();
        }
    }
    for (index, (task, smaller)) in LARGER.iter().filter(|pair| bench.wants(pair.0.0)).enumerate() {
        if index == 0 {
            table::start(
                "Simplifying ten times the input",
                "vertices",
                Some("baseline: a tenth"),
                &[],
            );
        }
        if let (Some((_, small)), Some((_, ours))) =
            (measure(bench, smaller)?, measure(bench, task)?)
        {
            let size = ours.answer[0] as usize;
            Row {
                name: task.0,
                size,
                ours: ours.seconds,
                baseline: Some(small.seconds[0]),
                peers: &[],
                target: task.4,
            }
            .print();
        }
    }
    Ok(())
}

type Boxed = GeomWithData<Rectangle<[f64; 2]>, usize>;

fn boxed(row: usize, shape: &geo::Geometry) -> Option<Boxed> {
    shape
        .bounding_rect()
        .map(|own| Boxed::new(Rectangle::from_corners(own.min().into(), own.max().into()), row))
}

fn to_geo(shape: Shape<'_, f64>) -> geo::Geometry {
    let line = |chain: &[[f64; 2]]| geo::LineString::from(chain.to_vec());
    let polygon = |part: Shape<'_, f64>| {
        let mut rings = part.chains().map(line);
        geo::Polygon::new(rings.next().unwrap_or(line(&[])), rings.collect())
    };
    match (shape.polygons().count(), shape.vertices()) {
        (0, &[only]) => geo::Point::from(only).into(),
        (0, vertices) => line(vertices).into(),
        (1, _) => polygon(shape).into(),
        _ => geo::MultiPolygon::from_iter(shape.polygons().map(polygon)).into(),
    }
}

/// geo, with rstar's tree.
fn rust_peer(algorithm: &str, timer: Timer, paths: &[PathBuf]) -> Result<Report> {
    let &Task(_, work, _, tolerance, _) =
        tasks().find(|task| algorithm.split(':').next() == Some(task.0)).context("no such task")?;
    let inputs: Vec<Geometries<f64>> =
        paths.iter().map(|path| shapes::read(path)).collect::<Result<_>>()?;
    let [a, b] = [0, inputs.len() - 1].map(|side| Vec::from_iter(inputs[side].iter().map(to_geo)));
    let index = |all: &[geo::Geometry]| {
        RTree::bulk_load(all.iter().enumerate().filter_map(|(row, own)| boxed(row, own)).collect())
    };
    let queries = || a.iter().enumerate().filter_map(|(row, own)| boxed(row, own));
    let joined = |holds: &dyn Fn(usize, usize) -> bool| {
        let (tree, mut pairs) = (index(&b), Vec::new());
        for query in queries() {
            let near = tree.locate_in_envelope_intersecting(query.envelope());
            pairs.extend(near.map(|other| [query.data, other.data]).filter(|&[i, j]| holds(i, j)));
        }
        pairs
    };
    let nearest = |tree: &RTree<Boxed>, query: Boxed| {
        let (low, high) = (query.geom().lower(), query.geom().upper());
        let centre = [0, 1].map(|axis| low[axis].midpoint(high[axis]));
        let (radius, mut least) = (centre.distance_2(&low).sqrt(), f64::INFINITY);
        for (other, square) in tree.nearest_neighbor_iter_with_distance_2(centre) {
            if square.sqrt() - radius > least {
                break;
            }
            least = least.min(Euclidean.distance(&a[query.data], &b[other.data]));
        }
        least
    };
    let simplified = |shape: &geo::Geometry| match shape {
        geo::Geometry::Polygon(own) => own.simplify(tolerance).into(),
        geo::Geometry::MultiPolygon(own) => own.simplify(tolerance).into(),
        geo::Geometry::LineString(own) => own.simplify(tolerance).into(),
        other => other.clone(),
    };
    Ok(match work {
        Work::Intersects => {
            timer.time(|| joined(&|i, j| a[i].intersects(&b[j]))).map(|pairs| of_pairs(&pairs))
        }
        Work::Contains => {
            timer.time(|| joined(&|i, j| a[i].contains(&b[j]))).map(|pairs| of_pairs(&pairs))
        }
        Work::Touches => timer
            .time(|| {
                let prepared = Vec::from_iter(a.iter().map(PreparedGeometry::from));
                joined(&|i, j| prepared[i].relate(&prepared[j]).is_touches())
            })
            .map(|pairs| of_pairs(&pairs)),
        Work::Nearest => timer
            .time(|| {
                let tree = index(&b);
                Vec::from_iter(queries().map(|query| nearest(&tree, query)))
            })
            .map(|found| of_distances(found.into_iter())),
        Work::Matrices => timer
            .time(|| Vec::from_iter(a.iter().zip(&b).map(|(a, b)| a.relate(b))))
            .map(|found| of_matrices(found.iter().map(|matrix| format!("{matrix:?}")))),
        Work::Coverage | Work::Simplify => {
            timer.time(|| Vec::<geo::Geometry>::from_iter(a.iter().map(simplified))).map(|made| {
                let is_valid = |shape: &geo::Geometry| match shape {
                    geo::Geometry::Polygon(own) => {
                        let rings = [own.exterior()].into_iter().chain(own.interiors());
                        planum::polygon::is_valid(&Vec::from_iter(
                            rings.map(|ring| Vec::from_iter(ring.coords().map(|at| [at.x, at.y]))),
                        )) == Ok(true)
                    }
                    _ => true,
                };
                vec![
                    made.iter().map(|shape| shape.coords_count() as f64).sum(),
                    f64::from(!made.iter().all(is_valid)),
                ]
            })
        }
    })
}
