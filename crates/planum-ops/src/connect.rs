//! A simple polygon through points.

use std::io::{self, Write};

use planum_draw::{Plot, Role};
use planum_io::Target;
use serde::Serialize;

use crate::earth::{Plane, Space};
use crate::output::Ring;
use crate::{Answer, Error, Listener, Result, Table, text};

const MOST_LABELLED: usize = 100;

#[derive(Debug, Serialize)]
pub struct Connected<'a>(Ring<'a>);

/// The positions of the polygon's vertices, and nothing more.
pub fn order(points: &Table<2>, listener: &dyn Listener) -> Result<Vec<usize>> {
    let plane = Plane::of_table(points, listener)?;
    with_rows!(plane.rows(points), |rows| planum::polygon::connect(rows)).map_err(|error| {
        let cause = match points.len() {
            _ if matches!(error, planum::Error::NonFinite { .. }) => return error.into(),
            found @ ..3 => planum::Error::TooFewPoints { needed: 3, found },
            _ => error,
        };
        Error::Input(format!("{}: cannot make a polygon: {cause}", points.name))
    })
}

pub fn find<'a>(points: &'a Table<2>, listener: &dyn Listener) -> Result<Connected<'a>> {
    let order = order(points, listener)?;
    if let repeats @ 1.. = points.len() - order.len() {
        listener.note(format!("left out {}", text::counted(repeats, "repeated point")));
    }
    Ring::new(points, order, listener).map(Connected)
}

impl Answer for Connected<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let size = text::counted(self.0.vertices.positions.len(), "point");
        writeln!(out, "A simple polygon through {size}, counter-clockwise:")?;
        self.0.print(out)
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        self.0.write(out, target, false)
    }

    fn space(&self) -> &Space {
        &self.0.vertices.table.space
    }

    fn plot(&self) -> Plot {
        let (ring, table) = (&self.0.vertices, self.0.vertices.table);
        let size = ring.positions.len();
        let mut plot = table.space.plot(format!("A simple polygon through {}", table.name));
        plot.subtitle(self.0.measures(text::rounded))
            .polygon(Role::Answer, "polygon", table.space.ring(ring.drawn()))
            .points(Role::Answer, text::counted(size, "point"), ring.drawn())
            .points(Role::SecondAnswer, "pivot", ring.drawn().take(1));
        // Among many, only the pivot is named.
        ring.label(&mut plot, if size <= MOST_LABELLED { size } else { 1 });
        plot
    }
}
