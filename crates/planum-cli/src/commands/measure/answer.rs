//! The measures as words, a file and a picture.

use std::io::{self, Write};

use planum_draw::{Plot, Role};
use planum_io::{Geometry, OutputFeature, OutputFormat, Value};
use serde::Serialize;

use super::measures::Measures;
use crate::coordinate::{Coordinate, to_xy};
use crate::geometry_file::write_features;
use crate::report::Answer;
use crate::source::Source;
use crate::text;

/// The most problems that are spelt out on the terminal.
const MOST_PROBLEMS: usize = 20;

#[derive(Serialize)]
#[serde(bound = "")]
pub struct Measured<T> {
    pub polygons: Vec<Measures<T>>,
    pub sources: Vec<Source>,
    #[serde(skip)]
    pub file: String,
}

impl<T: Coordinate> Measured<T> {
    fn each(&self) -> impl ExactSizeIterator<Item = (&Measures<T>, &Source)> {
        self.polygons.iter().zip(&self.sources)
    }

    fn summary(&self) -> String {
        let size = text::counted(self.polygons.len(), "polygon");
        match self.polygons.iter().filter(|one| !one.valid).count() {
            0 if self.polygons.len() == 1 => format!("{size}, valid"),
            0 => format!("{size}, all valid"),
            invalid => format!("{size}, {invalid} not valid"),
        }
    }

    fn print_many(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}:", self.summary())?;
        let rows = self.each().map(|(one, source)| {
            let centre = one.centroid.map(|at| at.map(text::rounded));
            [
                source.name.clone().unwrap_or_else(|| source.place()),
                format!("area {}", text::rounded(one.area)),
                format!("perimeter {}", text::rounded(one.perimeter)),
                centre.map(|[x, y]| format!("centroid ({x}, {y})")).unwrap_or_default(),
                if one.valid { one.verdict() } else { "not valid".to_owned() },
            ]
        });
        text::list(out, rows)?;
        let mut invalid = self.each().filter(|(one, _)| !one.valid);
        for (one, source) in invalid.by_ref().take(MOST_PROBLEMS) {
            let name = source.name.as_ref().map(|name| format!(" ({})", text::printable(name)));
            writeln!(out, "{}{} is {}", source.place(), name.unwrap_or_default(), one.verdict())?;
        }
        match invalid.count() {
            0 => Ok(()),
            more => writeln!(out, "and {more} more; --json or -o FILE gives all"),
        }
    }
}

fn print_one<T: Coordinate>(out: &mut dyn Write, one: &Measures<T>) -> io::Result<()> {
    writeln!(out, "area {}, perimeter {}", text::number(one.area), text::number(one.perimeter))?;
    if let Some(centroid) = &one.centroid {
        writeln!(out, "centroid {}", text::point(centroid))?;
    }
    let simple = if one.simple { "simple" } else { "not simple" };
    let winding = one.winding.map(|winding| format!("{winding}, ")).unwrap_or_default();
    writeln!(out, "{winding}{simple}, {}", one.verdict())?;
    one.lattice.map_or(Ok(()), |points| {
        writeln!(
            out,
            "lattice points: {} inside, {} on the boundary",
            points.interior, points.boundary
        )
    })
}

/// The feature with its own attributes, and then its measures under names that are still free.
fn output_feature<T: Coordinate>(one: &Measures<T>, source: &Source) -> OutputFeature<T> {
    let float =
        |at: Option<[f64; 2]>, axis: usize| at.map_or(Value::Null, |at| Value::Float(at[axis]));
    let words = |text: Option<&str>| text.map_or(Value::Null, |text| Value::Text(text.to_owned()));
    let count = |count: Option<u128>| count.map_or(Value::Null, |n| Value::Json(n.to_string()));
    let problem = one.problem.as_ref();
    let measures = [
        ("index", Value::Int(source.index as i64)),
        ("area", Value::Float(one.area)),
        ("perimeter", Value::Float(one.perimeter)),
        ("centroid_x", float(one.centroid, 0)),
        ("centroid_y", float(one.centroid, 1)),
        ("winding", words(one.winding)),
        ("simple", Value::Bool(one.simple)),
        ("convex", Value::Bool(one.convex)),
        ("valid", Value::Bool(one.valid)),
        ("problem", words(problem.map(|problem| &*problem.what))),
        ("problem_x", float(problem.and_then(|problem| problem.at), 0)),
        ("problem_y", float(problem.and_then(|problem| problem.at), 1)),
        ("lattice_interior", count(one.lattice.map(|points| points.interior))),
        ("lattice_boundary", count(one.lattice.map(|points| points.boundary))),
    ];
    let mut geometry = Geometry::default();
    geometry.polygons.clone_from(&one.parts);
    let mut feature = OutputFeature::new(geometry);
    feature.attributes.clone_from(&one.attributes);
    let is_taken =
        |name: &str| one.attributes.iter().any(|(key, _)| key.eq_ignore_ascii_case(name));
    if source.name.is_some() && !is_taken("name") {
        feature = feature.with("name", words(source.name.as_deref()));
    }
    for (name, value) in measures {
        let mut name = name.to_owned();
        while is_taken(&name) {
            name.insert_str(0, "planum_");
        }
        feature.attributes.push((name, value));
    }
    feature
}

impl<T: Coordinate> Answer for Measured<T> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        match &self.polygons[..] {
            [] => writeln!(out, "There are no polygons."),
            [only] => {
                if let Some(name) = &self.sources[0].name {
                    writeln!(out, "{}", text::printable(name))?;
                }
                print_one(out, only)
            }
            _ => self.print_many(out),
        }
    }

    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()> {
        let features: Vec<_> = self.each().map(|(one, from)| output_feature(one, from)).collect();
        write_features(out, format, &features)
    }

    fn plot(self) -> Plot {
        let mut plot = Plot::new(format!("Polygons of {}", self.file));
        plot.subtitle(match &self.polygons[..] {
            [only] => format!("area {}, {}", text::rounded(only.area), only.verdict()),
            _ => self.summary(),
        });
        let layers = [(true, Role::Input, "valid"), (false, Role::SecondAnswer, "not valid")];
        for (valid, role, legend) in layers {
            let parts =
                self.polygons.iter().filter(|one| one.valid == valid).flat_map(|one| &one.parts);
            plot.polygons(
                role,
                legend,
                parts.map(|part| part.iter().map(|ring| ring.iter().map(to_xy))),
            );
        }
        let fault = |one: &Measures<T>| one.problem.as_ref().and_then(|problem| problem.at);
        // Where something is wrong, only that is marked and named.
        let all_valid = self.polygons.iter().all(|one| one.valid);
        let centroids = self.polygons.iter().filter_map(|one| one.centroid.filter(|_| all_valid));
        plot.points(Role::Input, "centroid", centroids);
        plot.points(Role::Answer, "problem", self.polygons.iter().filter_map(fault));
        let has_room_for_areas = self.polygons.len() <= 12;
        for (one, source) in self.each() {
            if let Some((problem, at)) = one.problem.as_ref().zip(fault(one)) {
                plot.label(at, format!("{}: {}", source.label(), problem.what));
            } else if let Some(at) = one.centroid.filter(|_| all_valid) {
                let area =
                    has_room_for_areas.then(|| format!(": area {}", text::rounded(one.area)));
                plot.label(at, source.label() + &area.unwrap_or_default());
            }
        }
        plot
    }
}
