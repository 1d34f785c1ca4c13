//! From a file to the input that an algorithm takes.

use std::path::Path;

use planum_explain::{Algorithm, Input, InputKind};
use planum_io::{Features, Geometries, Geometry};

use super::{Args, Explained, network, usage};
use crate::failure::{Failure, Result, note};
use crate::reading::file_name;
use crate::rings::{close_lines, join_points};
use crate::source::Source;
use crate::text::counted;

pub fn explain(algorithm: Algorithm, file: &Path, args: &Args) -> Result<Explained> {
    macro_rules! of_rows {
        ($width:literal, $kind:path) => {{
            let rows = args.reading.rows::<$width>(file)?;
            // More than the limit are refused, so their names are never needed.
            let named = 0..rows.len().min(algorithm.limit());
            let sources: Vec<Source> = named.map(|at| rows.source(at).into()).collect();
            let names: Vec<_> = sources.iter().map(Source::label).collect();
            let explanation =
                with_coords!(rows.coords(), |all| algorithm.explain($kind(all), &names))?;
            Ok(Explained { sources, ..explanation.into() })
        }};
    }
    match algorithm.input() {
        InputKind::Segments => of_rows!(4, Input::Segments),
        InputKind::MovingSegments => of_rows!(8, Input::MovingSegments),
        InputKind::Ring => ring(algorithm, file, args),
        InputKind::PolygonAndPoint => polygon_and_point(algorithm, file, args),
        InputKind::GridOrGraph => network::explain(algorithm, file, args),
        _ => of_rows!(2, Input::Points),
    }
}

fn ring(algorithm: Algorithm, file: &Path, args: &Args) -> Result<Explained> {
    let features = args.reading.features(file)?;
    with_geometries!(features.geometries(), |all| {
        let (rings, names) = first_polygon(file, &features, all)?;
        if rings.len() > 1 {
            let holes = counted(rings.len() - 1, "hole");
            note(format!("{}: took the shell, and left out {holes}", file_name(file)));
        }
        Ok(algorithm.explain(Input::Points(&rings[0]), &names)?.into())
    })
}

fn polygon_and_point(algorithm: Algorithm, file: &Path, args: &Args) -> Result<Explained> {
    let Some(point) = args.point else {
        return usage("with a file, point-in-polygon needs --point X,Y");
    };
    let mut features = args.reading.features(file)?;
    if point.whole().is_none() {
        features.make_float();
    }
    let explanation = match (features.geometries(), point.whole()) {
        (Geometries::Int(all), whole) => {
            let (rings, names) = first_polygon(file, &features, all)?;
            let point = whole.expect("a point with a fraction made the polygon float");
            algorithm.explain(Input::PolygonAndPoint { rings: &rings, point }, &names)
        }
        (Geometries::Float(all), _) => {
            let (rings, names) = first_polygon(file, &features, all)?;
            let point = point.nearest();
            algorithm.explain(Input::PolygonAndPoint { rings: &rings, point }, &names)
        }
    };
    Ok(explanation?.into())
}

type Rings<T> = Vec<Vec<[T; 2]>>;

/// At least one ring, and the names of its vertices if the file lists them as points.
fn first_polygon<T: PartialEq>(
    file: &Path,
    features: &Features,
    mut all: Vec<Geometry<T>>,
) -> Result<(Rings<T>, Vec<String>)> {
    let (file, mut names) = (file_name(file), Vec::new());
    let is_one_vertex_each = all.iter().all(|one| one.points.len() == 1);
    close_lines(features, &mut all);
    if join_points(&file, &mut all) && is_one_vertex_each {
        names.extend(features.iter().map(|feature| Source::from(feature.source()).label()));
    }
    let mut polygons = all.into_iter().flat_map(|one| one.polygons).filter(|one| !one.is_empty());
    let Some(first) = polygons.next() else {
        return Err(Failure::Input(format!("{file}: there are no polygons or closed lines")));
    };
    if let others @ 1.. = polygons.count() {
        note(format!("{file}: took the first of {}", counted(others + 1, "polygon")));
    }
    Ok((first, names))
}
