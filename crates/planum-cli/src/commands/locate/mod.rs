//! `planum locate`.

mod export;

use std::cmp::Reverse;
use std::io::{self, Write};
use std::path::PathBuf;

use planum::locate::{Index, Location, Place};
use planum_draw::{Plot, Role};
use planum_io::{Coords, Features, Geometries, Geometry, OutputFormat, Rows};

use crate::coordinate::{Coordinate, to_xy};
use crate::failure::{Failure, Result, note};
use crate::reading::{PAIR_HELP, PairReading, file_name};
use crate::report::{Answer, Output};
use crate::rings::close_lines;
use crate::source::Source;
use crate::text;

/// Up to this many points are listed and labelled one by one.
const FEW_POINTS: usize = 20;

/// Find the polygon that holds each point
///
/// A point is inside, on the boundary or outside, by the even-odd rule over a polygon's rings. Its
/// polygon is the first feature that holds it, else the first that it borders. -o writes each row
/// of POINTS with three more columns: location, polygon (counted from 0) and polygon_name.
#[derive(clap::Args)]
#[command(after_help = format!(
    "{PAIR_HELP}\n\nExample:\n  planum locate countries.geojson airports.csv -o out.csv"
))]
pub struct Args {
    /// The file of polygons, or - for standard input
    polygons: PathBuf,
    /// The file of points, or - for standard input
    points: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: PairReading,
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.polygons, &args.points])?;
    let (features, rows) = args.reading.features_and_rows([&args.polygons, &args.points])?;
    match (features.geometries(), rows.coords()) {
        (Geometries::Int(mut shapes), Coords::Int(points)) => {
            close_lines(&features, &mut shapes);
            report.deliver(Located::new(args, &features, &shapes, &rows, points)?)
        }
        (Geometries::Float(mut shapes), Coords::Float(points)) => {
            close_lines(&features, &mut shapes);
            report.deliver(Located::new(args, &features, &shapes, &rows, points)?)
        }
        _ => unreachable!("both files are read with one type of coordinate"),
    }
}

struct Located<'a, T> {
    args: &'a Args,
    shapes: &'a [Geometry<T>],
    /// One for each shape.
    shape_sources: Vec<Source>,
    rows: &'a Rows<2>,
    points: &'a [[T; 2]],
    /// One for each point.
    places: Vec<Place>,
}

impl<'a, T: Coordinate> Located<'a, T> {
    fn new(
        args: &'a Args,
        features: &Features,
        shapes: &'a [Geometry<T>],
        rows: &'a Rows<2>,
        points: &'a [[T; 2]],
    ) -> Result<Self> {
        let file = file_name(&args.polygons);
        match shapes.iter().filter(|shape| shape.polygons.is_empty()).count() {
            0 => {}
            bare if bare == shapes.len() => {
                return Err(Failure::Input(format!(
                    "{file} has points or lines but no polygons; the polygons come first, \
                     as GeoJSON or WKT"
                )));
            }
            bare => {
                note(format!("{file}: left out {} with no polygon", text::counted(bare, "feature")))
            }
        }
        let polygons: Vec<_> = shapes.iter().map(|shape| &shape.polygons[..]).collect();
        let places = Index::of_features(&polygons)?.locate_all(points)?;
        let shape_sources = features.iter().map(|feature| feature.source().into()).collect();
        Ok(Self { args, shapes, shape_sources, rows, points, places })
    }

    /// The index of every row, with its position among the points unless it was skipped.
    fn all_rows(&self) -> impl Iterator<Item = (u64, Option<usize>)> {
        let mut positions = (0..self.points.len()).peekable();
        let indices = self.rows.indices();
        indices.map(move |index| (index, positions.next_if(|&at| self.rows.index(at) == index)))
    }

    fn polygon(&self, position: usize) -> Option<&Source> {
        self.places[position].feature().map(|feature| &self.shape_sources[feature])
    }

    fn points_at(&self, location: Location) -> impl Iterator<Item = &[T; 2]> {
        let placed = self.points.iter().zip(&self.places);
        placed.filter(move |(_, place)| place.location() == location).map(|(point, _)| point)
    }

    /// The polygons that are some point's answer, in file order, each with its number of points.
    fn tally(&self) -> Vec<(&Source, usize)> {
        let mut counts = vec![0; self.shapes.len()];
        self.places.iter().filter_map(|place| place.feature()).for_each(|at| counts[at] += 1);
        self.shape_sources.iter().zip(counts).filter(|&(_, count)| count > 0).collect()
    }

    fn summary(&self) -> String {
        let [inside, boundary, outside] = [Location::Inside, Location::Boundary, Location::Outside]
            .map(|location| indicatif::HumanCount(self.points_at(location).count() as u64));
        let all = text::counted(self.points.len(), "point");
        format!("{all}: {inside} inside, {boundary} on a boundary, {outside} outside")
    }
}

impl<T: Coordinate> Answer for Located<'_, T> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.summary())?;
        let called = |polygon: &Source| polygon.name.clone().unwrap_or_else(|| polygon.place());
        if self.points.len() <= FEW_POINTS {
            let row = |at: usize| {
                let source = Source::from(self.rows.source(at));
                let location = self.places[at].location().to_string();
                let polygon = self.polygon(at).map(called).unwrap_or_default();
                [called(&source), text::point(&self.points[at]), location, polygon]
            };
            return text::list(out, (0..self.points.len()).map(row));
        }
        let mut tally = self.tally();
        tally.sort_by_key(|&(_, count)| Reverse(count));
        let row = |(polygon, count)| [called(polygon), text::counted(count, "point")];
        text::list(out, tally.into_iter().map(row))
    }

    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()> {
        self.export(out, format)
    }

    fn plot(self) -> Plot {
        let [points, polygons] = [&self.args.points, &self.args.polygons].map(|at| file_name(at));
        let mut plot = Plot::new(format!("{points} in {polygons}"));
        let parts = self.shapes.iter().flat_map(|shape| &shape.polygons);
        let parts = parts.map(|rings| rings.iter().map(|ring| ring.iter().map(to_xy)));
        plot.subtitle(self.summary()).polygons(Role::Muted, "polygons", parts);
        for (role, location) in [
            (Role::Input, Location::Outside),
            (Role::Answer, Location::Inside),
            (Role::SecondAnswer, Location::Boundary),
        ] {
            if self.points_at(location).next().is_some() {
                plot.points(role, location.to_string(), self.points_at(location).map(to_xy));
            }
        }
        if self.points.len() <= FEW_POINTS {
            for (at, point) in self.points.iter().enumerate() {
                plot.label(to_xy(point), Source::from(self.rows.source(at)).label());
            }
        }
        plot
    }
}
