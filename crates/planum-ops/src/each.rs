//! A hull or an enclosing figure for each feature of a layer, or for each group of features.

use std::io::{self, Write};

use planum::geometry::{Builder, GeometryType};
use planum::{Geometries, each};
use planum_draw::{Plot, Role};
use planum_io::{AnyGeometries, OutputFormat, Target, Value, write_column};
use serde::ser::{Serialize, Serializer};

use crate::earth::{
    Local, Space,
    rows::{self, Flattened},
};
use crate::enclose::{Figure, Kind, PAST_RANGE};
use crate::input::{Common, Groups, Unit};
use crate::output::{FeatureEntry, Lazy, add_measures, float_or_null};
use crate::{Answer, Error, Layer, Listener, NumberType, Result, Source, text};

const MOST_LABELLED: usize = 60;

/// What is put round each.
#[derive(Clone, Copy, Debug)]
pub enum Wrapping {
    Hull,
    Figure(Kind),
}

/// The answer, with one shape a feature or a group.
#[derive(Debug)]
pub struct Wrapped<'a> {
    input: &'a Layer,
    wrapping: Wrapping,
    groups: Option<Groups>,
    shapes: Layer,
    /// With how many points fix each. Hulls have none.
    figures: Vec<Option<(Figure, usize)>>,
    areas: Vec<f64>,
    lengths: Vec<f64>,
}

pub fn find<'a>(
    input: &'a Layer,
    wrapping: Wrapping,
    by: Option<&str>,
    listener: &dyn Listener,
) -> Result<Wrapped<'a>> {
    let groups = by.map(|column| Groups::new(input, column)).transpose()?;
    let gathered = match &groups {
        Some(groups) => {
            with_shapes!(input.shapes(), |all| input.with_shapes(gather(all, &groups.rows)?))
        }
        None => input.clone(),
    };
    let title = |row: usize| {
        groups.as_ref().map_or_else(|| input.source(row).title(), |groups| groups.title(input, row))
    };
    let flattened = input
        .space
        .is_earth()
        .then(|| Flattened::new(gathered.floats()?)?.checked(title, listener))
        .transpose()?;
    let figures = match (wrapping, &flattened) {
        (Wrapping::Hull, _) => Vec::new(),
        (Wrapping::Figure(kind), None) => {
            with_shapes!(gathered.shapes(), |all| figures(all, kind, input.unit()))
        }
        (Wrapping::Figure(kind), Some(rows)) => {
            let lift = |(found, local): (Option<(Figure, usize)>, &Local)| {
                found.map(|(figure, support)| (figure.lifted(*local), support))
            };
            figures(&rows.flat, kind, input.unit())
                .into_iter()
                .zip(&rows.locals)
                .map(lift)
                .collect()
        }
    };
    let shapes = match (wrapping, &flattened) {
        (Wrapping::Figure(_), _) => Layer::new("", AnyGeometries::Float(outlines(&figures, None)?)),
        (_, Some(rows)) => input.with_shapes(rows.hulls()?).with_nulls_for_empties()?,
        (_, None) => with_shapes!(gathered.shapes(), |all| input
            .with_shapes(each::convex_hull(all)?))
        .with_nulls_for_empties()?,
    };
    let (areas, lengths) = match flattened {
        Some(_) => rows::measures(&shapes)?.into_iter().map(<(f64, f64)>::from).unzip(),
        None => with_shapes!(shapes.shapes(), |all| (each::area(all), each::length(all))),
    };
    let found = Wrapped { input, wrapping, groups, shapes, figures, areas, lengths };
    let mut measures = (0..found.len()).flat_map(|row| found.measures(row));
    if let Some((name, value)) =
        measures.find_map(|(name, value)| Some((name, value?)).filter(|one| one.1.is_infinite()))
    {
        listener.measure(name, value);
    }
    drop(measures);
    Ok(found)
}

fn figures<T: Common>(all: &Geometries<T>, kind: Kind, unit: Unit) -> Vec<Option<(Figure, usize)>> {
    each::map(all, |shape| {
        let found = Figure::round(shape.vertices(), kind, unit, |at| unit.place(at)).ok();
        found.map(|(figure, support)| (figure, support.len()))
    })
}

/// The distance between the shapes of each row. A layer of one row is set against every row.
pub fn distance(first: &Layer, second: &Layer, listener: &dyn Listener) -> Result<Vec<f64>> {
    fn within<T: Common>(first: &Layer, second: &Layer, common: NumberType) -> Result<Vec<f64>> {
        let unit = common.unit();
        let distances = each::distance(&T::shapes(first, unit)?, &T::shapes(second, unit)?)?;
        Ok(distances.into_iter().map(|distance| unit.length(distance)).collect())
    }
    match first.number_type().max(second.number_type()) {
        _ if first.space.is_earth() => rows::distances([first, second], listener),
        NumberType::Float => within::<f64>(first, second, NumberType::Float),
        whole => within::<i64>(first, second, whole),
    }
}

/// The vertices of each group, as one line.
fn gather<T: Common>(all: &Geometries<T>, groups: &[Vec<usize>]) -> planum::Result<Geometries<T>> {
    let mut column = Builder::new();
    for group in groups {
        let shapes = group.iter().filter_map(|&row| all.get(row));
        column.push(GeometryType::LineString, [[shapes.flat_map(|shape| shape.vertices())]])?;
    }
    column.finish()
}

fn outlines(
    figures: &[Option<(Figure, usize)>],
    outlined: Option<&Space>,
) -> Result<Geometries<f64>> {
    let mut column = Builder::new();
    for figure in figures {
        match figure {
            Some((figure, support)) => figure.push(&mut column, *support, outlined)?,
            None => column.push_null(),
        }
    }
    column.finish().map_err(|error| match error {
        planum::Error::NonFinite { index } => Error::Input(format!("shape {index}: {PAST_RANGE}")),
        other => other.into(),
    })
}

impl Wrapped<'_> {
    fn len(&self) -> usize {
        self.shapes.len()
    }

    fn source(&self, row: usize) -> Source {
        self.groups
            .as_ref()
            .map_or_else(|| self.input.source(row), |groups| groups.source(self.input, row))
    }

    fn title(&self, row: usize) -> String {
        self.groups
            .as_ref()
            .map_or_else(|| self.input.source(row).title(), |groups| groups.title(self.input, row))
    }

    fn properties(&self, row: usize) -> Vec<(String, Value)> {
        self.groups
            .as_ref()
            .map_or_else(|| self.input.attributes(row), |groups| groups.properties(row))
    }

    /// The same names for every row. A shape's length is that of its line or its ring.
    fn measures(&self, row: usize) -> impl Iterator<Item = (&'static str, Option<f64>)> {
        let (unit, figure) = (self.shapes.unit(), self.figures.get(row).copied().flatten());
        let least = figure.map(|(figure, _)| figure.least().1);
        let known = |value: f64| Some(value).filter(|value| !value.is_nan());
        let (area, length) =
            (known(unit.area(self.areas[row])), known(unit.length(self.lengths[row])));
        match self.wrapping {
            Wrapping::Hull => [("area", area), ("length", length)],
            Wrapping::Figure(Kind::Rectangle) => [
                ("area", least),
                ("length", figure.and_then(|(figure, support)| figure.length(support))),
            ],
            Wrapping::Figure(Kind::Strip) => [("area", area), ("width", least)],
            Wrapping::Figure(Kind::Circle) => [
                ("area", least.map(|radius| std::f64::consts::PI * radius * radius)),
                ("radius", least),
            ],
        }
        .into_iter()
    }

    fn noun(&self) -> &'static str {
        if let Wrapping::Figure(kind) = self.wrapping { kind.name() } else { "hull" }
    }

    fn summary(&self) -> String {
        let (shapes, features) =
            (text::counted(self.len(), self.noun()), text::counted(self.input.len(), "feature"));
        match &self.groups {
            Some(Groups { column, .. }) => format!("{shapes} round {features}, by {column}"),
            None => format!("{shapes}, one a feature"),
        }
    }
}

impl Serialize for Wrapped<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let entry = |row| FeatureEntry {
            shape: (&self.shapes, row),
            measures: self.measures(row).collect(),
            source: Some(self.source(row)),
            properties: self.properties(row),
        };
        serializer.collect_map([("features", Lazy(|| (0..self.len()).map(entry)))])
    }
}

impl Answer for Wrapped<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "{}{}",
            text::printable(&self.summary()),
            if self.len() == 0 { "." } else { ":" }
        )?;
        let row = |row: usize| {
            let count =
                self.groups.as_ref().map(|groups| text::counted(groups.rows[row].len(), "feature"));
            let said = |(name, value): (&str, Option<f64>)| {
                let shown = if name == "area" {
                    self.space().areas(text::rounded)
                } else {
                    self.space().lengths(text::rounded)
                };
                Some(format!("{name} {}", shown(value?)))
            };
            let mut measures = self.measures(row).map(said);
            let first = measures.next().flatten().unwrap_or_else(|| "no geometry".to_owned());
            [
                self.title(row),
                count.unwrap_or_default(),
                first,
                measures.next().flatten().unwrap_or_default(),
            ]
        };
        text::list(out, (0..self.len()).map(row))
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let record = |row| {
            let mut attributes = self.properties(row);
            add_measures(
                &mut attributes,
                self.measures(row).map(|(name, value)| (name, float_or_null(value))),
            );
            (self.groups.is_none().then(|| self.input.id(row)).flatten(), attributes)
        };
        if target.format == OutputFormat::Wkt && !self.figures.is_empty() {
            let outlines = outlines(&self.figures, Some(self.space())).map_err(io::Error::other)?;
            return write_column(out, target, &outlines, 0, record);
        }
        self.shapes.write(out, target, record)
    }

    fn space(&self) -> &Space {
        &self.input.space
    }

    fn plot(&self) -> Plot {
        let (input, noun) = (self.input, self.noun());
        let mut plot = input.space.plot(format!("The {noun}s of {}", input.name));
        plot.subtitle(self.summary());
        input.draw(&mut plot, Role::Input, &text::counted(input.len(), "feature"));
        let circle = |figure: &(Figure, usize)| match figure.0 {
            Figure::Circle { center, radius } => Some((center, radius)),
            _ => None,
        };
        if let (Wrapping::Figure(Kind::Circle), true) = (self.wrapping, input.space.is_earth()) {
            plot.polygons(
                Role::Answer,
                noun,
                self.figures
                    .iter()
                    .flatten()
                    .filter_map(|figure| Some([figure.0.outline(&input.space)?])),
            );
        } else if let Wrapping::Figure(Kind::Circle) = self.wrapping {
            plot.circles(Role::Answer, noun, self.figures.iter().flatten().filter_map(circle));
        } else {
            self.shapes.draw(&mut plot, Role::Answer, noun);
        }
        if self.len() <= MOST_LABELLED
            && let Ok(centres) = with_shapes!(self.shapes.shapes(), |all| each::centroid(all))
        {
            for (row, centre) in centres.iter().enumerate() {
                for at in centre.points() {
                    plot.label(self.shapes.unit().place(at.into()), self.title(row));
                }
            }
        }
        plot
    }
}
