//! The least rectangle, strip or circle that holds points.

use std::f64::consts::TAU;
use std::io::{self, Write};

use planum::geometry::{Builder, GeometryType};
use planum::{Point, enclose};
use planum_draw::{Plot, Role};
use planum_io::{OutputFormat, Target, Value, write_column};
use serde::Serialize;

use crate::earth::{Local, Plane, Space, geodesic};
use crate::input::{Coordinate, Unit};
use crate::{Answer, Error, Listener, Result, Selection, Table, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Rectangle,
    Strip,
    Circle,
}

impl Kind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Rectangle => "smallest rectangle",
            Self::Strip => "narrowest strip",
            Self::Circle => "smallest circle",
        }
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(tag = "shape", rename_all = "lowercase")]
pub enum Figure {
    Rectangle { corners: [[f64; 2]; 4], area: f64, sides: [f64; 2] },
    Strip { width: f64, corners: [[f64; 2]; 4] },
    Circle { center: [f64; 2], radius: f64 },
}

impl Figure {
    /// The figure round some points, and the positions of those that fix it. `place` takes a point back
    /// from their plane.
    pub(crate) fn round<T: Coordinate>(
        points: &[[T; 2]],
        kind: Kind,
        unit: Unit,
        place: impl Fn(Point<f64>) -> [f64; 2],
    ) -> planum::Result<(Self, Vec<usize>)> {
        Ok(match kind {
            Kind::Rectangle => {
                let found = enclose::rectangle(points)?;
                let corners = found.corners.map(&place);
                let (area, sides) =
                    (unit.area(found.area), found.sides.map(|side| unit.length(side)));
                (Self::Rectangle { corners, area, sides }, found.indices)
            }
            Kind::Strip => {
                let found = enclose::strip(points)?;
                let corners = found.corners.map(&place);
                (Self::Strip { width: unit.length(found.width), corners }, found.indices)
            }
            Kind::Circle => {
                let found = enclose::circle(points)?;
                let (center, radius) = (place(found.center), unit.length(found.radius));
                (Self::Circle { center, radius }, found.indices)
            }
        })
    }

    /// The same from a local projection, in degrees.
    pub(crate) fn lifted(mut self, local: Local) -> Self {
        match &mut self {
            Self::Rectangle { corners, .. } | Self::Strip { corners, .. } => {
                *corners = corners.map(|at| local.lift(at))
            }
            Self::Circle { center, .. } => *center = local.lift(*center),
        }
        self
    }

    /// The name and the value of what it makes least.
    pub(crate) fn least(&self) -> (&'static str, f64) {
        match *self {
            Self::Rectangle { area, .. } => ("area", area),
            Self::Strip { width, .. } => ("width", width),
            Self::Circle { radius, .. } => ("radius", radius),
        }
    }

    /// The length of a rectangle's ring, or of its line, given how many points fix it.
    pub(crate) fn length(&self, support: usize) -> Option<f64> {
        let Self::Rectangle { sides: [first, second], .. } = *self else { return None };
        Some(if support > 2 { 2.0 * (first + second) } else { first })
    }

    /// Its least measure in words.
    fn shown(&self, space: &Space, plain: fn(f64) -> String) -> String {
        let (measure, value) = self.least();
        format!(
            "{measure} {}",
            if measure == "area" { space.areas(plain) } else { space.lengths(plain) }(value)
        )
    }

    /// For a circle, a polygon of 360 sides drawn round it.
    pub(crate) fn outline(&self, space: &Space) -> Option<Vec<[f64; 2]>> {
        let Self::Circle { center: [x, y], radius } = *self else { return None };
        let reach = radius / (TAU / 720.0).cos();
        let corner = |degree: f64| match (degree * TAU / 360.0).sin_cos() {
            _ if space.is_earth() => geodesic::travel([x, y], 90.0 - degree, reach),
            (sin, cos) => [x + reach * cos, y + reach * sin],
        };
        (radius > 0.0).then(|| (0..360).map(f64::from).map(corner).collect())
    }

    /// Adds it to a column, given how many points fix it. A circle is its centre, unless it is to be
    /// `outlined` in some space.
    pub(crate) fn push(
        &self,
        column: &mut Builder<f64>,
        support: usize,
        outlined: Option<&Space>,
    ) -> planum::Result<()> {
        if let Some(ring) = outlined.and_then(|space| self.outline(space)) {
            return column.push(GeometryType::Polygon, [[ring]]);
        }
        match (*self, support) {
            (Self::Circle { center, .. }, _) => column.push(GeometryType::Point, [[[center]]]),
            (Self::Rectangle { corners, .. } | Self::Strip { corners, .. }, _) => match support {
                1 => column.push(GeometryType::Point, [[&corners[..1]]]),
                2 => column.push(GeometryType::LineString, [[&corners[..2]]]),
                _ => column.push(GeometryType::Polygon, [[corners]]),
            },
        }
    }
}

#[derive(Debug, Serialize)]
pub struct Enclosure<'a> {
    #[serde(flatten)]
    pub figure: Figure,
    #[serde(flatten)]
    pub support: Selection<'a>,
    /// How many points were read.
    count: u64,
    #[serde(skip)]
    kind: Kind,
}

pub fn find<'a>(
    points: &'a Table<2>,
    kind: Kind,
    listener: &dyn Listener,
) -> Result<Enclosure<'a>> {
    if points.is_empty() {
        let file = &points.name;
        return Err(Error::Input(format!(
            "{file}: there are no points to enclose; it takes at least 1"
        )));
    }
    let plane = Plane::of_table(points, listener)?;
    let (figure, positions) =
        with_rows!(plane.rows(points), |all| Figure::round(all, kind, plane.unit, |at| plane
            .place(at)))?;
    let largest = |values: &[f64]| values.iter().fold(0.0, |most, value| value.abs().max(most));
    if let Figure::Rectangle { corners, .. } | Figure::Strip { corners, .. } = &figure {
        listener.measure("coordinate of a corner", largest(corners.as_flattened()));
    }
    if let Figure::Rectangle { sides, .. } = &figure {
        listener.measure("length of a side", largest(sides));
    }
    listener.measure(figure.least().0, figure.least().1);
    Ok(Enclosure {
        figure,
        support: Selection { table: points, positions },
        count: points.count(),
        kind,
    })
}

impl Enclosure<'_> {
    /// The points that fix the figure, each once.
    fn distinct(&self) -> Selection<'_> {
        let all = &self.support.positions;
        let firsts = (0..all.len()).filter(|&at| !all[..at].contains(&all[at])).map(|at| all[at]);
        Selection { table: self.support.table, positions: firsts.collect() }
    }
}

impl Answer for Enclosure<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let (name, least) = (self.kind.name(), self.figure.shown(self.space(), text::number));
        let count = text::counted(self.count, "point");
        write!(out, "The {name} round {count} has {least}")?;
        match self.figure {
            Figure::Rectangle { corners, sides, .. } => {
                let [first, second] = sides.map(self.space().lengths(text::number));
                writeln!(out, ", sides {first} and {second}, and these corners:")?;
                text::list(out, corners.into_iter().map(|corner| [text::point(corner)]))?;
            }
            Figure::Strip { .. } => writeln!(out, ".")?,
            Figure::Circle { center, .. } => writeln!(out, " and centre {}.", text::point(center))?,
        }
        writeln!(out, "It rests on:")?;
        self.distinct().list(out)
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let (mut column, (measure, value)) = (Builder::new(), self.figure.least());
        let pushed = self.figure.push(
            &mut column,
            self.support.positions.len(),
            Some(self.space()).filter(|_| target.format == OutputFormat::Wkt),
        );
        let column =
            pushed.and_then(|()| column.finish()).map_err(|_| io::Error::other(PAST_RANGE))?;
        write_column(out, target, &column, 0, |_| {
            (None, vec![(measure.to_owned(), Value::Float(value))])
        })
    }

    fn space(&self) -> &Space {
        &self.support.table.space
    }

    fn plot(&self) -> Plot {
        let (table, name) = (self.support.table, self.kind.name());
        let mut plot = table.space.plot(format!("The {name} round {}", table.name));
        plot.subtitle(self.figure.shown(&table.space, text::rounded));
        plot.cloud(Role::Input, text::counted(self.count, "point"), table.cloud());
        match self.figure {
            Figure::Rectangle { corners, .. } => {
                plot.polygon(Role::Answer, name, table.space.ring(corners))
            }
            Figure::Strip { corners: [a, b, c, d], .. } => plot.polylines(
                Role::Answer,
                name,
                [[a, b], [c, d]].map(|side| table.space.line(side)),
            ),
            Figure::Circle { center, .. } if table.space.is_earth() => plot
                .polygon(Role::Answer, name, self.figure.outline(&table.space).unwrap_or_default())
                .points(Role::SecondAnswer, "centre", [center]),
            Figure::Circle { center, radius } => plot
                .circles(Role::Answer, name, [(center, radius)])
                .points(Role::SecondAnswer, "centre", [center]),
        };
        plot.points(Role::Answer, name, self.support.drawn());
        self.distinct().label(&mut plot, usize::MAX);
        plot
    }
}

pub(crate) const PAST_RANGE: &str = "cannot write a corner that is past the range of f64";
