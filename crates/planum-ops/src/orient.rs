//! Which way the path through three points turns.

use std::io::{self, Write};

use planum_draw::{Plot, Role};
use planum_io::{Target, Value, write_features};
use serde::Serialize;

use crate::earth::Space;
use crate::output::chain;
use crate::{Answer, Result, Table, Written};

#[derive(Debug, Serialize)]
pub struct Orientation {
    pub turn: String,
    #[serde(skip)]
    path: [Written; 3],
}

pub fn find(points: &Table<2>) -> Result<Orientation> {
    let turn = with_rows!(points.array(), |rows| match *rows {
        [a, b, c] => planum::orient(a, b, c),
        _ => Err(planum::Error::InvalidArgument { name: "the points", expected: "three" }),
    })?;
    Ok(Orientation { turn: turn.to_string(), path: [0, 1, 2].map(|at| points.point(at, 0)) })
}

impl Answer for Orientation {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.turn)
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        write_features(
            out,
            target,
            &[chain(self.path).with("turn", Value::Text(self.turn.clone()))],
        )
    }

    fn space(&self) -> &Space {
        Space::unknown()
    }

    fn plot(&self) -> Plot {
        let [a, b, c] = self.path.map(Written::nearest);
        let mut plot = Plot::new(format!("Orientation: {}", self.turn));
        plot.points(Role::Input, "points", [a, b, c]).arrows(
            Role::Answer,
            "path",
            [[a, b], [b, c]],
        );
        plot.label(a, "a").label(b, "b").label(c, "c");
        plot
    }
}
