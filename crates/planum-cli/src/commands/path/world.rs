//! A grid or a network, seen alike: nodes with numbers, and perhaps names and places.

use std::path::Path;

use planum_io::{GridMap, Input, Map, Number, read_map};

use super::Args;
use super::network::Network;
use crate::coordinate::TypedPoint;
use crate::failure::{Failure, Result, note};
use crate::reading::file_name;
use crate::text;

/// An end of a path, as it was given.
pub enum Stop {
    /// A name, or else `X,Y`.
    Text(String),
    Place(TypedPoint),
}

pub enum World {
    /// Cells are numbered row by row.
    Grid(GridMap),
    /// With the number of ends that snapped to a node and were not yet told of.
    Network(Box<Network>, usize),
}

pub fn shown(point: [Number; 2]) -> String {
    text::point(&point)
}

impl World {
    pub fn read(args: &Args, nodes: Option<&Path>) -> Result<Self> {
        let file = file_name(&args.file);
        let unused = |flag: &str| {
            Err(Failure::Usage(format!("{flag} is for edge lists, and {file} is not one")))
        };
        let network = match read_map(
            Input::open(&args.file)?,
            &args.reading.options(),
            args.weight.as_ref(),
        )? {
            Map::Edges(list) => Network::of_edges(args, list, nodes)?,
            _ if args.nodes.is_some() => return unused("--nodes"),
            _ if args.weight.is_some() => return unused("--weight"),
            Map::Lines(features) => Network::of_lines(args, &features)?,
            Map::Grid(map) => return Ok(Self::Grid(map)),
            _ => return Err(Failure::Input(format!("{file} is no network and no grid"))),
        };
        Ok(Self::Network(Box::new(network), 0))
    }

    /// The node at a stop, or why there is none. Only with `is_alone` is a snap told at once.
    pub fn node_at(&mut self, stop: &Stop, is_alone: bool) -> Result<usize, String> {
        let point = match stop {
            Stop::Place(point) => *point,
            Stop::Text(text) => {
                if let Self::Network(network, _) = self
                    && let Some(node) =
                        network.list.as_mut().and_then(|list| list.find(text.trim()))
                {
                    return Ok(node);
                }
                text.parse().map_err(|_| {
                    format!("there is no node \"{text}\", and that is not a point X,Y")
                })?
            }
        };
        let node = match self {
            Self::Grid(map) => {
                let [x, y] = point.nearest();
                let is_cell = |value: f64, size: usize| {
                    value.fract() == 0.0 && (0.0..size as f64).contains(&value)
                };
                if !is_cell(x, map.width) || !is_cell(y, map.height) {
                    return Err(format!(
                        "{} is not a cell of the map, which is {} by {}",
                        shown(point.0),
                        map.width,
                        map.height
                    ));
                }
                let cell = y as usize * map.width + x as usize;
                if is_alone && !map.free[cell] {
                    note(format!("the cell {} is blocked", shown(point.0)));
                }
                return Ok(cell);
            }
            Self::Network(network, snapped) => {
                *snapped += usize::from(!is_alone);
                network.snap(point).ok_or_else(|| {
                    format!("{} is a place, but the nodes have none; give --nodes", shown(point.0))
                })?
            }
        };
        if let Some(place) = self.place(node).filter(|_| is_alone) {
            let name = self.name(node).map_or(String::new(), |name| format!(" {name}"));
            note(format!(
                "{} snaps to the nearest node,{name} at {}",
                shown(point.0),
                shown(place)
            ));
        }
        Ok(node)
    }

    pub fn tell_snapping(&self) {
        if let Self::Network(_, snapped @ 1..) = self {
            note(format!("snapped {} to the nearest nodes", text::counted(*snapped, "place")));
        }
    }

    pub fn has_places(&self) -> bool {
        self.place(0).is_some()
    }

    pub fn name(&self, node: usize) -> Option<&str> {
        match self {
            Self::Grid(_) => None,
            Self::Network(network, _) => Some(&network.list.as_ref()?.names()[node]),
        }
    }

    pub fn place(&self, node: usize) -> Option<[Number; 2]> {
        match self {
            Self::Grid(map) => Some(
                [node.checked_rem(map.width)?, node / map.width].map(|v| Number::Int(v as i64)),
            ),
            Self::Network(network, _) => network.places.get(node).copied(),
        }
    }

    /// Its name, or else its place.
    pub fn label(&self, node: usize) -> String {
        self.name(node)
            .map(str::to_owned)
            .or_else(|| self.place(node).map(shown))
            .unwrap_or_default()
    }

    /// Where a plot draws it.
    pub fn drawn(&self, node: usize) -> Option<[f64; 2]> {
        Some(self.place(node)?.map(Number::to_f64))
    }
}
