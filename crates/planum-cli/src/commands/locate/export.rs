//! The answer of `locate`, row by row: as JSON, and as the input with more columns.

use std::io::{self, Write};

use planum_io::{Geometry, OutputFeature, OutputFormat, Value, write_csv_record};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::Located;
use crate::coordinate::Coordinate;
use crate::geometry_file::write_features;
use crate::report::Lazy;
use crate::source::Source;

const ADDED: [&str; 3] = ["location", "polygon", "polygon_name"];

impl<T: Coordinate> Serialize for Located<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let each = || self.all_rows().map(|(_, position)| position);
        let location = |at: Option<usize>| Some(self.places[at?].location().to_string());
        let polygon = |at: Option<usize>| Some(self.polygon(at?)?.index);
        let source = |at: Option<usize>| Some(Source::from(self.rows.source(at?)));
        let named: Vec<&Source> = self.tally().into_iter().map(|(source, _)| source).collect();
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("locations", &Lazy(|| each().map(location)))?;
        map.serialize_entry("polygons", &Lazy(|| each().map(polygon)))?;
        map.serialize_entry("sources", &Lazy(|| each().map(source)))?;
        map.serialize_entry("polygon_sources", &named)?;
        map.end()
    }
}

impl<T: Coordinate> Located<'_, T> {
    pub(super) fn export(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()> {
        match (format, self.column_names()) {
            (OutputFormat::Wkt, _) => {
                Err(io::Error::other("WKT has no place for the answers; use .csv or .geojson"))
            }
            (OutputFormat::Csv, Some(names)) => self.write_table(out, &names),
            (_, names) => write_features(out, format, &self.as_features(names.as_deref())),
        }
    }

    /// `None` unless the points are the rows of a table.
    fn column_names(&self) -> Option<Vec<String>> {
        self.rows.header().map(<[String]>::to_vec).or_else(|| {
            let width = self.rows.fields(self.rows.indices().start)?.len();
            Some(match width {
                2 if !self.args.reading.has_second_columns() => vec!["x".into(), "y".into()],
                _ => (1..=width).map(|column| format!("column{column}")).collect(),
            })
        })
    }

    fn write_table(&self, out: &mut dyn Write, names: &[String]) -> io::Result<()> {
        write_csv_record(out, names.iter().chain(&added_names(names.iter())))?;
        for (index, position) in self.all_rows() {
            let mut fields = self.rows.fields(index).unwrap_or_default();
            // The surplus fields of an unreadable row go last, so that the answers stay in line.
            let surplus = fields.split_off(names.len().min(fields.len()));
            fields.resize(names.len(), String::new());
            fields.extend(self.added_values(position).map(|value| match value {
                Value::Text(text) => text,
                Value::Int(number) => number.to_string(),
                _ => String::new(),
            }));
            write_csv_record(out, fields.iter().chain(&surplus))?;
        }
        Ok(())
    }

    fn as_features(&self, names: Option<&[String]>) -> Vec<OutputFeature<T>> {
        // Skipped features leave gaps in the numbers.
        let inputs: Vec<_> = self.rows.features().iter().flat_map(|all| all.iter()).collect();
        let inherited = |at: usize| {
            let number = self.rows.source(at).feature?;
            let found = inputs.binary_search_by_key(&number, |input| input.index()).ok()?;
            Some(inputs[found].attributes())
        };
        let feature = |(index, position): (u64, Option<usize>)| {
            let point = position.map(|at| Geometry::point(self.points[at]));
            let mut feature = OutputFeature::new(point.unwrap_or_default());
            feature.attributes = match names.zip(self.rows.fields(index)) {
                Some((names, row)) => {
                    names.iter().cloned().zip(row.into_iter().map(Value::Text)).collect()
                }
                None => position.and_then(inherited).unwrap_or_default(),
            };
            feature
        };
        let mut features: Vec<_> = self.all_rows().map(feature).collect();
        let taken = features.iter().flat_map(|feature| &feature.attributes).map(|(name, _)| name);
        let added = added_names(taken);
        for (feature, (_, position)) in features.iter_mut().zip(self.all_rows()) {
            feature.attributes.extend(added.iter().cloned().zip(self.added_values(position)));
        }
        features
    }

    fn added_values(&self, position: Option<usize>) -> [Value; 3] {
        let polygon = position.and_then(|at| self.polygon(at));
        [
            position.map(|at| Value::Text(self.places[at].location().to_string())),
            polygon.map(|polygon| Value::Int(polygon.index as i64)),
            polygon.and_then(|polygon| polygon.name.clone()).map(Value::Text),
        ]
        .map(|value| value.unwrap_or(Value::Null))
    }
}

/// The names of the new columns, numbered where the input already has them.
fn added_names<'a>(taken: impl Iterator<Item = &'a String> + Clone) -> [String; 3] {
    ADDED.map(|wanted| {
        let (mut name, mut copy) = (wanted.to_owned(), 1);
        while taken.clone().any(|other| other.eq_ignore_ascii_case(&name)) {
            copy += 1;
            name = format!("{wanted}_{copy}");
        }
        name
    })
}
