//! Delaunay triangulations, meshes and Voronoi cells.
//!
//! Triangulations are compared by their number of triangles and the total perimeter of those, which no tie changes.
//! Cells are compared by the sum of their areas and that of the squares.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use planum::delaunay::{self, Options, Triangulation};
use planum::{BoundingBox, each, polygon, voronoi};
use spade::{
    AngleLimit, ConstrainedDelaunayTriangulation, DelaunayTriangulation, Point2,
    RefinementParameters, Triangulation as _,
};

use super::Suite;
use crate::bench::{Bench, Ours};
use crate::cache;
use crate::peer::{Peer, Program, Report};
use crate::table::{self, Row, Target};
use crate::timing::Timer;

pub const SUITE: Suite = Suite { name: "meshes", rows, run, rust_peer };

const fn rust(name: &'static str, algorithms: &'static [&'static str], exact: bool) -> Peer {
    Peer { name, program: Program::Rust("meshes"), algorithms, exact }
}

const fn cgal(algorithms: &'static [&'static str]) -> Peer {
    Peer { name: "CGAL", program: Program::Cpp("meshes"), algorithms, exact: true }
}

const DELAUNAY: &[Peer] = &[
    cgal(&["Delaunay"]),
    rust("spade", &["spade"], false),
    rust("delaunator", &["delaunator"], false),
];
const CONSTRAINED: &[Peer] = &[
    cgal(&["constrained"]),
    rust("spade", &["constrained"], true),
    rust("earcut, not Delaunay", &["earcut"], false),
];
const UNCONFIRMED: &[Peer] = &[Peer { exact: false, ..cgal(&["Delaunay"]) }];
const REFINED: &[Peer] = &[rust("spade", &["refined"], false)];
const VORONOI: &[Peer] = &[rust("voronoice", &["voronoice"], false)];

const USUAL: &[&str] = &["square", "clusters", "lattice", "circle"];
const HOSTILE: &[&str] =
    &["near_line", "collinear", "cross", "tenths", "equal", "outliers", "sorted_circle"];
const OTHERS: &[&str] = &["square_10m", "coast", "coast_mesh", "square_cells"];
const MIN_ANGLE: f64 = 20.0;

fn rows() -> Vec<&'static str> {
    [USUAL, HOSTILE, OTHERS].concat()
}

fn summary(triangles: impl Iterator<Item = [[f64; 2]; 3]>) -> Vec<f64> {
    let add = |[count, total]: [f64; 2], corners: [[f64; 2]; 3]| {
        [count + 1.0, total + polygon::ring_perimeter(&corners).unwrap_or(f64::NAN)]
    };
    triangles.fold([0.0; 2], add).into()
}

fn corners<'a>(
    points: &'a [[f64; 2]],
    mesh: &'a Triangulation,
) -> impl Iterator<Item = [[f64; 2]; 3]> {
    let place = move |vertex: u32| {
        *points
            .get(vertex as usize)
            .unwrap_or_else(|| &mesh.added()[vertex as usize - points.len()])
    };
    mesh.triangles().iter().map(move |corners| corners.map(place))
}

fn differs(ours: &[f64], theirs: &[f64], what: [&str; 2]) -> Option<String> {
    let is_off =
        |k: &usize| theirs.get(*k).is_none_or(|theirs| (theirs / ours[*k] - 1.0).abs() > 1e-9);
    (0..2).find(is_off).map(|k| what[k].to_owned())
}

fn run(bench: &Bench) -> Result<()> {
    for (title, rows, peers) in [
        ("Delaunay triangulation of 1M points", USUAL, DELAUNAY),
        ("Delaunay triangulation of 1M hostile points", HOSTILE, &DELAUNAY[..1]),
    ] {
        for (index, name) in rows.iter().filter(|row| bench.wants(row)).enumerate() {
            if index == 0 {
                table::start(title, "triangles", None, bench.peers(peers));
            }
            let (points, Ours { seconds: ours, answer }) = triangulated(bench, name)?;
            let wanted = summary(corners(&points, &answer));
            // CGAL is quadratic on one line, and so cannot confirm the answer.
            let peers = if *name == "collinear" { UNCONFIRMED } else { peers };
            let peers = &bench.against(name, peers, &[bench.workload(name)?], |theirs| {
                differs(&wanted, theirs, ["count", "edges"])
            })?;
            let target = match *name {
                "circle" => Target::Faster(1.5, &["CGAL"]),
                _ if rows == USUAL => Target::Faster(2.5, &["CGAL"]),
                _ => Target::None,
            };
            Row { name, size: answer.triangles().len(), ours, baseline: None, peers, target }
                .print();
        }
    }
    if bench.wants("square_10m") {
        table::start(
            "Delaunay triangulation of 10M points",
            "triangles",
            Some("baseline: 1M"),
            &[],
        );
        let (baseline, (_, large)) =
            (Some(triangulated(bench, "square")?.1.seconds[0]), triangulated(bench, "square_10m")?);
        let size = large.answer.triangles().len();
        Row {
            name: "square_10m",
            size,
            ours: large.seconds,
            baseline,
            peers: &[],
            target: Target::Within(15.0),
        }
        .print();
    }
    polygons(bench)?;
    cells(bench)
}

fn triangulated(bench: &Bench, name: &str) -> Result<(Vec<[f64; 2]>, Ours<Triangulation>)> {
    let points = cache::read::<2>(&bench.workload(name)?)?;
    let ours = bench.library(name, || delaunay::triangulate(&points))?;
    Ok((points, ours))
}

fn polygons(bench: &Bench) -> Result<()> {
    let tables = [
        ("Constrained triangulation of a polygon", "coast", 0.0, CONSTRAINED, 3.0),
        ("A mesh of that polygon with angles of 20 degrees", "coast_mesh", MIN_ANGLE, REFINED, 2.0),
    ];
    for (title, name, angle, peers, factor) in
        tables.into_iter().filter(|table| bench.wants(table.1))
    {
        table::start(title, "triangles", None, bench.peers(peers));
        let path = bench.workload("coast")?;
        let ring = cache::read::<2>(&path)?;
        let Ours { seconds: ours, answer } = bench.library(name, || {
            delaunay::triangulate_polygon(&[&ring], Options::new().min_angle(angle))
        })?;
        // A peer that adds points, or is not Delaunay, gives the area in place of the perimeter.
        let (wanted, area) = (summary(corners(&ring, &answer)), polygon::ring_area(&ring)?);
        let check = |theirs: &[f64]| match *theirs {
            [own] => ((own / area - 1.0).abs() > 1e-9).then(|| "area".to_owned()),
            _ => differs(&wanted, theirs, ["count", "edges"]),
        };
        let peers = &bench.against(name, peers, &[path], check)?;
        Row {
            name,
            size: answer.triangles().len(),
            ours,
            baseline: None,
            peers,
            target: Target::Faster(factor, &["spade"]),
        }
        .print();
    }
    Ok(())
}

fn moments(areas: impl Iterator<Item = f64>) -> Vec<f64> {
    areas.fold([0.0; 2], |[sum, squares], area| [sum + area, squares + area * area]).into()
}

fn cells(bench: &Bench) -> Result<()> {
    let name = "square_cells";
    if bench.wants(name) {
        table::start("Voronoi cells of 1M points", "vertices", None, bench.peers(VORONOI));
        let (path, bounds) = (bench.workload("square")?, BoundingBox::new([0.0; 2], [1.0; 2])?);
        let sites = cache::read::<2>(&path)?;
        let Ours { seconds: ours, answer } =
            bench.library(name, || voronoi::cells_in_box(&sites, bounds))?;
        let wanted = moments(each::area(&answer).into_iter());
        let peers = &bench.against(name, VORONOI, &[path], |theirs| {
            differs(&wanted, theirs, ["total area", "areas"])
        })?;
        Row {
            name,
            size: answer.vertices().len(),
            ours,
            baseline: None,
            peers,
            target: Target::Faster(2.5, &["voronoice"]),
        }
        .print();
    }
    Ok(())
}

fn rust_peer(algorithm: &str, timer: Timer, inputs: &[PathBuf]) -> Result<Report> {
    let points = cache::read::<2>(&inputs[0])?;
    let vertices = || points.iter().map(|&at| Point2::from(at)).collect::<Vec<_>>();
    let area = |triangles: &mut dyn Iterator<Item = [[f64; 2]; 3]>| {
        vec![triangles.map(|corners| polygon::ring_area(&corners).unwrap_or(f64::NAN)).sum()]
    };
    let by_index = |corners: &[usize; 3]| corners.map(|corner| points[corner]);
    Ok(match algorithm {
        "spade" => {
            let timed = timer.time(|| DelaunayTriangulation::<Point2<f64>>::bulk_load(vertices()));
            let answer =
                summary(timed.answer?.inner_faces().map(|face| face.positions().map(Into::into)));
            Report { seconds: timed.seconds, answer }
        }
        "delaunator" => {
            let own: Vec<_> = points.iter().map(|&[x, y]| delaunator::Point { x, y }).collect();
            timer
                .time(|| delaunator::triangulate(&own))
                .map(|mesh| summary(mesh.triangles.as_chunks().0.iter().map(by_index)))
        }
        "earcut" => {
            let ears = || {
                let mut corners: Vec<usize> = Vec::new();
                earcut::Earcut::new().earcut(points.iter().copied(), &[], &mut corners);
                corners
            };
            timer.time(ears).map(|corners| area(&mut corners.as_chunks().0.iter().map(by_index)))
        }
        "constrained" | "refined" => {
            let timed = timer.time(|| -> Result<_> {
                let edges = (0..points.len()).map(|at| [at, (at + 1) % points.len()]).collect();
                let mut mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::bulk_load_cdt(
                    vertices(),
                    edges,
                )?;
                let quality = RefinementParameters::new()
                    .with_angle_limit(AngleLimit::from_deg(MIN_ANGLE))
                    .exclude_outer_faces(true);
                (algorithm == "refined").then(|| mesh.refine(quality));
                Ok(mesh)
            });
            // Finding the inside is off its clock.
            let (mesh, index) = (timed.answer?, planum::locate::Index::of_ring(&points)?);
            let is_inside = |corners: &[[f64; 2]; 3]| {
                let centre =
                    [0, 1].map(|k| corners.iter().map(|corner| corner[k]).sum::<f64>() / 3.0);
                index.locate(centre).is_ok_and(|place| place.feature().is_some())
            };
            let mut inside =
                mesh.inner_faces().map(|face| face.positions().map(Into::into)).filter(is_inside);
            Report {
                seconds: timed.seconds,
                answer: if algorithm == "refined" { area(&mut inside) } else { summary(inside) },
            }
        }
        "voronoice" => {
            let timed = timer.time(|| {
                let sites = points.iter().map(|&[x, y]| voronoice::Point { x, y }).collect();
                let bounds =
                    voronoice::BoundingBox::new(voronoice::Point { x: 0.5, y: 0.5 }, 1.0, 1.0);
                voronoice::VoronoiBuilder::default()
                    .set_sites(sites)
                    .set_bounding_box(bounds)
                    .build()
            });
            let diagram = timed.answer.context("no diagram")?;
            let rings = diagram
                .iter_cells()
                .map(|cell| cell.iter_vertices().map(|at| [at.x, at.y]).collect::<Vec<_>>());
            Report {
                seconds: timed.seconds,
                answer: moments(rings.map(|ring| polygon::ring_area(&ring).unwrap_or(f64::NAN))),
            }
        }
        other => bail!("no algorithm {other}"),
    })
}
