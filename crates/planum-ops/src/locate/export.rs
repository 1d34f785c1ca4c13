//! The answer of `locate`, row by row: as JSON, and as the input with more columns.

use std::io::{self, Write};

use planum_io::{
    Geometry, Number, OutputFeature, OutputFormat, Rows, Target, Value, write_csv_record,
    write_features,
};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::Located;
use crate::Source;
use crate::output::{Lazy, numbered};

const ADDED: [&str; 3] = ["location", "polygon", "polygon_name"];

impl Serialize for Located<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (each, sources) = (|| self.all_rows().map(|(_, position)| position), self.sources());
        let location = |at: Option<usize>| Some(self.places[at?].location().to_string());
        let polygon = |at: Option<usize>| Some(self.polygon(at?, &sources)?.index);
        let source = |at: Option<usize>| Some(self.points.source(at?));
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("locations", &Lazy(|| each().map(location)))?;
        map.serialize_entry("polygons", &Lazy(|| each().map(polygon)))?;
        map.serialize_entry("sources", &Lazy(|| each().map(source)))?;
        map.serialize_entry("polygon_sources", &Lazy(|| sources.iter().flatten()))?;
        map.end()
    }
}

impl Located<'_> {
    pub(super) fn export(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let table = self.points.file().and_then(|rows| Some((rows, self.column_names(rows)?)));
        match (target.format, table) {
            (OutputFormat::Wkt, _) => {
                Err(io::Error::other("WKT has no place for the answers; use .csv or .geojson"))
            }
            (OutputFormat::Csv, Some((rows, names))) => self.write_table(out, rows, &names),
            (_, table) => write_features(out, target, &self.as_features(table)),
        }
    }

    /// The index of every row, with its position among the points unless it was skipped.
    fn all_rows(&self) -> impl Iterator<Item = (u64, Option<usize>)> {
        let mut positions = (0..self.points.len()).peekable();
        let indices = self.points.file().map_or(0..self.points.count(), Rows::indices);
        indices.map(move |index| (index, positions.next_if(|&at| self.points.index(at) == index)))
    }

    fn polygon<'s>(&self, position: usize, sources: &'s [Option<Source>]) -> Option<&'s Source> {
        sources[self.places[position].feature()?].as_ref()
    }

    /// `None` unless the points are the rows of a table.
    fn column_names(&self, rows: &Rows<2>) -> Option<Vec<String>> {
        rows.header().map(<[String]>::to_vec).or_else(|| {
            Some(match rows.fields(rows.indices().start)?.len() {
                2 if !self.columns_were_chosen => vec!["x".into(), "y".into()],
                width => (1..=width).map(|column| format!("column{column}")).collect(),
            })
        })
    }

    fn write_table(&self, out: &mut dyn Write, rows: &Rows<2>, names: &[String]) -> io::Result<()> {
        let sources = self.sources();
        write_csv_record(out, names.iter().chain(&added_names(names.iter())))?;
        for (index, position) in self.all_rows() {
            let mut fields = rows.fields(index).unwrap_or_default();
            // The surplus fields of an unreadable row go last, so that the answers stay in line.
            let surplus = fields.split_off(names.len().min(fields.len()));
            fields.resize(names.len(), String::new());
            fields.extend(self.added_values(position, &sources).map(|value| match value {
                Value::Text(text) => text,
                Value::Int(number) => number.to_string(),
                _ => String::new(),
            }));
            write_csv_record(out, fields.iter().chain(&surplus))?;
        }
        Ok(())
    }

    fn as_features(&self, table: Option<(&Rows<2>, Vec<String>)>) -> Vec<OutputFeature<Number>> {
        // Skipped features leave gaps in the numbers.
        let inputs = self.points.file().and_then(Rows::features);
        let inputs: Vec<_> = inputs.iter().flat_map(|all| all.iter()).collect();
        let inherited = |at: usize| {
            let number = self.points.source(at).feature?;
            let found = inputs.binary_search_by_key(&number, |input| input.index()).ok()?;
            Some(inputs[found])
        };
        let feature = |(index, position): (u64, Option<usize>)| {
            let point = position.map(|at| Geometry::point(self.point(at).0));
            let mut feature = OutputFeature::new(point.unwrap_or_default());
            if let Some((row, names)) =
                table.as_ref().and_then(|(rows, names)| Some((rows.values(index)?, names)))
            {
                feature.attributes = names.iter().cloned().zip(row).collect();
            } else if let Some(input) = position.and_then(inherited) {
                (feature.id, feature.attributes) = (input.id(), input.values());
            }
            feature
        };
        let mut features: Vec<_> = self.all_rows().map(feature).collect();
        let taken = features.iter().flat_map(|feature| &feature.attributes).map(|(name, _)| name);
        let (added, sources) = (added_names(taken), self.sources());
        for (feature, (_, position)) in features.iter_mut().zip(self.all_rows()) {
            feature
                .attributes
                .extend(added.iter().cloned().zip(self.added_values(position, &sources)));
        }
        features
    }

    fn added_values(&self, position: Option<usize>, sources: &[Option<Source>]) -> [Value; 3] {
        let polygon = position.and_then(|at| self.polygon(at, sources));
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
        numbered(wanted, |name| taken.clone().any(|other| other.eq_ignore_ascii_case(name)))
    })
}
