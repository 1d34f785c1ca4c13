//! The measures as JSON, words, a file and a picture.

use std::io::{self, Write};
use std::ops::Range;

use planum_draw::{Plot, Role};
use planum_io::{Target, Value};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Measured, Ring};
use crate::earth::Space;
use crate::output::{Lazy, add_measures, float_or_null};
use crate::{Answer, text};

/// The most problems that are spelt out on the terminal.
const MOST_PROBLEMS: usize = 20;
/// The most polygons whose labels have room for their areas.
const MOST_WITH_AREAS: usize = 12;

impl Measured {
    fn rows(&self) -> Range<usize> {
        0..self.found.len()
    }

    fn is_valid(&self, row: usize) -> bool {
        self.found[row].problem.is_none()
    }

    fn invalid(&self) -> impl Iterator<Item = usize> {
        self.rows().filter(|&row| !self.is_valid(row))
    }

    fn summary(&self) -> String {
        let size = text::counted(self.found.len(), "polygon");
        match self.invalid().count() {
            0 if self.found.len() == 1 => format!("{size}, valid"),
            0 => format!("{size}, all valid"),
            invalid => format!("{size}, {invalid} not valid"),
        }
    }

    /// `valid, convex`, or what is wrong, where and with which rings.
    fn verdict(&self, row: usize) -> String {
        let one = self.get(row);
        let Some(problem) = one.problem else {
            return if one.convex { "valid, convex" } else { "valid, not convex" }.to_owned();
        };
        let at = problem.at.map(|at| format!(" at {}", text::point(at))).unwrap_or_default();
        let parts =
            with_shapes!(self.polygons.shapes(), |all| all.get(row).map(|one| one.parts().len()));
        let name = |&Ring { part, ring }: &Ring| {
            let ring = if ring == 0 { "the shell".to_owned() } else { format!("hole {ring}") };
            if parts > Some(1) { format!("{ring} of part {part}") } else { ring }
        };
        let rings: Vec<_> = problem.rings.iter().map(name).collect();
        format!("not valid: {}{at}: {}", problem.what, rings.join(" and "))
    }

    fn print_one(&self, out: &mut dyn Write) -> io::Result<()> {
        let one = self.get(0);
        if let Some(name) = self.polygons.source(0).name {
            writeln!(out, "{}", text::printable(&name))?;
        }
        writeln!(
            out,
            "area {}, perimeter {}",
            self.space().areas(text::number)(one.area),
            self.space().lengths(text::number)(one.perimeter)
        )?;
        if let Some(centroid) = one.centroid {
            writeln!(out, "centroid {}", text::point(centroid))?;
        }
        let simple = if one.simple { "simple" } else { "not simple" };
        let winding = one.winding.map(|winding| format!("{winding}, ")).unwrap_or_default();
        writeln!(out, "{winding}{simple}, {}", self.verdict(0))?;
        one.lattice.map_or(Ok(()), |points| {
            writeln!(
                out,
                "lattice points: {} inside, {} on the boundary",
                points.interior, points.boundary
            )
        })
    }

    fn print_many(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}:", self.summary())?;
        let rows = self.rows().map(|row| {
            let one = self.get(row);
            let centre = one.centroid.map(|at| at.map(text::rounded));
            [
                self.polygons.source(row).title(),
                format!("area {}", self.space().areas(text::rounded)(one.area)),
                format!("perimeter {}", self.space().lengths(text::rounded)(one.perimeter)),
                centre.map(|[x, y]| format!("centroid ({x}, {y})")).unwrap_or_default(),
                if one.valid { self.verdict(row) } else { "not valid".to_owned() },
            ]
        });
        text::list(out, rows)?;
        let mut invalid = self.invalid();
        for row in invalid.by_ref().take(MOST_PROBLEMS) {
            let source = self.polygons.source(row);
            let name = source.name.as_ref().map(|name| format!(" ({})", text::printable(name)));
            writeln!(
                out,
                "{}{} is {}",
                source.place(),
                name.unwrap_or_default(),
                self.verdict(row)
            )?;
        }
        match invalid.count() {
            0 => Ok(()),
            more => writeln!(out, "and {more} more; --json or -o FILE gives all"),
        }
    }

    /// A feature's own attributes, and then its measures.
    fn attributes(&self, row: usize) -> Vec<(String, Value)> {
        let (one, source) = (self.get(row), self.polygons.source(row));
        let float = |at: Option<[f64; 2]>, axis: usize| float_or_null(at.map(|at| at[axis]));
        let words =
            |text: Option<&str>| text.map_or(Value::Null, |text| Value::Text(text.to_owned()));
        let count = |count: Option<u128>| {
            count.map_or(Value::Null, |n| {
                i64::try_from(n).map_or_else(|_| Value::Json(n.to_string()), Value::Int)
            })
        };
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
        let mut attributes = self.polygons.attributes(row);
        let has_name = attributes.iter().any(|(key, _)| key.eq_ignore_ascii_case("name"));
        let name = source.name.filter(|_| !has_name).map(|name| ("name", Value::Text(name)));
        add_measures(&mut attributes, name.into_iter().chain(measures));
        attributes
    }
}

impl Serialize for Measured {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("polygons", &Lazy(|| self.rows().map(|row| self.get(row))))?;
        map.serialize_entry("sources", &Lazy(|| self.rows().map(|row| self.polygons.source(row))))?;
        map.end()
    }
}

impl Answer for Measured {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.found.len() {
            0 => writeln!(out, "There are no polygons."),
            1 => self.print_one(out),
            _ => self.print_many(out),
        }
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        self.polygons.write(out, target, |row| (self.polygons.id(row), self.attributes(row)))
    }

    fn space(&self) -> &Space {
        &self.polygons.space
    }

    fn plot(&self) -> Plot {
        let layer = &self.polygons;
        let mut plot = layer.space.plot(format!("Polygons of {}", layer.name));
        plot.subtitle(match self.found.len() {
            1 => format!(
                "area {}, {}",
                layer.space.areas(text::rounded)(self.get(0).area),
                self.verdict(0)
            ),
            _ => self.summary(),
        });
        layer.draw_rows(&mut plot, Role::Input, "valid", |row| self.is_valid(row));
        layer.draw_rows(&mut plot, Role::SecondAnswer, "not valid", |row| !self.is_valid(row));
        // Where something is wrong, only that is marked and named.
        let all_valid = self.invalid().next().is_none();
        let mark = |row| {
            let (one, name) = (self.get(row), layer.source(row).label());
            match one.problem {
                Some(problem) => Some((problem.at?, format!("{name}: {}", problem.what))),
                None if self.found.len() > MOST_WITH_AREAS => Some((one.centroid?, name)),
                None => Some((
                    one.centroid?,
                    format!("{name}: area {}", layer.space.areas(text::rounded)(one.area)),
                )),
            }
        };
        let marked = self.rows().filter(|&row| all_valid || !self.is_valid(row));
        let marks: Vec<_> = marked.filter_map(mark).collect();
        let (role, legend) =
            if all_valid { (Role::Input, "centroid") } else { (Role::Answer, "problem") };
        plot.points(role, legend, marks.iter().map(|mark| mark.0));
        for (at, label) in marks {
            plot.label(at, label);
        }
        plot
    }
}
