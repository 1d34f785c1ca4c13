//! From a file to the grid or the graph that a search takes.

use std::path::Path;

use planum::path::{Surface, join_lines};
use planum_explain::{Algorithm, Input};
use planum_io::{EdgeList, GridMap, Map, read_map, read_nodes};
use serde_json::{Value, json};

use super::{Args, Explained, Trip, usage};
use crate::coordinate::{Coordinate, TypedPoint, json_point, to_xy};
use crate::failure::{Failure, Result, note};
use crate::reading::{file_name, tell};
use crate::text;

pub fn explain(algorithm: Algorithm, file: &Path, args: &Args) -> Result<Explained> {
    let (trip, input) = (&args.trip, planum_io::Input::open(file)?);
    match read_map(input, &args.reading.options(), trip.weight.as_ref())? {
        Map::Edges(mut list) => {
            tell(file, list.notes());
            let Some(path) = &trip.nodes else {
                note("the nodes are drawn on a circle, with no estimates; --nodes gives places");
                return Network::<i64>::of_edges(trip, list, Vec::new())?.explain(algorithm, trip);
            };
            let (rows, positions) = read_nodes(planum_io::Input::open(path)?, &mut list)?;
            tell(path, rows.notes());
            with_coords!(rows.coords(), |all| {
                let places = positions.iter().map(|&at| all[at]).collect();
                Network::of_edges(trip, list, places)?.explain(algorithm, trip)
            })
        }
        _ if trip.nodes.is_some() || trip.weight.is_some() => {
            usage(&format!("--nodes and --weight are for edge lists, not {}", file_name(file)))
        }
        Map::Lines(features) => with_geometries!(features.geometries(), |all| {
            tell(file, features.notes());
            let lines = all.iter().flat_map(|g| g.lines.iter().chain(g.polygons.iter().flatten()));
            let joined = join_lines(&lines.collect::<Vec<_>>(), Surface::Plane)?;
            let places: Vec<[_; 2]> = joined.places.into_iter().map(Into::into).collect();
            let network = Network {
                names: places.iter().map(text::point).collect(),
                listed: places.iter().map(|&place| json!(json_point(place))).collect(),
                arcs: arcs(&joined.edges, |_| trip.one_way),
                zones: Vec::new(),
                places,
            };
            network.explain(algorithm, trip)
        }),
        Map::Grid(map) => grid(algorithm, &map, trip),
        _ => Err(Failure::Input(format!("{} is no network and no grid", file_name(file)))),
    }
}

fn grid(algorithm: Algorithm, map: &GridMap, trip: &Trip) -> Result<Explained> {
    let GridMap { width, height, ref free, .. } = *map;
    let cell = |given: &Option<String>, flag: &str, default: Option<usize>| {
        let Some(given) = given else {
            let at = default.ok_or(Failure::Input("the map has no free cell".to_owned()))?;
            note(format!("took {flag} {},{}", at % width, at / width));
            return Ok([at % width, at / width]);
        };
        match given.parse().ok().and_then(TypedPoint::whole) {
            Some([x, y]) if (0..width as i64).contains(&x) && (0..height as i64).contains(&y) => {
                Ok([x as usize, y as usize])
            }
            _ => Err(Failure::Input(format!(
                "\"{given}\" is not a cell X,Y of the map, which is {width} by {height}"
            ))),
        }
    };
    let start = cell(&trip.from, "--from", free.iter().position(|&is_free| is_free))?;
    let goal = cell(&trip.to, "--to", free.iter().rposition(|&is_free| is_free))?;
    let input: Input<i64> = Input::Grid { width, free, ends: [start, goal] };
    Ok(algorithm.explain(input, &[])?.into())
}

type Arc = (usize, usize, f64);

fn arcs(edges: &[Arc], is_one_way: impl Fn(usize) -> bool) -> Vec<Arc> {
    let ways = edges.iter().enumerate().flat_map(|(k, &(from, to, weight))| {
        [(from, to, weight), (to, from, weight)].into_iter().take(if is_one_way(k) { 1 } else { 2 })
    });
    ways.collect()
}

struct Network<T> {
    names: Vec<String>,
    /// Each node as JSON lists it.
    listed: Vec<Value>,
    arcs: Vec<Arc>,
    /// The nodes through which no path may pass.
    zones: Vec<usize>,
    /// For each node, or for none.
    places: Vec<[T; 2]>,
}

impl<T: Coordinate> Network<T> {
    fn of_edges(trip: &Trip, mut list: EdgeList, places: Vec<[T; 2]>) -> Result<Self> {
        if !list.is_weighted && places.is_empty() {
            note("the edges have no weights and the nodes no places, so each edge costs 1");
        } else if !list.is_weighted {
            for (from, to, weight) in &mut list.edges {
                *weight = Surface::Plane.distance(places[*from], places[*to])?;
            }
        }
        if list.one_way.is_none() && !trip.one_way {
            note("the edges are taken both ways; --one-way takes them as written");
        }
        let is_one_way = |k: usize| trip.one_way || list.one_way.as_ref().is_some_and(|all| all[k]);
        Ok(Self {
            names: list.names().to_vec(),
            listed: list.names().iter().map(|name| json!(name)).collect(),
            arcs: arcs(&list.edges, is_one_way),
            zones: list.zones().collect(),
            places,
        })
    }

    fn node(&self, given: Option<&str>, flag: &str, default: usize) -> Result<usize> {
        let Some(given) = given else {
            let name = self.names.get(default);
            let name = name.ok_or(Failure::Input("the network has no nodes".to_owned()))?;
            note(format!("took {flag} {name}"));
            return Ok(default);
        };
        if let Some(node) = self.names.iter().position(|name| name == given.trim()) {
            return Ok(node);
        }
        let places: Vec<_> = self.places.iter().map(to_xy).collect();
        let point = given.parse().ok().map(TypedPoint::nearest);
        let nearest = point.and_then(|point| Surface::Plane.nearest(&places, point).ok()?);
        let node = nearest.ok_or(Failure::Input(format!("there is no node \"{given}\"")))?;
        note(format!("{given} snaps to the nearest node, {}", self.names[node]));
        Ok(node)
    }

    fn explain(mut self, algorithm: Algorithm, trip: &Trip) -> Result<Explained> {
        let nodes = self.names.len();
        let start = self.node(trip.from.as_deref(), "--from", 0)?;
        let goal = self.node(trip.to.as_deref(), "--to", nodes.saturating_sub(1))?;
        self.arcs.retain(|arc| arc.0 == start || self.zones.binary_search(&arc.0).is_err());
        let (arcs, places) = (&self.arcs[..], &self.places[..]);
        let input = Input::Graph { nodes, arcs, places, ends: [start, goal] };
        Ok(Explained { nodes: self.listed, ..algorithm.explain(input, &self.names)?.into() })
    }
}
