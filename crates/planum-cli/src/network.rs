//! From files to the grid or the network that a search takes.

use std::path::{Path, PathBuf};

use planum::path::Surface;
use planum_io::{Column, Input, Map, Note, NoteKind, line_costs, read_map, read_nodes_with};
use planum_ops::path::{Cells, Direction, Network, World, join};
use planum_ops::{Error, Layer, Listener, Result, Table};

use crate::reading::{Reading, beside, file_name, tell};
use crate::terminal::Terminal;

pub struct NetworkReading<'a> {
    pub reading: &'a Reading,
    pub nodes: Option<&'a Path>,
    /// A node file that was found, where none was given.
    pub nodes_beside: Option<&'a Path>,
    pub weight: Option<&'a Column>,
    pub direction: Direction,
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

impl NetworkReading<'_> {
    pub fn world(&self, path: &Path) -> Result<World> {
        let file = file_name(path);
        let unused =
            |flag| Err(Error::Usage(format!("{flag} is for edge lists, and {file} is not one")));
        let mut options = self.reading.options();
        options.ignore_directions = self.direction != Direction::AsStated;
        let network = match read_map(Input::open(path)?, &options, self.weight)? {
            Map::Edges(mut list) => {
                self.tell(path, list.notes(), list.is_weighted);
                if let Some(found) = self.nodes_beside {
                    Terminal
                        .note(format!("the places of the nodes come from {}", file_name(found)));
                }
                let mut places = None;
                if let Some(nodes) = self.nodes.or(self.nodes_beside) {
                    let (rows, positions) = beside(nodes, |input| {
                        let found =
                            read_nodes_with(input, &mut list, &self.reading.for_any_file())?;
                        let notes = self.told(found.0.notes(), list.is_weighted).cloned().collect();
                        Ok((found, notes))
                    })?;
                    places = Some(
                        Table::from_file(file_name(nodes), rows).picked(positions.iter().copied()),
                    );
                }
                Network::from_list(list, places, self.direction, self.surface, &Terminal)?
            }
            _ if self.nodes.is_some() => return unused("--nodes"),
            Map::Lines(features) => {
                let costs =
                    line_costs(&path.display().to_string(), &features, &options, self.weight)?;
                self.tell(path, &[features.notes(), &costs.notes].concat(), costs.is_weighted);
                let joined = join(&Layer::from_file(file.clone(), features), self.surface)?;
                if joined.edges.list.is_empty() {
                    return Err(Error::Input(format!(
                        "{file}: there are no lines to travel along"
                    )));
                }
                joined.into_network(&costs, self.direction, self.surface)?
            }
            _ if self.weight.is_some() => return unused("--weight"),
            Map::Grid(map) => {
                return Ok(World::Grid(Box::new(Cells::new(map.width, map.height, map.free))));
            }
            _ => return Err(Error::Input(format!("{file} is no network and no grid"))),
        };
        Ok(World::Network(Box::new(network)))
    }

    /// Weights from a file are in its own unit and great circles in metres, so neither is in degrees.
    fn told<'n>(
        &self,
        notes: &'n [Note],
        is_weighted: bool,
    ) -> impl Iterator<Item = &'n Note> + use<'n> {
        let in_degrees = !is_weighted && self.surface == Surface::Plane;
        notes.iter().filter(move |note| in_degrees || note.kind != NoteKind::LonLat)
    }

    fn tell(&self, path: &Path, notes: &[Note], is_weighted: bool) {
        tell(path, self.told(notes, is_weighted));
    }
}
