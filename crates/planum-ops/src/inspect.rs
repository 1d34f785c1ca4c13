//! How a file is read, and the same file in another format.

use std::collections::BTreeMap;
use std::io::{self, Write};

use planum_draw::{Plot, Role};
use planum_io::{Inspection, Number, OutputFormat, Target, Value};
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

use crate::earth::{self, Space, Wanted};
use crate::input::Coordinate;
use crate::output::Lazy;
use crate::{Answer, Layer, Listener, Result, Written, text};

/// The roles of the columns that a converted file has as its geometry.
const COORDINATES: [&str; 8] = ["x", "y", "x,y", "y,x", "x1", "y1", "x2", "y2"];

#[derive(Debug)]
pub struct Inspected {
    name: String,
    found: Inspection,
    layer: Option<Layer>,
    /// How many rows have each type of geometry.
    types: BTreeMap<&'static str, usize>,
    /// The least corner and the greatest.
    bounds: Option<[Written; 2]>,
}

pub fn describe(
    name: String,
    mut found: Inspection,
    wanted: &Wanted,
    listener: &dyn Listener,
) -> Result<Inspected> {
    let mut layer = found.features.take().map(|features| Layer::from_file(name.clone(), features));
    let (mut types, mut bounds) = (BTreeMap::new(), None);
    if let Some(layer) = &mut layer {
        earth::settle(&mut [&mut *layer], wanted, listener)?;
        with_shapes!(layer.shapes(), |all| {
            for kind in all.iter().filter_map(|shape| shape.geometry_type()) {
                *types.entry(kind.name()).or_default() += 1;
            }
            bounds = corners(all.vertices(), layer);
        });
    }
    Ok(Inspected { name, found, layer, types, bounds })
}

fn corners<T: Coordinate>(vertices: &[[T; 2]], layer: &Layer) -> Option<[Written; 2]> {
    let bounds = planum::BoundingBox::of(vertices).ok()??;
    Some([bounds.min(), bounds.max()].map(|corner| layer.unit().written(corner)))
}

impl Inspected {
    fn summary(&self) -> String {
        format!("{}: {}", self.found.format, text::counted(self.found.count, self.found.item))
    }

    fn crs(&self) -> Option<String> {
        self.space().crs.as_ref().map(|crs| earth::identified(crs).to_string())
    }

    fn assumed(&self) -> impl Iterator<Item = String> {
        self.found
            .notes
            .iter()
            .filter(|note| crate::is_about_reading(note))
            .map(ToString::to_string)
    }

    fn attributes(&self, layer: &Layer, row: usize) -> Vec<(String, Value)> {
        let columns = &self.found.columns;
        let is_kept = |(at, (name, _)): &(usize, (String, Value))| {
            let column =
                columns.get(*at).into_iter().chain(columns).find(|column| column.0 == *name);
            column.is_none_or(|column| !COORDINATES.contains(&column.1))
        };
        layer
            .attributes(row)
            .into_iter()
            .enumerate()
            .filter(is_kept)
            .map(|(_, kept)| kept)
            .collect()
    }
}

#[derive(Serialize)]
struct Column<'a> {
    name: &'a str,
    role: &'a str,
}

impl Serialize for Inspected {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Inspection { format, item, count, columns, .. } = &self.found;
        let bounds = self.bounds.map(|corners| corners.map(|corner| corner.0).concat());
        let bounds = bounds
            .as_ref()
            .map(|all: &Vec<Number>| Lazy(|| all.iter().copied().map(crate::input::AllDigits)));
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("format", format)?;
        map.serialize_entry("item", item)?;
        map.serialize_entry("count", count)?;
        map.serialize_entry("types", &self.types)?;
        map.serialize_entry("bounds", &bounds)?;
        map.serialize_entry("crs", &self.crs())?;
        map.serialize_entry(
            "columns",
            &Lazy(|| columns.iter().map(|(name, role)| Column { name, role })),
        )?;
        map.serialize_entry("assumed", &Lazy(|| self.assumed()))?;
        map.end()
    }
}

impl Answer for Inspected {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.summary())?;
        let mut types: Vec<_> = self
            .types
            .iter()
            .map(|(name, &count)| format!("{} {name}", text::grouped(count as u64)))
            .collect();
        let nulls = self.layer.as_ref().map_or(0, Layer::len) - self.types.values().sum::<usize>();
        if !types.is_empty() {
            types.extend(
                (nulls > 0).then(|| format!("{} with no geometry", text::grouped(nulls as u64))),
            );
            writeln!(out, "types: {}", types.join(", "))?;
        }
        if let Some([least, greatest]) = self.bounds {
            writeln!(out, "bounds: {least} to {greatest}")?;
        }
        self.crs().iter().try_for_each(|crs| writeln!(out, "system: {}", text::printable(crs)))?;
        if !self.found.columns.is_empty() {
            writeln!(out, "columns:")?;
        }
        text::list(
            out,
            self.found.columns.iter().map(|(name, role)| [name.clone(), (*role).to_owned()]),
        )?;
        self.assumed().try_for_each(|note| writeln!(out, "assumed: {}", text::printable(&note)))
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let Some(layer) = &self.layer else {
            return Err(io::Error::other(format!(
                "a {} file has no rows to convert",
                self.found.format
            )));
        };
        if target.format == OutputFormat::Wkt && self.types.is_empty() && layer.len() > 0 {
            return Err(io::Error::other("WKT holds only geometries, and the input has none"));
        }
        // GDAL takes no file of one column for a table.
        let is_lone = target.format == OutputFormat::Csv
            && self.found.columns.iter().all(|column| column.1 == "geometry");
        layer.write(out, target, |row| match is_lone {
            true => (
                layer.id(row),
                vec![("index".to_owned(), Value::Int(layer.source(row).index as i64))],
            ),
            false => (layer.id(row), self.attributes(layer, row)),
        })
    }

    fn space(&self) -> &Space {
        self.layer.as_ref().map_or(Space::unknown(), |layer| &layer.space)
    }

    fn has_measures(&self) -> bool {
        false
    }

    fn plot(&self) -> Plot {
        let mut plot = self.space().plot(self.name.clone());
        plot.subtitle(self.summary());
        self.layer.iter().for_each(|layer| layer.draw(&mut plot, Role::Input, self.found.item));
        plot
    }
}
