//! How two layers meet: each as one shape, or row by row.

use std::io::{self, Write};

use planum::geometry::Builder;
use planum::locate::Location::{Boundary, Inside, Outside};
use planum::relate::{self, Matrix, Pattern, Predicate};
use planum::{Geometries, each};
use planum_draw::{Plot, Role};
use planum_io::{OutputFormat, Target, Value, write_column};
use serde::ser::{Serialize, Serializer};

use crate::earth::{Space, unwrap};
use crate::input::Common;
use crate::output::Attributes;
use crate::{Answer, Layer, Listener, NumberType, Result, text};

/// Two layers in the type in which they are compared. On the Earth they are cut at the antimeridian, and compared in
/// degrees, since which side of an edge a place is on needs no scale.
pub(crate) enum Both {
    Whole([Geometries<i64>; 2]),
    Float([Geometries<f64>; 2]),
}

impl Both {
    pub fn of(layers: [&Layer; 2]) -> Result<Self> {
        fn each<T: Common>(
            [a, b]: [&Layer; 2],
            shapes: impl Fn(&Layer) -> Result<Geometries<T>>,
        ) -> Result<[Geometries<T>; 2]> {
            let first = shapes(a)?;
            // A join can tell that clones are one column.
            Ok([first.clone(), if std::ptr::eq(a, b) { first } else { shapes(b)? }])
        }
        match layers[0].number_type().max(layers[1].number_type()) {
            _ if layers[0].space.is_earth() => each(layers, |own| {
                unwrap::cut_at_antimeridian(&own.floats()?, own.space.has_spherical_edges)
            })
            .map(Self::Float),
            NumberType::Float => each(layers, Layer::floats).map(Self::Float),
            NumberType::Whole(unit) => each(layers, |own| i64::shapes(own, unit)).map(Self::Whole),
        }
    }
}

/// The matrix of each row. A layer of one row is set against every row.
pub fn matrices(layers: [&Layer; 2]) -> Result<Vec<Option<Matrix>>> {
    Ok(match Both::of(layers)? {
        Both::Whole([a, b]) => each::relate(&a, &b),
        Both::Float([a, b]) => each::relate(&a, &b),
    }?)
}

/// Whether a predicate holds in each row.
pub fn verdicts(layers: [&Layer; 2], predicate: Predicate) -> Result<Vec<bool>> {
    Ok(match Both::of(layers)? {
        Both::Whole([a, b]) => each::holds(&a, predicate, &b),
        Both::Float([a, b]) => each::holds(&a, predicate, &b),
    }?)
}

#[derive(Debug)]
pub struct Relation<'a> {
    layers: [&'a Layer; 2],
    pub matrix: Matrix,
    pattern: Option<Pattern>,
}

/// Each layer is one collection.
pub fn find<'a>(
    layers: [&'a Layer; 2],
    pattern: Option<Pattern>,
    listener: &dyn Listener,
) -> Result<Relation<'a>> {
    for layer in layers.into_iter().filter(|layer| layer.len() > 1) {
        let features = text::counted(layer.len(), "feature");
        listener.note(format!(
            "{}: took its {features} as one shape; join compares them one by one",
            layer.name
        ));
    }
    let matrix = match Both::of(layers)? {
        Both::Whole(_) if crate::IS_LEAN => unreachable!(),
        Both::Whole([a, b]) => relate::relate(&a, &b),
        Both::Float([a, b]) => relate::relate(&a, &b),
    }?;
    Ok(Relation { layers, matrix, pattern })
}

impl Relation<'_> {
    pub fn fields(&self) -> Vec<(String, Value)> {
        let verdict =
            |name: String, predicate| (name, Value::Bool(self.matrix.satisfies(predicate)));
        let named =
            Predicate::NAMED.iter().map(|&own| verdict(own.to_string().replace('-', "_"), own));
        let matches =
            self.pattern.map(|own| verdict("matches".to_owned(), Predicate::Pattern(own)));
        [("matrix".to_owned(), Value::Text(self.matrix.to_string()))]
            .into_iter()
            .chain(named)
            .chain(matches)
            .collect()
    }

    fn summary(&self) -> String {
        let holding = Predicate::NAMED.iter().filter(|&&own| self.matrix.satisfies(own));
        format!("{}: {}", self.matrix, Vec::from_iter(holding.map(Predicate::to_string)).join(", "))
    }
}

impl Serialize for Relation<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Attributes(self.fields()).serialize(serializer)
    }
}

impl Answer for Relation<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let [a, b] = self.layers.map(|layer| text::printable(&layer.name));
        writeln!(out, "{}", self.summary())?;
        writeln!(out, "What {a} (rows) and {b} (columns) have in common:")?;
        let parts = [(Inside, "interior"), (Boundary, "boundary"), (Outside, "exterior")];
        let shared = |first, second| {
            self.matrix
                .get(first, second)
                .map_or("nothing", |size| ["points", "lines", "areas"][size as usize])
        };
        let rows = parts.map(|(row, name)| {
            [name, shared(row, Inside), shared(row, Boundary), shared(row, Outside)]
        });
        let header = ["", parts[0].1, parts[1].1, parts[2].1];
        text::list(
            out,
            [header, rows[0], rows[1], rows[2]].into_iter().map(|row| row.map(str::to_owned)),
        )?;
        let Some(pattern) = self.pattern else { return Ok(()) };
        let verb = if self.matrix.satisfies(Predicate::Pattern(pattern)) {
            "matches"
        } else {
            "does not match"
        };
        writeln!(out, "It {verb} {pattern}.")
    }

    /// One row, with no geometry.
    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        if target.format == OutputFormat::Wkt {
            return Err(io::Error::other("WKT has no place for the answers; use .csv or .json"));
        }
        let mut row = Builder::<f64>::new();
        row.push_null();
        write_column(out, target, &row.finish().map_err(io::Error::other)?, 0, |_| {
            (None, self.fields())
        })
    }

    fn space(&self) -> &Space {
        &self.layers[0].space
    }

    fn has_measures(&self) -> bool {
        false
    }

    fn plot(&self) -> Plot {
        let [a, b] = self.layers;
        let mut plot = self.space().plot(format!("{} and {}", a.name, b.name));
        a.draw(plot.subtitle(self.summary()), Role::Input, &a.name);
        b.draw(&mut plot, Role::SecondInput, &b.name);
        plot
    }
}
