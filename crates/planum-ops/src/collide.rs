//! When moving segments, or whole bodies, first meet.

use std::io::{self, Write};

use planum::motion::{Collision, earliest_body_collision, earliest_collision_until};
use planum_draw::{Plot, Role};
use planum_io::{Column, Number, Target, Value, parse_decimal, parse_number, write_features};
use serde::Serialize;

use crate::earth::{Local, Plane, Space};
use crate::input::{Common, Unit, change_rows};
use crate::output::chain;
use crate::{Answer, Error, Layer, Listener, NumberType, Result, Source, Table, Written, text};

#[derive(Clone, Copy, Debug)]
pub enum Moving<'a> {
    Segments(&'a Table<'a, 8>),
    /// Each with its velocity.
    Bodies(&'a Layer, &'a Table<'a, 2>),
}

#[derive(Debug, Serialize)]
pub struct Contact<'a> {
    /// Tells "never" from a time past the range of `f64`, which is null too.
    meet: bool,
    pub time: Option<f64>,
    indices: Vec<u64>,
    pub at: Option<[f64; 2]>,
    sources: Vec<Source>,
    #[serde(skip)]
    pub positions: Vec<usize>,
    #[serde(skip)]
    moving: Moving<'a>,
    #[serde(skip)]
    until: Option<f64>,
}

pub fn find<'a>(
    moving: Moving<'a>,
    until: Option<f64>,
    listener: &dyn Listener,
) -> Result<Contact<'a>> {
    let horizon = until.unwrap_or(f64::INFINITY);
    let (plane, found) = match moving {
        Moving::Segments(segments) => among_segments(segments, horizon)?,
        Moving::Bodies(bodies, velocities) => among_bodies(bodies, velocities, horizon)?,
    };
    if moving.space().is_earth() {
        let reach = found.map_or(0.0, |collision| Local::reach(&[collision.at.into()]));
        Local::check(reach.max(plane.reach()), moving.name(), listener)?;
    }
    let positions = found.map_or(Vec::new(), |collision| collision.indices.to_vec());
    let sources: Vec<_> = positions.iter().map(|&at| moving.source(at)).collect();
    let place = |at| plane.place(at).map(|value| listener.measure("place", value));
    Ok(Contact {
        meet: found.is_some(),
        time: found.map(|collision| listener.measure("time", collision.time)),
        indices: sources.iter().map(|source| source.index).collect(),
        at: found.map(|collision| place(collision.at)),
        sources,
        positions,
        moving,
        until,
    })
}

fn among_segments(segments: &Table<8>, horizon: f64) -> Result<(Plane, Option<Collision>)> {
    if !segments.space.is_earth() {
        let found = with_rows!(segments.array(), |rows| earliest_collision_until(rows, horizon))?;
        return Ok((Plane::own(segments.unit()), found));
    }
    let rows = segments.places()?;
    let plane =
        Plane::about(rows.iter().flat_map(|row| [[row[0], row[1]], [row[2], row[3]]]).collect());
    let local = plane.local().unwrap_or_default();
    let flat = change_rows(&rows, &|places| {
        Ok(places.iter().map(|&place| local.flatten(place)).collect())
    })?;
    Ok((plane, earliest_collision_until(&flat, horizon)?))
}

fn among_bodies(
    bodies: &Layer,
    velocities: &Table<2>,
    horizon: f64,
) -> Result<(Plane, Option<Collision>)> {
    fn search<T: Common>(
        bodies: &Layer,
        velocities: &Table<2>,
        unit: Unit,
        horizon: f64,
    ) -> Result<Option<Collision>> {
        Ok(earliest_body_collision(
            &T::shapes(bodies, unit)?,
            &T::rows(velocities, unit)?,
            horizon,
        )?)
    }
    if bodies.len() != velocities.len() {
        let (needed, given) = (bodies.len(), velocities.len());
        let cause = format!("each body needs one velocity: that is {needed}, not {given}");
        return Err(Error::Input(cause));
    }
    Ok(match bodies.number_type().max(velocities.number_type()) {
        _ if bodies.space.is_earth() => {
            let (plane, flat) = Plane::of_layers(&[bodies])?;
            (plane, search::<f64>(&flat[0], velocities, Unit::default(), horizon)?)
        }
        NumberType::Whole(unit) => {
            (Plane::own(unit), search::<i64>(bodies, velocities, unit, horizon)?)
        }
        NumberType::Float => {
            (Plane::default(), search::<f64>(bodies, velocities, Unit::default(), horizon)?)
        }
    })
}

/// Whether some feature of a file has each of these attributes.
pub fn has_velocities(bodies: &Layer, columns: &[Column; 2]) -> bool {
    let features = || bodies.features().into_iter().flat_map(|all| all.iter());
    columns.iter().all(|column| features().any(|feature| feature.attribute(column).is_some()))
}

/// Those in two attributes of a file's features. With `decimal` they count exactly as typed.
pub fn velocities(
    bodies: &Layer,
    columns: &[Column; 2],
    decimal: bool,
) -> Result<Table<'static, 2>> {
    let parse = if decimal { parse_decimal } else { parse_number };
    let part = |row: usize, column: &Column| {
        let value = bodies.features().and_then(|all| all.get(bodies.origin(row)).attribute(column));
        let number = match value {
            Some(Value::Int(value)) => Ok(Number::Int(value)),
            Some(Value::Float(value)) => {
                parse(&format!("{value:?}")).map_err(|error| error.to_string())
            }
            Some(Value::Text(text) | Value::Json(text)) => {
                parse(&with_decimal_point(text)).map_err(|error| error.to_string())
            }
            _ => Err("there is no number; a body at rest has 0".to_owned()),
        };
        number.map_err(|cause| {
            let (file, place) = (&bodies.name, bodies.source(row).place());
            let column = match column {
                Column::Name(name) => name.clone(),
                Column::Number(number) => format!("column {number}"),
                other => format!("{other:?}"),
            };
            Error::Input(format!("{file}, {place}: {column}: {cause}"))
        })
    };
    let velocity = |row| Ok(Written([part(row, &columns[0])?, part(row, &columns[1])?]));
    Table::typed(&(0..bodies.len()).map(velocity).collect::<Result<Vec<_>>>()?, decimal)
}

/// A comma is a decimal mark, unless it could set off thousands.
fn with_decimal_point(text: String) -> String {
    match text.trim().split_once(',') {
        Some((whole, fraction)) if fraction.len() != 3 || matches!(whole, "0" | "-0") => {
            format!("{whole}.{fraction}")
        }
        _ => text,
    }
}

impl<'a> Moving<'a> {
    fn name(self) -> &'a str {
        match self {
            Self::Segments(segments) => &segments.name,
            Self::Bodies(bodies, _) => &bodies.name,
        }
    }

    fn space(self) -> &'a Space {
        match self {
            Self::Segments(segments) => &segments.space,
            Self::Bodies(bodies, _) => &bodies.space,
        }
    }

    fn len(self) -> usize {
        match self {
            Self::Segments(segments) => segments.len(),
            Self::Bodies(bodies, _) => bodies.len(),
        }
    }

    fn noun(self) -> &'static str {
        if matches!(self, Self::Segments(_)) { "segment" } else { "shape" }
    }

    fn source(self, position: usize) -> Source {
        match self {
            Self::Segments(segments) => segments.source(position),
            Self::Bodies(bodies, _) => bodies.source(position),
        }
    }

    /// The edges of a segment or a body, as they are drawn at a time.
    fn edges_at(self, position: usize, time: f64) -> Vec<[[f64; 2]; 2]> {
        let moved = |[x, y]: [f64; 2], velocity: Written| {
            let [vx, vy] = velocity.nearest();
            [x + vx * time, y + vy * time]
        };
        match self {
            Self::Segments(all) => {
                vec![[0, 1].map(|end| {
                    moved(all.point(position, end).nearest(), all.point(position, end + 2))
                })]
            }
            Self::Bodies(bodies, velocities) => with_shapes!(bodies.shapes(), |all| {
                let edges = all
                    .get(position)
                    .into_iter()
                    .flat_map(|shape| shape.edges().chain(shape.points().map(|point| [point; 2])));
                let velocity = velocities.point(position, 0);
                edges
                    .map(|ends| ends.map(|end| moved(bodies.unit().drawn(&end), velocity)))
                    .collect()
            }),
        }
    }

    /// From time 0 to `time`: the ways of a segment's ends, or that of a body's middle.
    fn ways(self, position: usize, time: f64) -> Vec<[[f64; 2]; 2]> {
        let [from, to] = [0.0, time].map(|time| self.edges_at(position, time).concat());
        let mean = |ends: &[[f64; 2]]| {
            [0, 1].map(|axis| ends.iter().map(|end| end[axis] / ends.len() as f64).sum())
        };
        match self {
            Self::Segments(_) => from.into_iter().zip(to).map(Into::into).collect(),
            Self::Bodies(..) => vec![[mean(&from), mean(&to)]],
        }
    }
}

impl Contact<'_> {
    fn never(&self) -> String {
        let all = text::counted(self.moving.len(), self.moving.noun());
        match self.until {
            Some(until) => format!("No two of {all} meet up to time {}", text::number(until)),
            None => format!("No two of {all} ever meet"),
        }
    }
}

impl Answer for Contact<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some((time, at)) = self.time.zip(self.at) else {
            return writeln!(out, "{}.", self.never());
        };
        let (time, at) = (text::number(time), text::point(at));
        writeln!(out, "The first contact is at time {time}, at {at}, between:")?;
        text::list(out, self.sources.iter().map(|source| [source.label(), source.place()]))
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let contact = self.time.zip(self.at).map(|(time, at)| {
            Source::describe_pair(
                &self.sources,
                chain([at.into()]).with("time", Value::Float(time)),
            )
        });
        write_features(out, target, contact.as_slice())
    }

    fn space(&self) -> &Space {
        self.moving.space()
    }

    fn has_measures(&self) -> bool {
        false
    }

    fn plot(&self) -> Plot {
        let (moving, all) = (self.moving, 0..self.moving.len());
        let mut plot =
            moving.space().plot(format!("Moving {}s in {}", moving.noun(), moving.name()));
        let time =
            self.time.or(self.until).filter(|time| time.is_finite() && *time > 0.0).unwrap_or(1.0);
        let paths = all.clone().flat_map(|position| moving.ways(position, time));
        let moved = paths.filter(|[from, to]| from != to);
        plot.arrows(Role::Muted, format!("motion up to time {}", text::rounded(time)), moved);
        if let Moving::Bodies(bodies, _) = moving {
            bodies.draw(&mut plot, Role::Input, "at time 0");
        } else {
            plot.segments(
                Role::Input,
                "at time 0",
                all.flat_map(|position| moving.edges_at(position, 0.0)),
            );
        }
        let Some((time, at)) = self.time.zip(self.at) else {
            plot.subtitle(self.never());
            return plot;
        };
        let pair = self.positions.iter().flat_map(|&position| moving.edges_at(position, time));
        plot.subtitle(format!("first contact at time {}", text::rounded(time)))
            .segments(Role::Answer, "at contact", pair)
            .points(Role::SecondAnswer, "point of contact", [at])
            .label(at, format!("{} × {}", self.sources[0].label(), self.sources[1].label()));
        plot
    }
}
