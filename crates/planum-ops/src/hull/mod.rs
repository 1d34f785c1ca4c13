//! The convex hull of points, and concave ones.

mod streaming;

use std::cmp::Ordering;
use std::io::{self, Write};

use planum::hull::{Options, convex_hull_with};
use planum_draw::{Plot, Role};
use planum_io::Target;
use serde::Serialize;

use crate::earth::{Plane, Space};
use crate::output::Ring;
use crate::{Answer, Error, Listener, Result, Table, text};
pub use streaming::candidates;

#[derive(Debug, Serialize)]
pub struct Hull<'a> {
    #[serde(flatten)]
    pub ring: Ring<'a>,
    /// How many points were read.
    count: u64,
    #[serde(skip)]
    keeps_collinear: bool,
    #[serde(skip)]
    is_concave: bool,
}

/// The positions of the corners, and nothing more.
pub fn corners(points: &Table<2>, options: Options, listener: &dyn Listener) -> Result<Vec<usize>> {
    let plane = Plane::of_table(points, listener)?;
    Ok(from_least(points, with_rows!(plane.rows(points), |rows| convex_hull_with(rows, options))?))
}

/// Corners that were found in a projection start at the least place, as others do.
fn from_least(points: &Table<2>, mut corners: Vec<usize>) -> Vec<usize> {
    if points.space.is_earth() {
        let place = |at: &usize| points.point(corners[*at], 0).nearest();
        let least = (0..corners.len())
            .min_by(|a, b| place(a).partial_cmp(&place(b)).unwrap_or(Ordering::Equal));
        corners.rotate_left(least.unwrap_or(0));
    }
    corners
}

pub fn concave<'a>(points: &'a Table<2>, ratio: f64, listener: &dyn Listener) -> Result<Hull<'a>> {
    if !(0.0..=1.0).contains(&ratio) {
        return Err(Error::Usage(format!(
            "the ratio of a concave hull is from 0 to 1, not {ratio}"
        )));
    }
    let plane = Plane::of_table(points, listener)?;
    let corners =
        with_rows!(plane.rows(points), |rows| planum::delaunay::concave_hull(rows, ratio))?;
    let ring = Ring::new(points, from_least(points, corners), listener)?;
    Ok(Hull { ring, count: points.count(), keeps_collinear: false, is_concave: true })
}

pub fn find<'a>(
    points: &'a Table<2>,
    options: Options,
    listener: &dyn Listener,
) -> Result<Hull<'a>> {
    let ring = Ring::new(points, corners(points, options, listener)?, listener)?;
    Ok(Hull {
        ring,
        count: points.count(),
        keeps_collinear: options == options.keep_collinear(true),
        is_concave: false,
    })
}

impl Hull<'_> {
    fn size(&self) -> String {
        let noun = if self.keeps_collinear { "boundary point" } else { "corner" };
        text::counted(self.ring.vertices.positions.len(), noun)
    }

    pub fn is_flat(&self) -> bool {
        let corners = &self.ring.vertices;
        if corners.table.space.is_earth() {
            return corners.positions.len() < 3;
        }
        with_rows!(corners.table.array(), |all| corners.positions.windows(3).all(|three| {
            planum::orient(all[three[0]], all[three[1]], all[three[2]])
                == Ok(planum::Turn::Collinear)
        }))
    }
}

impl Answer for Hull<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let order = match self.ring.vertices.positions.len() {
            0 => return writeln!(out, "There are no points, so the hull is empty."),
            1 => "",
            _ if self.is_flat() => ", on one line",
            _ => ", counter-clockwise",
        };
        writeln!(
            out,
            "The {}hull of {} has {}{order}:",
            if self.is_concave { "concave " } else { "" },
            text::counted(self.count, "point"),
            self.size()
        )?;
        self.ring.print(out)
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        self.ring.write(out, target, self.is_flat())
    }

    fn space(&self) -> &Space {
        &self.ring.vertices.table.space
    }

    fn plot(&self) -> Plot {
        let (corners, table) = (&self.ring.vertices, self.ring.vertices.table);
        let kind = if self.is_concave { "Concave" } else { "Convex" };
        let mut plot = table.space.plot(format!("{kind} hull of {}", table.name));
        plot.subtitle(format!("{}, {}", self.size(), self.ring.measures(text::rounded)))
            .cloud(Role::Input, text::counted(self.count, "point"), table.cloud())
            .polygon(Role::Answer, "hull", table.space.ring(corners.drawn()))
            .points(Role::Answer, "hull", corners.drawn());
        corners.label(&mut plot, usize::MAX);
        plot
    }
}
