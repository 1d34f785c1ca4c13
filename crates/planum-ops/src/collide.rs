//! When moving segments first meet.

use std::io::{self, Write};

use planum::motion::earliest_collision_until;
use planum_draw::{Plot, Role};
use planum_io::{Target, Value, write_features};
use serde::Serialize;

use crate::earth::{Local, Plane, Space};
use crate::input::change_rows;
use crate::output::chain;
use crate::{Answer, Listener, Result, Source, Table, text};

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
    segments: &'a Table<'a, 8>,
    #[serde(skip)]
    until: Option<f64>,
}

pub fn find<'a>(
    segments: &'a Table<8>,
    until: Option<f64>,
    listener: &dyn Listener,
) -> Result<Contact<'a>> {
    let horizon = until.unwrap_or(f64::INFINITY);
    let (plane, found) = if segments.space.is_earth {
        let rows = segments.places()?;
        let plane = Plane::about(
            rows.iter().flat_map(|row| [[row[0], row[1]], [row[2], row[3]]]).collect(),
        );
        let local = plane.local().unwrap_or_default();
        let flat = change_rows(&rows, &|places| {
            Ok(places.iter().map(|&place| local.flatten(place)).collect())
        })?;
        let found = earliest_collision_until(&flat, horizon)?;
        let reach = found.map_or(0.0, |collision| Local::reach(&[collision.at.into()]));
        Local::check(reach.max(plane.reach()), &segments.name, listener)?;
        (plane, found)
    } else {
        (
            Plane::own(segments.unit()),
            with_rows!(segments.array(), |rows| earliest_collision_until(rows, horizon))?,
        )
    };
    let positions = found.map_or(Vec::new(), |collision| collision.indices.to_vec());
    let place = |at| plane.place(at).map(|value| listener.measure("place", value));
    Ok(Contact {
        meet: found.is_some(),
        time: found.map(|collision| listener.measure("time", collision.time)),
        indices: positions.iter().map(|&at| segments.index(at)).collect(),
        at: found.map(|collision| place(collision.at)),
        sources: positions.iter().map(|&at| segments.source(at)).collect(),
        positions,
        segments,
        until,
    })
}

impl Contact<'_> {
    fn never(&self) -> String {
        let segments = text::counted(self.segments.len(), "segment");
        match self.until {
            Some(until) => format!("No two of {segments} meet up to time {}", text::number(until)),
            None => format!("No two of {segments} ever meet"),
        }
    }

    /// Where a segment's ends are drawn at a time.
    fn ends_at(&self, position: usize, time: f64) -> [[f64; 2]; 2] {
        [0, 1].map(|end| {
            let [[x, y], [vx, vy]] =
                [end, end + 2].map(|k| self.segments.point(position, k).nearest());
            [x + vx * time, y + vy * time]
        })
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
        &self.segments.space
    }

    fn has_measures(&self) -> bool {
        false
    }

    fn plot(&self) -> Plot {
        let (table, all) = (self.segments, 0..self.segments.len());
        let mut plot = table.space.plot(format!("Moving segments in {}", table.name));
        let time =
            self.time.or(self.until).filter(|time| time.is_finite() && *time > 0.0).unwrap_or(1.0);
        let paths = all.clone().flat_map(|position| {
            let (from, to) = (self.ends_at(position, 0.0), self.ends_at(position, time));
            [[from[0], to[0]], [from[1], to[1]]]
        });
        let moved = paths.filter(|[from, to]| from != to);
        plot.arrows(Role::Muted, format!("motion up to time {}", text::rounded(time)), moved);
        plot.segments(Role::Input, "at time 0", all.map(|position| self.ends_at(position, 0.0)));
        let Some((time, at)) = self.time.zip(self.at) else {
            plot.subtitle(self.never());
            return plot;
        };
        let pair = self.positions.iter().map(|&position| self.ends_at(position, time));
        plot.subtitle(format!("first contact at time {}", text::rounded(time)))
            .segments(Role::Answer, "at contact", pair)
            .points(Role::SecondAnswer, "point of contact", [at])
            .label(at, format!("{} × {}", self.sources[0].label(), self.sources[1].label()));
        plot
    }
}
