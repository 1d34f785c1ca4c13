//! A network as its files and the options describe it.

use std::path::{Path, PathBuf};

use planum::path::{Graph, Surface, join_lines};
use planum_io::{EdgeList, Features, Input, Number, read_nodes};

use super::Args;
use crate::coordinate::{Coordinate, TypedPoint};
use crate::failure::{Failure, Result, note};
use crate::reading::{file_name, tell};
use crate::report::heed;
use crate::text;

pub struct Network {
    /// Names and zones. Lines have none.
    pub list: Option<EdgeList>,
    pub arcs: Vec<(usize, usize, f64)>,
    /// For each node, or for none.
    pub places: Vec<[Number; 2]>,
    nearest: Vec<[f64; 2]>,
    /// The places again, if all are whole.
    whole: Option<Vec<[i64; 2]>>,
    pub surface: Surface,
}

/// The node file that DIMACS and TNTP name after the network, if it is there.
pub fn nodes_beside(file: &Path) -> Option<PathBuf> {
    let name = file.file_name()?.to_str()?;
    let pairs = [(".gr", ".co"), ("_net.tntp", "_node.tntp"), ("_network_", "_nodes_")];
    let siblings = pairs
        .iter()
        .filter(|pair| name.contains(pair.0))
        .map(|pair| file.with_file_name(name.replace(pair.0, pair.1)));
    siblings.into_iter().find(|sibling| sibling.is_file())
}

fn numbers<T: Coordinate>(point: impl Into<[T; 2]>) -> [Number; 2] {
    point.into().map(T::written)
}

impl Network {
    pub fn of_edges(args: &Args, mut list: EdgeList, nodes: Option<&Path>) -> Result<Self> {
        tell(&args.file, list.notes());
        let mut places = Vec::new();
        if let Some(path) = nodes {
            if args.nodes.is_none() {
                note(format!("the places of the nodes come from {}", file_name(path)));
            }
            let (rows, positions) = read_nodes(Input::open(path)?, &mut list)?;
            heed(rows.notes());
            // Weights from the file are in its own unit, and great circles in metres.
            let in_degrees = !list.is_weighted && !args.great_circle;
            let notes = rows
                .notes()
                .iter()
                .filter(|note| in_degrees || note.kind != planum_io::NoteKind::LonLat);
            tell(path, &notes.cloned().collect::<Vec<_>>());
            places = with_coords!(rows.coords(), |all| positions
                .iter()
                .map(|&at| numbers(all[at]))
                .collect());
        }
        let mut network = Self::new(args, places)?;
        let mut edges = std::mem::take(&mut list.edges);
        if !list.is_weighted && nodes.is_none() {
            note("the edges have no weights and the nodes no places, so each edge costs 1");
        } else if !list.is_weighted {
            for (from, to, weight) in &mut edges {
                *weight = match network.whole.as_ref() {
                    Some(whole) => network.surface.distance(whole[*from], whole[*to])?,
                    None => {
                        network.surface.distance(network.nearest[*from], network.nearest[*to])?
                    }
                };
            }
        }
        if list.one_way.is_none() && !args.one_way && !args.two_way {
            note("the edges are taken both ways; --one-way takes them as written");
        }
        network.add_arcs(args, &edges, list.one_way.as_deref().unwrap_or_default());
        Ok(Self { list: Some(list), ..network })
    }

    pub fn of_lines(args: &Args, features: &Features) -> Result<Self> {
        heed(features.notes());
        let notes = features
            .notes()
            .iter()
            .filter(|note| !args.great_circle || note.kind != planum_io::NoteKind::LonLat);
        tell(&args.file, &notes.cloned().collect::<Vec<_>>());
        let (places, edges) = with_geometries!(features.geometries(), |all| {
            let lines: Vec<_> = all
                .iter()
                .flat_map(|one| one.lines.iter().chain(one.polygons.iter().flatten()))
                .collect();
            let joined = join_lines(&lines, surface(args))?;
            (joined.places.into_iter().map(numbers).collect(), joined.edges)
        });
        if edges.is_empty() {
            return Err(Failure::Input(format!(
                "{}: there are no lines to travel along",
                file_name(&args.file)
            )));
        }
        let mut network = Self::new(args, places)?;
        network.add_arcs(args, &edges, &[]);
        Ok(network)
    }

    fn new(args: &Args, places: Vec<[Number; 2]>) -> Result<Self> {
        let nearest: Vec<_> = places.iter().map(|&place| TypedPoint(place).nearest()).collect();
        if let Some(place) = nearest
            .iter()
            .find(|[lon, lat]| args.great_circle && (lon.abs() > 360.0 || lat.abs() > 90.0))
        {
            return Err(Failure::Input(format!(
                "--great-circle needs degrees, but a node is at {}",
                text::point(place)
            )));
        }
        let whole = places.iter().map(|&place| TypedPoint(place).whole()).collect();
        Ok(Self { list: None, arcs: Vec::new(), places, nearest, whole, surface: surface(args) })
    }

    fn add_arcs(&mut self, args: &Args, edges: &[(usize, usize, f64)], one_way: &[bool]) {
        for (k, &(from, to, weight)) in edges.iter().enumerate() {
            self.arcs.push((from, to, weight));
            if args.two_way || !(args.one_way || one_way.get(k) == Some(&true)) {
                self.arcs.push((to, from, weight));
            }
        }
    }

    /// The nearest node, if the nodes have places.
    pub fn snap(&self, point: TypedPoint) -> Option<usize> {
        let found = match self.whole.as_ref().zip(point.whole()) {
            Some((places, point)) => self.surface.nearest(places, point),
            None => self.surface.nearest(&self.nearest, point.nearest()),
        };
        found.ok().flatten()
    }

    pub fn graph(&self) -> Result<Graph> {
        let nodes = self.list.as_ref().map_or(self.places.len(), |list| list.names().len());
        let graph = Graph::new(nodes, &self.arcs)?
            .with_ends_only(self.list.iter().flat_map(EdgeList::zones))?;
        // A node that was only declared has no place, and no edge that needs one.
        let mut places = self.nearest.clone();
        Ok(match places.first().copied() {
            Some(any) => {
                places.resize(nodes, any);
                graph.with_places(&places, self.surface)?
            }
            None => graph,
        })
    }
}

fn surface(args: &Args) -> Surface {
    if args.great_circle { Surface::Earth } else { Surface::Plane }
}
