//! A grid or a network, seen alike: nodes with numbers, and perhaps names and places.

use planum::path::grid::{Grid, Moves};
use planum_draw::{Plot, Role};
use planum_io::Number;

use super::{End, Network, Ruler};
use crate::earth::Space;
use crate::input::Cached;
use crate::{Error, Listener, Result, Table, Written, text};

/// What a diagonal step may do at the corner of a blocked cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Corners {
    Avoid,
    Cut,
    Squeeze,
}

pub fn moves(neighbours: i64, corners: Corners) -> Result<Moves> {
    match (neighbours, corners) {
        (4, Corners::Avoid) => Ok(Moves::Four),
        (4, _) => Err(Error::Usage("with 4 neighbours no step passes a corner".to_owned())),
        (8, Corners::Avoid) => Ok(Moves::Eight),
        (8, Corners::Cut) => Ok(Moves::CutCorners),
        (8, Corners::Squeeze) => Ok(Moves::SqueezeCorners),
        _ => Err(Error::Usage(format!("a cell has 4 or 8 neighbours, not {neighbours}"))),
    }
}

/// Square cells, numbered row by row.
#[derive(Debug)]
pub struct Cells {
    pub(crate) width: usize,
    height: usize,
    pub(crate) free: Vec<bool>,
    /// Empty if each free cell costs 1.
    pub(super) costs: Vec<f64>,
    moves: Moves,
    grid: Cached<Grid>,
}

impl Cells {
    pub fn new(width: usize, height: usize, free: Vec<bool>, moves: Moves) -> Self {
        Self { width, height, free, costs: Vec::new(), moves, grid: Cached::new() }
    }

    /// An infinite cost blocks a cell.
    pub fn with_costs(width: usize, height: usize, costs: Vec<f64>, moves: Moves) -> Self {
        let free = costs.iter().map(|&cost| cost != f64::INFINITY).collect();
        let are_alike = costs.iter().all(|&cost| cost == 1.0 || cost == f64::INFINITY);
        Self {
            costs: if are_alike { Vec::new() } else { costs },
            ..Self::new(width, height, free, moves)
        }
    }

    /// Whether it has only free and blocked cells, and eight neighbours with no cutting of corners.
    pub(crate) fn is_plain(&self) -> bool {
        self.costs.is_empty() && self.moves == Moves::Eight
    }

    pub fn grid(&self) -> Result<&Grid> {
        let Self { width, height, moves, .. } = *self;
        let cost = |&free: &bool| if free { 1.0 } else { f64::INFINITY };
        self.grid.get_or(|| {
            Ok(if self.is_plain() {
                Grid::new(width, height, &self.free)
            } else if self.costs.is_empty() {
                Grid::with_costs(width, height, &Vec::from_iter(self.free.iter().map(cost)), moves)
            } else {
                Grid::with_costs(width, height, &self.costs, moves)
            }?)
        })
    }

    /// The cells that cost more than the mean, if they differ.
    pub(super) fn draw_costs(&self, plot: &mut Plot) {
        let finite = || self.costs.iter().copied().filter(|cost| cost.is_finite());
        let count = finite().count() as f64;
        let mean = finite().map(|cost| cost / count).sum::<f64>();
        if finite().any(|cost| cost < mean) && finite().any(|cost| cost > mean) {
            let dear = self.costs.iter().map(|&cost| cost > mean && cost.is_finite());
            plot.cells(
                Role::SecondInput,
                format!("costs over {}", text::rounded(mean)),
                self.width,
                dear,
            );
        }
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

    /// Every node, or every free cell.
    pub fn open_nodes(&self) -> Vec<usize> {
        match self {
            Self::Grid(map) => (0..map.free.len()).filter(|&at| map.free[at]).collect(),
            Self::Network(network) => (0..network.nodes).collect(),
        }
    }

    /// Whether its costs are lengths. Weights are in a unit of their own.
    pub(super) fn costs_lengths(&self) -> bool {
        matches!(self, Self::Network(network) if network.costs_lengths)
    }

    /// Whether its costs are in the unit of its coordinates.
    pub(super) fn has_measures(&self) -> bool {
        matches!(self, Self::Network(network) if network.costs_lengths && network.ruler == Ruler::Plane)
    }

    /// How to show a cost.
    pub(super) fn cost_text(&self, plain: fn(f64) -> String) -> fn(f64) -> String {
        if self.costs_lengths() { self.space().lengths(plain) } else { plain }
    }

    /// Its arcs, or its blocked cells.
    pub(super) fn draw(&self, plot: &mut Plot) {
        match self {
            Self::Grid(map) => {
                let blocked = map.free.iter().map(|free| !free);
                plot.columns_and_rows().cells(Role::Muted, "blocked", map.width, blocked);
            }
            Self::Network(network) => {
                let courses = (0..network.arcs.len()).map(|arc| network.course(arc));
                let segments = courses.flat_map(|course| {
                    (1..course.len())
                        .map(move |at| [course[at - 1].nearest(), course[at].nearest()])
                });
                plot.segments(Role::Muted, "network", segments);
            }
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
