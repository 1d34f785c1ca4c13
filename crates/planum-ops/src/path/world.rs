//! A grid or a network, seen alike: nodes with numbers, and perhaps names and places.

use planum::path::grid::Grid;
use planum_io::Number;

use super::{End, Network, Ruler};
use crate::earth::Space;
use crate::input::Cached;
use crate::{Error, Listener, Result, Table, Written};

/// Square cells, numbered row by row.
#[derive(Debug)]
pub struct Cells {
    pub(crate) width: usize,
    height: usize,
    pub(crate) free: Vec<bool>,
    grid: Cached<Grid>,
}

impl Cells {
    pub fn new(width: usize, height: usize, free: Vec<bool>) -> Self {
        Self { width, height, free, grid: Cached::new() }
    }

    pub fn grid(&self) -> Result<&Grid> {
        self.grid.get_or(|| Ok(Grid::new(self.width, self.height, &self.free)?))
    }

    /// The number of the cell at a column and a row.
    pub fn at(&self, point: Written) -> Result<usize> {
        let ([x, y], Self { width, height, .. }) = (point.nearest(), self);
        let is_cell =
            |value: f64, size: usize| value.fract() == 0.0 && (0.0..size as f64).contains(&value);
        if is_cell(x, *width) && is_cell(y, *height) {
            return Ok(y as usize * width + x as usize);
        }
        Err(Error::Input(format!("{point} is not a cell of the map, which is {width} by {height}")))
    }

    /// The column and the row of a cell.
    pub fn cell(&self, node: usize) -> [usize; 2] {
        [node % self.width, node / self.width]
    }
}

#[derive(Debug)]
pub enum World {
    Grid(Box<Cells>),
    Network(Box<Network>),
}

/// An end of a path, as a user gave it.
#[derive(Debug)]
pub enum Stop {
    /// A name, or else `X,Y`.
    Text(String),
    Place(Written),
}

/// What a place that is given as an end is moved to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Snap {
    Node,
    Edge,
}

impl World {
    /// The end at a stop, and whether it had to snap to it. What is odd about it is told.
    pub fn end_at(
        &mut self,
        stop: &Stop,
        snap: Snap,
        listener: &dyn Listener,
    ) -> Result<(End, bool)> {
        let point = match stop {
            Stop::Place(point) => *point,
            Stop::Text(text) => {
                if let Self::Network(network) = self
                    && let Some(node) = network.find(text.trim())
                {
                    return Ok((End::Node(node), false));
                }
                text.parse().map_err(|_| {
                    Error::Input(match self {
                        Self::Grid(_) => format!("\"{text}\" is not a cell X,Y of the map"),
                        _ => format!("there is no node \"{text}\", and that is not a point X,Y"),
                    })
                })?
            }
        };
        let end = match self {
            Self::Grid(cells) => {
                let cell = cells.at(point)?;
                if !cells.free[cell] {
                    listener.note(format!("the cell {point} is blocked"));
                }
                return Ok((End::Node(cell), false));
            }
            Self::Network(network) if snap == Snap::Edge && !network.arcs.is_empty() => {
                if network.ruler == Ruler::Ellipsoid {
                    crate::earth::check_place(point)?;
                }
                network.nearest_on_arc(point)?
            }
            Self::Network(network) => {
                network.nearest(&Table::typed(&[point], false)?)?.map(End::Node)
            }
        };
        let end = end.ok_or_else(|| {
            Error::Input(format!("{point} is a place, but the nodes have none; give --nodes"))
        })?;
        listener.note(match end {
            End::Cut(cut) => format!("{point} snaps to the nearest edge, at {}", cut.place),
            End::Node(node) => {
                let name = self.name(node).map_or(String::new(), |name| format!(" {name}"));
                format!(
                    "{point} snaps to the nearest node,{name} at {}",
                    self.place(node).unwrap_or(point)
                )
            }
        });
        Ok((end, true))
    }

    /// The nodes at the ends of trips. Those on edges are added, after which no more ends can be found.
    pub fn attach(&mut self, trips: &[[End; 2]]) -> Result<Vec<[usize; 2]>> {
        let cell = |end| if let End::Node(cell) = end { cell } else { 0 };
        match self {
            Self::Network(network) => network.attach(trips),
            Self::Grid(_) => Ok(trips.iter().map(|trip| trip.map(cell)).collect()),
        }
    }

    /// The vertices of a path.
    pub(super) fn line(&self, nodes: &[usize]) -> Vec<Written> {
        match self {
            Self::Network(network) => network.line(nodes),
            Self::Grid(_) => nodes.iter().filter_map(|&node| self.place(node)).collect(),
        }
    }

    pub(super) fn space(&self) -> &Space {
        match self {
            Self::Network(network) => &network.places.space,
            Self::Grid(_) => Space::unknown(),
        }
    }

    pub fn has_places(&self) -> bool {
        self.place(0).is_some()
    }

    pub(crate) fn name(&self, node: usize) -> Option<&str> {
        let Self::Network(network) = self else { return None };
        network.names().get(node).map(String::as_str)
    }

    pub fn place(&self, node: usize) -> Option<Written> {
        match self {
            Self::Grid(cells) => (cells.width > 0)
                .then(|| Written(cells.cell(node).map(|value| Number::Int(value as i64)))),
            Self::Network(network) => network.place(node),
        }
    }

    /// Its name, or else its place.
    pub(crate) fn label(&self, node: usize) -> String {
        let place = || self.place(node).map(|place| place.to_string());
        self.name(node).map(str::to_owned).or_else(place).unwrap_or_default()
    }
}
